// The whole product on chains and providers that are not Anvil. docs/chains.md says what each profile simulates.
import { createWalletClient, http, parseEther } from 'viem'
import { generatePrivateKey, privateKeyToAccount } from 'viem/accounts'
import { expect, onTestFinished, test } from 'vitest'
import { startAnvil } from '../src/devnet/anvil.ts'
import { createGhostlight, generatePhrase, memoryStore } from '../src/index.ts'
import { planDeployment } from '../src/operator/deploy.ts'
import { receiptOf } from '../src/sdk/chain/follow.ts'
import { chainClient } from './support/chain-client.ts'
import { faultyProxy } from './support/faulty-proxy.ts'
import { amsterdamChain } from './support/profiles/amsterdam.ts'
import { arbitrum, flashblocks, opStack } from './support/profiles/rollups.ts'
import { freeTier, pruned } from './support/providers.ts'
import { eventually, relayerFactory } from './support/relayer.ts'
import { newAddress, tempFolder } from './support/world.ts'

const CHAIN_ID = 31337
const [COIN, token] = [parseEther('1'), 'ETH']
const GWEI = 10n ** 9n
const folder = tempFolder()
const newRelayer = await relayerFactory()
const amsterdam = await amsterdamChain(CHAIN_ID)
const nodes = await Promise.all(Array.from({ length: 4 }, () => faultyProxy('')))

/** A new Anvil behind a fault. Its base fee stays at a gwei, so that a review's price is still the price later. */
async function anvilBehind(faultFor) {
  const anvil = await startAnvil(['--gas-limit', '60000000'], CHAIN_ID)
  onTestFinished(anvil.stop)
  // One each, since an earlier test's clients may still be reading.
  const node = nodes.pop()
  const fault = faultFor(anvil.client)
  async function forward(call) {
    if (call.method === 'eth_sendRawTransaction') await anvil.client.setNextBlockBaseFeePerGas({ baseFeePerGas: GWEI })
    const request = { method: 'POST', headers: { 'Content-Type': 'application/json' }, body: JSON.stringify(call) }
    return (await fetch(anvil.url, request)).json()
  }
  node.fault = (call) => Promise.resolve(fault(call, forward)).catch(() => ({ status: 502 }))
  return { rpc: node.url, node, chain: anvil.client }
}

/** Deploys, and checks the review against what the deployer really paid. */
async function deployOn({ rpc, chain }, relayerSettings = {}) {
  async function newWallet() {
    const account = privateKeyToAccount(generatePrivateKey())
    await chain.setBalance({ address: account.address, value: 100n * COIN })
    return createWalletClient({ account, transport: http(rpc, { timeout: 120_000 }) })
  }
  const paidBy = async ({ account }) => 100n * COIN - (await chain.getBalance(account))
  const deployer = await newWallet()
  const out = `${folder}/${deployer.account.address}`
  const review = await planDeployment({ rpc, out, account: deployer.account, coin: token })
  const deployment = await review.run(() => {})
  expectAbout(review.cost, await paidBy(deployer), 1.15)

  const relayer = await newRelayer({ deployment, chain }, relayerSettings)
  const settings = { ...deployment, relayerConfig: { baseUrl: relayer.url } }
  const open = () => createGhostlight({ deployment: settings, provingFiles: `${out}/zk`, storage: memoryStore() })
  const [ghostlight, phrase] = [await open(), generatePhrase()]
  const account = await ghostlight.openAccount(phrase)
  const restored = async () => (await (await (await open()).openAccount(phrase)).balances())[0].amount
  return { chain, review, relayer, ghostlight, account, newWallet, paidBy, restored }
}

/** An estimate may be a little low, and up to `most` times the truth. */
function expectAbout(estimate, actual, most) {
  expect(Number(estimate) / Number(actual)).toBeGreaterThan(0.97)
  expect(Number(estimate) / Number(actual)).toBeLessThan(most)
}

/** Reveals a coin through the relayer, whose fee must pay for it. Returns what left the account. */
async function relayedReveal({ chain, account, relayer }) {
  const [to, before] = [newAddress(), await chain.getBalance(relayer)]
  const { fee } = await account.reveal({ token, amount: COIN, to, maxFee: COIN })
  expect(await chain.getBalance({ address: to })).toBe(COIN)
  await eventually(async () => (await relayer.get('/api/health')).chains[0].pendingJobs).toBe(0)
  const profit = (await chain.getBalance(relayer)) - before
  expectAbout(fee, fee - profit, 3)
  expect(profit).toBeGreaterThan(0n)
  return COIN + fee
}

