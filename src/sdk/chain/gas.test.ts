import { encodeAbiParameters, RpcRequestError, toHex } from 'viem'
import { afterEach, expect, test, vi } from 'vitest'
import { limitFor, readChainCosts, SPEND_BYTES, spendGas } from './gas.ts'
import { clientOf } from './rpc.ts'

const words = (...values) =>
  encodeAbiParameters(
    values.map(() => ({ type: 'uint256' })),
    values,
  )
const refuse = (code = -32000, message = 'not allowed') => {
  throw new RpcRequestError({ body: {}, error: { code, message }, url: 'http://127.0.0.1' })
}
const isIdleProbe = ({ data }) => data.match(/610000/g).length === 3

/** A node whose estimates are `idle` for the probe without work and `busy` for the others. */
function nodeWith({ idle = 100_000n, busy = idle, l1Gas, l1Fee }: Record<string, bigint> = {}) {
  const node = {
    requests: 0,
    answer({ method, params: [call] }) {
      if (method === 'eth_estimateGas') return toHex(isIdleProbe(call) ? idle : busy)
      if (/c8$/i.test(call.to)) return l1Gas ? words(l1Gas, 1n, 1n) : '0x'
      if (!l1Fee) return '0x'
      return call.data.startsWith('0x49948e0e') ? words(l1Fee) : refuse(3, 'execution reverted')
    },
  }
  const client = clientOf(async (call) => {
    node.requests++
    return node.answer(call)
  })
  async function revealLimit() {
    const costs = await readChainCosts(client)
    return limitFor(costs, spendGas(costs.schedule, 1, { inputs: 1, outputs: 1 }), SPEND_BYTES).gas
  }
  return Object.assign(node, { client, revealLimit })
}

const later = (seconds) => vi.spyOn(Date, 'now').mockReturnValue(Date.now() + 1000 * seconds)
afterEach(() => void vi.restoreAllMocks())

test('a node that understates costs, or refuses to estimate, leaves the limit at Ethereum’s', async () => {
  expect(await nodeWith({ idle: 10n ** 9n, busy: 1n }).revealLimit()).toBe(925_000n)
  expect(await Object.assign(nodeWith(), { answer: () => refuse() }).revealLimit()).toBe(925_000n)
})

test('a node that overstates costs raises a limit only so far', async () => {
  expect(await nodeWith({ busy: 2n ** 255n }).revealLimit()).toBe(9_250_000n)
  expect(await nodeWith({ busy: 2n ** 255n, l1Gas: 2n ** 63n }).revealLimit()).toBe(27_530_000n)
})

test('a measurement is shared and kept, and a later refusal does not undo it', async () => {
  const node = nodeWith({ busy: 2_000_000n })
  const [limit] = await Promise.all([node.revealLimit(), node.revealLimit()])
  later(300)
  await node.revealLimit()
  expect([limit > 2_000_000n, node.requests]).toEqual([true, 6])
  node.answer = () => refuse()
  later(301)
  expect([await node.revealLimit(), node.requests]).toEqual([limit, 12])
})

test('a rate limit is an error and no measurement, and is not remembered', async () => {
  const node = nodeWith({ busy: 2_000_000n })
  const { answer } = node
  node.answer = () => refuse(429, 'too many requests')
  await expect(node.revealLimit()).rejects.toThrow()
  node.answer = answer
  await expect.poll(() => node.revealLimit()).toBeGreaterThan(2_000_000n)
})

test('an oracle from before operator fees gives its L1 fee, and never a zero when it later fails', async () => {
  const node = nodeWith({ l1Fee: 7n })
  expect((await readChainCosts(node.client)).rollup).toMatchObject({ sample: { fee: 7n }, operator: { base: 0n } })
  node.answer = () => refuse()
  later(601)
  await expect(readChainCosts(node.client)).rejects.toThrow()
})
