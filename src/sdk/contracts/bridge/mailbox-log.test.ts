import { encodeEventTopics, numberToHex } from 'viem'
import { expect, test } from 'vitest'
import { MAILBOX } from './hyperlane.ts'
import { openMailboxLog } from './mailbox-log.ts'

const mailbox = `0x${'11'.repeat(20)}`
const idOf = (block) => numberToHex(block, { size: 32 })

/** A chain with a delivery in each of the blocks `deliveries`, whose node serves 100 blocks at a time. */
function createChain() {
  const chain = { head: 999, fork: Infinity, deliveries: [50, 950], failsAt: -1, served: [] }
  const logAt = (block) => ({
    ...{ address: mailbox, data: '0x', blockNumber: numberToHex(block), logIndex: '0x0' },
    ...{ blockHash: idOf(block), transactionHash: idOf(block), transactionIndex: '0x0' },
    topics: encodeEventTopics({ abi: MAILBOX, eventName: 'ProcessId', args: { messageId: idOf(block) } }),
  })
  const client = {
    getBlock: async ({ blockNumber: number = BigInt(chain.head) } = {}) => ({
      number,
      hash: `${number} ${number >= chain.fork && chain.fork}`,
    }),
    async request({ params: [{ fromBlock, toBlock }] }) {
      const [from, to] = [Number(fromBlock), Number(toBlock)]
      if (to - from >= 100) throw new Error('range too wide')
      if (from <= chain.failsAt && chain.failsAt <= to) throw Object.assign(new Error('rate limit'), { status: 429 })
      chain.served.push(from)
      return chain.deliveries.filter((block) => from <= block && block <= to).map(logAt)
    },
  }
  const log = openMailboxLog({ client, mailbox, chain: { id: 1, name: 'Test' } }, 0)
  return { chain, delivered: async () => [...(await log()).delivered.keys()].map(Number) }
}

test('a reading that fails goes on where it stopped', async () => {
  const { chain, delivered } = createChain()
  chain.failsAt = 600
  await expect(delivered()).rejects.toThrow()
  Object.assign(chain, { failsAt: -1, served: [] })
  expect(await delivered()).toEqual([50, 950])
  expect(chain.served[0]).toBeGreaterThan(500)
})

test('a reorg undoes its own blocks, and only those are read again', async () => {
  const { chain, delivered } = createChain()
  await delivered()
  Object.assign(chain, { head: 1005, deliveries: [50, 950, 1003] })
  expect(await delivered()).toEqual([50, 950, 1003])
  Object.assign(chain, { fork: 1001, deliveries: [50, 950, 1004], served: [] })
  expect([await delivered(), chain.served]).toEqual([[50, 950, 1004], [1000]])
  Object.assign(chain, { fork: 900, head: 1006, deliveries: [50] })
  expect(await delivered()).toEqual([50])
})

test.each([
  ['a reorg of the newest block', { fork: 999 }],
  ['a node that lags', { head: 990 }],
])('%s does not undo the first reading, even an unfinished one', async (_, change) => {
  for (const failsAt of [-1, 900]) {
    const { chain, delivered } = createChain()
    chain.failsAt = failsAt
    await delivered().catch(() => {})
    Object.assign(chain, { ...change, failsAt: -1, served: [] })
    expect(await delivered()).toEqual([50, 950])
    expect(Math.min(...chain.served)).toBe(999 - 256 + 1)
  }
})

test('a node that lags by more than the recent readings does not start the log anew, and another chain does', async () => {
  const { chain, delivered } = createChain()
  for (; chain.head < 1600; chain.head += 5) await delivered()
  Object.assign(chain, { head: 1300, served: [] })
  expect(await delivered()).toEqual([50, 950])
  expect(Math.min(...chain.served)).toBeGreaterThan(1300 - 261)
  Object.assign(chain, { fork: 1, deliveries: [60] })
  expect(await delivered()).toEqual([60])
})