async function walletReveal({ chain, account, newWallet }) {
  const to = newAddress()
  const { transactions } = await account.reveal({ token, amount: COIN, to, wallet: await newWallet() })
  expect(await chain.getBalance({ address: to })).toBe(COIN)
  return receiptOf(chain, transactions[0])
}

/** Commits all that a wallet holds, and returns that. */
async function commitMax({ account, newWallet }) {
  const plan = await account.plan({ kind: 'commit', token, amount: 'max', wallet: await newWallet() })
  await plan.send()
  expect(plan.amount).toBeGreaterThan(99n * COIN)
  return plan.amount
}

async function expectLaunchAsEstimated({ ghostlight, newWallet, paidBy }, most) {
  const wallet = await newWallet()
  const launch = { wallet, name: 'Club', symbol: 'CLUB', decimals: 18, supply: 100n, salt: `0x${'07'.repeat(32)}` }
  const { fee } = await ghostlight.estimateDeployment(launch)
  await ghostlight.deployToken(launch)
  expectAbout(fee, await paidBy(wallet), most)
}

test('Amsterdam: a wallet’s first reveal has enough gas, and reviews and quotes are true', async () => {
  const chain = chainClient(amsterdam.url, { pollingInterval: 20 })
  const site = await deployOn({ rpc: amsterdam.url, chain })
  expect([site.review.gas > 170_000_000n, site.review.oversized]).toEqual([true, undefined])
  const committed = await commitMax(site)
  const { gasUsed } = await walletReveal(site)
  // The limit under Ethereum's earlier schedule.
  expect(gasUsed).toBeGreaterThan(925_000n)
  const spent = COIN + (await relayedReveal(site))
  expect(await site.restored()).toBe(committed - spent)
  await expectLaunchAsEstimated(site, 1.1)

  // The spend that writes the most: the vault's first of four notes, with two outputs.
  const [payer, wallet] = [await site.ghostlight.openAccount(generatePhrase()), await site.newWallet()]
  for (let notes = 0; notes < 4; notes++) await payer.commit({ wallet, token, amount: COIN })
  const paid = await payer.pay({ wallet, token, amount: 4n * COIN - 1n, to: site.account.address })
  expect(paid.transactions).toHaveLength(1)
})

test('OP Stack, with Flashblocks: Max, quotes and reviews count the L1 fee and the operator’s', async () => {
  const site = await deployOn(await anvilBehind((chain) => flashblocks(chain, opStack(chain))))
  const committed = await commitMax(site)
  const spent = await relayedReveal(site)
  expect(await site.restored()).toBe(committed - spent)
  await expectLaunchAsEstimated(site, 2)
})

test('Arbitrum: limits, Max and quotes count the gas for L1, and a replacement is estimated again', async () => {
  const prices = { gasPerByte: 1000n }
  const { node, ...behind } = await anvilBehind((chain) => arbitrum(chain, prices))
  const site = await deployOn(behind, { BUMP_AFTER_SECONDS: '1' })
  const committed = await commitMax(site)
  await walletReveal(site)
  const spent = COIN + (await relayedReveal(site))
  await expectLaunchAsEstimated(site, 1.5)

  const usual = node.fault
  node.fault = (call) => {
    if (call.method === 'eth_sendRawTransaction') prices.gasPerByte = 3500n
    return usual(call)
  }
  const { fee } = await site.account.reveal({ token, amount: COIN, to: newAddress() })
  expect(site.relayer.logs.join()).toMatch(/transaction not taken.*raising a price/)
  expect(await site.restored()).toBe(committed - spent - COIN - fee)
})

test('a free-tier provider, with logs of ten blocks at a time and a rate limit', async () => {
  const site = await deployOn(await anvilBehind(() => freeTier()))
  await site.account.commit({ wallet: await site.newWallet(), token, amount: 5n * COIN })
  await site.chain.mine({ blocks: 40 })
  const spent = await relayedReveal(site)
  expect(await site.restored()).toBe(5n * COIN - spent)
})

test('a pruned node, which has dropped the blocks of the deployment and of the commit', async () => {
  let oldest = 0
  const site = await deployOn(await anvilBehind(() => pruned(() => oldest)))
  await site.account.commit({ wallet: await site.newWallet(), token, amount: 5n * COIN })
  await site.chain.mine({ blocks: 200, interval: 0 })
  const head = Number(await site.chain.getBlockNumber())
  await site.account.balances()
  await eventually(async () => (await site.relayer.get('/api/health')).chains[0].indexedBlock).toBe(head)
  oldest = head - 128
  const spent = await relayedReveal(site)
  expect(await site.restored()).toBe(5n * COIN - spent)
})
