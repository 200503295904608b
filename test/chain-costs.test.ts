import {
  encodeAbiParameters,
  parseAbiParameters,
  parseGwei,
  parseTransaction,
  toFunctionSelector,
  toHex,
  zeroHash,
} from 'viem'
import { expect, onTestFinished, test, vi } from 'vitest'
import { deploymentCost } from '../src/operator/deploy-cost.ts'
import { connect } from '../src/sdk/chain/connection.ts'
import { ETHEREUM_SCHEDULE, readGasSchedule } from '../src/sdk/chain/gas-schedule.ts'
import { chainTime } from '../src/sdk/chain/time.ts'
import { NATIVE } from '../src/sdk/config/deployment.ts'
import { stepLimits } from '../src/sdk/operations/spend.ts'
import { openRelayer } from '../src/sdk/service/relayer.ts'
import { readRelayerSettings } from '../src/services/relayer/settings.ts'
import { faultyProxy } from './support/faulty-proxy.ts'
import { accepted, reaches, relayerFactory, spendableNotes } from './support/relayer.ts'
import { createWorld, newAddress } from './support/world.ts'

const world = await createWorld()
const { chain, connection, deployment, usdc } = world
const [newRelayer, node, wallet] = [
  await relayerFactory(),
  await faultyProxy(`${world.url}/rpc`),
  await world.newWallet(),
]
const throughNode = () => connect({ ...deployment, chainConfig: { ...deployment.chainConfig, rpcUrls: [node.url] } })
const asked = (name) => node.calls.filter(({ method }) => method === name).map(({ params }) => params[0])

/** Gas costs two gwei, and `change` may alter any other reply. */
function nodeThat(change = (_, reply) => reply) {
  node.calls = []
  node.fault = async (call, forward) =>
    call.method === 'eth_gasPrice' ? { result: toHex(parseGwei('2')) } : change(call, await forward(call))
}
const receiptsOf = (gas) => (call, reply) =>
  call.method === 'eth_getTransactionReceipt' && reply.result
    ? { result: { ...reply.result, gasUsed: toHex(gas) } }
    : reply

test('the probes measure Ethereum’s prices on Anvil, and twice those where estimates are doubled', async () => {
  expect(await readGasSchedule(connection.client)).toEqual(ETHEREUM_SCHEDULE)
  nodeThat(({ method }, reply) => (method === 'eth_estimateGas' ? { result: toHex(2n * BigInt(reply.result)) } : reply))
  const doubled = await readGasSchedule((await throughNode()).client)
  for (const percent of Object.values(doubled)) expect([195n, 200n, 205n]).toContain(percent)
})

test('a deployment’s review counts what is left, and names a transaction that no block can hold', async () => {
  nodeThat(({ method }, reply) =>
    method === 'eth_getBlockByNumber' ? { result: { ...reply.result, gasLimit: toHex(5_000_000) } } : reply,
  )
  const { client } = await throughNode()
  const whole = await deploymentCost(client, { version: 2, steps: {} })
  const rest = await deploymentCost(client, { version: 2, steps: { 'Deploying SpendManyVault': { mined: true } } })
  expect(whole.oversized).toEqual({ gas: whole.gas - rest.gas, blockGas: 5_000_000n })
  expect([rest.oversized, rest.cost]).toEqual([undefined, rest.gas * parseGwei('2')])
})

test('receipts raise quotes and limits within a bound, and nothing is measured before it is needed', async () => {
  nodeThat(receiptsOf(1_500_000n))
  const relayer = await newRelayer(world, {}, [node.url])
  await relayer.get('/api/health')
  await relayer.get('/api/info')
  expect(asked('eth_estimateGas')).toEqual([])
  const quoted = async () => BigInt((await relayer.get(`/api/fee?token=${NATIVE}`)).fee) / parseGwei('2')
  expect(await quoted()).toBe(1_000_000n)
  const [prove] = await spendableNotes(connection, wallet.mined)
  const hash = await accepted(relayer, await prove(relayer.address))
  await reaches(relayer, hash, { status: 'confirmed' })
  expect(await quoted()).toBe(1_650_000n)
  await relayer.stop()

  const pool = await world.services().scanner.pool()
  expect(pool.recentSpends.at(-1)).toEqual({ transaction: hash, inputs: 1, outputs: 0 })
  const newest = { ...pool, recentSpends: pool.recentSpends.slice(-1) }
  async function limitWhere(change) {
    nodeThat(change)
    const limitOf = await stepLimits(await throughNode(), newest)
    expect(asked('eth_getTransactionReceipt')).toEqual([hash])
    return limitOf({ inputs: [1n], outputs: [{ leaf: 1n }, { leaf: 0n }] }, 1000).gas
  }
  expect(await limitWhere(undefined)).toBe(925_000n)
  expect(await limitWhere(receiptsOf(1n))).toBe(925_000n)
  expect(await limitWhere(receiptsOf(850_000n))).toBe(1_850_000n)
  expect(await limitWhere(receiptsOf(2n ** 60n))).toBe(2_775_000n)
})

