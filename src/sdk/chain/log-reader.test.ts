import { expect, test } from 'vitest'
import { LogReader } from './log-reader.ts'
import { isRateLimit } from './rpc.ts'

const FILTER = { addresses: [], topics: [] }
const refusal = (details, more = {}) => Object.assign(new Error(), { details, ...more })

/** A node with one log in each range, which `refuse` may turn down by its width and start. */
function nodeThat(refuse) {
  const seen = { served: 0, refused: 0, open: 0, mostOpen: 0 }
  async function request({ params: [{ fromBlock, toBlock }] }) {
    seen.mostOpen = Math.max(seen.mostOpen, ++seen.open)
    await Promise.resolve()
    seen.open--
    const error = refuse(toBlock - fromBlock + 1, Number(fromBlock))
    seen[error ? 'refused' : 'served']++
    if (error) throw error
    return [{ blockNumber: fromBlock }]
  }
  /** Each reading has a new reader, and must cover every block once and in order. */
  async function read(blocks) {
    let next = 0
    for await (const { logs, to } of new LogReader(request, FILTER).ranges(0, blocks - 1)) {
      if (Number(logs[0].blockNumber) !== next) throw new Error(`Block ${next} is missing`)
      next = to + 1
    }
    expect(next).toBe(blocks)
  }
  return { seen, read }
}

test.each([
  [10, 'Under the Free tier plan, you can make eth_getLogs requests with up to a 10 block range. Try [0x0, 0x9].'],
  [10_000, 'eth_getLogs is limited to a 10,000 range'],
  [10_000, 'range 1000000 exceeds limit of 10000'],
  [5000, 'exceed maximum block range: 5000'],
  [2048, 'requested too many blocks from 0 to 999999, maximum is set to 2048'],
])('a stated limit of %i blocks costs one refusal, for all of the node’s readers', async (limit, words) => {
  const { seen, read } = nodeThat((width) => width > limit && refusal(words))
  await read(200 * limit)
  await read(200 * limit)
  expect(seen).toMatchObject({ refused: 1, served: 400, mostOpen: 4 })
})

test.each([
  ['refusals', refusal('invalid params'), 14],
  ['time-outs', refusal('', { name: 'TimeoutError' }), 7],
])('a limit that shows only as %s is seldom tried again', async (_, error, mostRefused) => {
  const { seen, read } = nodeThat((width) => width > 4000 && error)
  await read(15_000_000)
  expect(seen.refused).toBeLessThanOrEqual(mostRefused)
  expect(seen.served).toBeLessThan(15_000_000 / 3900 + 10)
})

test('ranges widen again after a stretch with too many logs', async () => {
  const tooMany = refusal('query returned more than 10000 results. Try with this block range [0x0, 0x5].')
  const { seen, read } = nodeThat((width, from) => from < 100 && width > 10 && tooMany)
  await read(15_000_000)
  expect(seen.served).toBeLessThan(200)
})

test('an outage does not narrow later ranges', async () => {
  let isDown = true
  const { seen, read } = nodeThat(() => isDown && refusal('', { name: 'TimeoutError' }))
  await expect(read(10)).rejects.toThrow()
  isDown = false
  await read(1_000_000)
  expect(seen.served).toBe(1)
})

test('a node that has dropped the blocks is asked once, and the error says so', async () => {
  const { seen, read } = nodeThat(() => refusal('pruned history unavailable', { code: 4444 }))
  await expect(read(1000)).rejects.toThrow('has dropped the old logs')
  expect(seen.refused).toBe(1)
})

test.each([
  { code: -32007, details: '' },
  { code: -32005, details: 'project ID request rate exceeded' },
  { code: -32016, details: 'over rate limit' },
])('a rate limit is known by its code or its words: $code', (error) => expect(isRateLimit(error)).toBe(true))