test.each([
  // About 340,000 gas more, where the limit has room for 40,000.
  ['gets more gas', 400_000, { status: 'confirmed' }],
  ['is given up at more gas than was paid for', 1_500_000, { status: 'failed', reason: 'GasNotCovered' }],
])('a stuck spend whose recipient has grown dearer %s', async (_, offset, outcome) => {
  const recipient = newAddress()
  await chain.setCode({ address: recipient, bytecode: '0x00' })
  // The node loses the first transaction. From then on the recipient reads memory at `offset`.
  let lost: string | undefined
  node.fault = async (call, forward) => {
    if (call.method !== 'eth_sendRawTransaction') return forward(call)
    lost ??= call.params[0]
    if (parseTransaction(call.params[0]).gas !== parseTransaction(lost).gas) return forward(call)
    await chain.setCode({ address: recipient, bytecode: `0x62${toHex(offset, { size: 3 }).slice(2)}5100` })
    await chain.mine({ blocks: 1 })
    return { result: zeroHash }
  }
  const relayer = await newRelayer(world, { BUMP_AFTER_SECONDS: '1' }, [node.url])
  const [prove] = await spendableNotes(connection, wallet.mined)
  await reaches(relayer, await accepted(relayer, await prove(relayer.address, { recipient })), outcome)
})

test('rates follow their feeds with a margin, and a stale feed stops quotes', async () => {
  const [coinUsd, wethUsd, labsCoin] = [newAddress(), newAddress(), newAddress()]
  const time = BigInt(await chainTime(chain))
  const feeds = {
    [coinUsd.toLowerCase()]: { decimals: 8, answer: 2000n * 10n ** 8n, at: time },
    [wethUsd.toLowerCase()]: { decimals: 18, answer: 500n * 10n ** 18n, at: time - 50_000n },
    [labsCoin.toLowerCase()]: { decimals: 18, answer: 10n ** 17n, at: time },
  }
  nodeThat(({ method, params }, reply) => {
    const feed = method === 'eth_call' && feeds[params[0].to.toLowerCase()]
    if (!feed) return reply
    const round = [1n, feed.answer, feed.at, feed.at, 1n]
    return params[0].data === toFunctionSelector('decimals()')
      ? { result: toHex(feed.decimals, { size: 32 }) }
      : { result: encodeAbiParameters(parseAbiParameters('uint80, int256, uint256, uint256, uint80'), round) }
  })
  const FEE_FEEDS = `gUSDC = ${coinUsd}, gWETH=${coinUsd} / ${wethUsd}@86400; gLABS=1/${labsCoin}`
  const relayer = await newRelayer(world, { FEE_FEEDS, FEE_RATES: 'gLABS=12' }, [node.url])
  const rates = async () =>
    (await relayer.get('/api/info')).tokens.map(({ symbol, rate }) => `${symbol} ${rate}`).sort()
  const problems = async () => (await relayer.get('/api/health')).chains[0].problems
  const quote = () => openRelayer(connection.network, relayer.url).quote(usdc)
  expect(await rates()).toEqual(['GHOST 1', 'gLABS 12', 'gUSDC 2100', 'gWETH 4.2'])
  expect([(await quote()).fee, await problems()]).toEqual([4_200_000n, expect.not.arrayContaining(['STALE_RATE'])])

  feeds[coinUsd.toLowerCase()].at = time - 4000n
  feeds[labsCoin.toLowerCase()].answer = -1n
  vi.useFakeTimers({ toFake: ['Date'], shouldAdvanceTime: true, now: Date.now() + 13_000 })
  onTestFinished(() => void vi.useRealTimers())
  await expect(quote()).rejects.toThrow('no current price for this token')
  expect([await rates(), await problems()]).toEqual([['GHOST 1'], expect.arrayContaining(['STALE_RATE'])])
  expect(relayer.logs.join()).toContain(`"feed":"${coinUsd}","reason":"stale"`)
})

test.each(['gUSDC', 'gUSDC=1', 'gUSDC=0x12', `*=${usdc}`, `gUSDC=${usdc}@0`, `gUSDC=${usdc}/${usdc}/${usdc}`])(
  'FEE_FEEDS of the wrong form %# is refused by name',
  (FEE_FEEDS) =>
    expect(() => readRelayerSettings({ RELAYER_PRIVATE_KEY: '11'.repeat(32), FEE_FEEDS }, 18)).toThrow(/^FEE_FEEDS/),
)
