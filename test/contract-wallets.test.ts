// A two-of-three Safe, whose owners take days, while the client restarts between every two steps.
import { createWalletClient, custom, encodeFunctionData, erc20Abi } from 'viem'
import { afterAll, expect, test, vi } from 'vitest'
import { createGhostlight, generatePhrase, memoryStore } from '../src/index.ts'
import { randomBytes } from '../src/protocol/bytes.ts'
import { deriveKeys } from '../src/protocol/keys.ts'
import { storagePrefix } from '../src/sdk/chain/connection.ts'
import { isContractWallet } from '../src/sdk/chain/wallet.ts'
import { NATIVE } from '../src/sdk/config/deployment.ts'
import { DAY } from '../src/sdk/core/time.ts'
import { runOperation } from '../src/sdk/operations/run.ts'
import { openSession } from '../src/sdk/operations/session.ts'
import { withProposals } from '../src/sdk/storage/proposal-book.ts'
import { planCommit } from './support/plans.ts'
import { installSafe } from './support/safe.ts'
import { createWorld, newAddress } from './support/world.ts'

const { url, chain, connection, deployment, services, newWallet, held, usdc } = await createWorld()
const payer = await newWallet()
const newSafe = await installSafe(chain, connection.chain.id, payer.mined)
const [BATCH, SINGLE] = ['wallet_sendCalls', 'eth_sendTransaction']
const storage = memoryStore()
const restart = (options = {}) => createGhostlight({ deployment: url, storage, ...options })
const phrase = generatePhrase()
const account = async () => (await restart()).openAccount(phrase)
const openProposals = async () => (await restart()).proposals.list()
const fault = (promise) =>
  promise.then(
    () => 'no failure',
    (error) => error.reason ?? error.code,
  )

async function connectSafe(options) {
  const safe = await newSafe(options)
  const transport = custom(safe, { retryCount: 0 })
  return { safe, wallet: createWalletClient({ account: safe.address, chain: connection.chain, transport }) }
}

const realNow = Date.now
let skipped = 0
const clock = vi.spyOn(Date, 'now').mockImplementation(() => realNow() + skipped)
afterAll(() => clock.mockRestore())

async function passDays(days) {
  skipped += 1000 * days * DAY
  await chain.increaseTime({ seconds: days * DAY })
  await chain.mine({ blocks: 1 })
}

/** Runs `call`, and does `work` once it waits for the owners. */
async function whileWaiting(call, work, options = {}) {
  const leaving = new AbortController()
  const works = []
  const onProgress = ({ stage }) => stage === 'proposed' && works.push(work(() => leaving.abort()))
  const outcome = await fault(call({ signal: leaving.signal, pollInterval: 20, onProgress, ...options }))
  await Promise.all(works)
  return outcome
}

const proposeAndLeave = async (call) => expect(await whileWaiting(call, (leave) => leave())).toBe('CANCELLED')

/** The call is made, repeated days later, and executed while no client runs. */
async function throughOwners(safe, call) {
  await proposeAndLeave(call)
  await passDays(2)
  await proposeAndLeave(call)
  expect(safe.queue).toMatchObject([{ safeTxGas: 0n }])
  expect(await openProposals()).toMatchObject([
    { wallet: safe.address, hash: safe.queue[0].hash, state: 'waiting', threshold: 2 },
  ])
  await safe.execute()
  await passDays(2)
}

const details = { name: 'Club', symbol: 'CLUB', decimals: 0, supply: 100n }
const { safe, wallet } = await connectSafe()
const { address: token } = await (await restart()).estimateDeployment({ ...details, wallet })
const privately = async (address = token) =>
  (await (await account()).balances()).find((one) => one.token.address === address).amount

test('deploys, enables, mints, approves and commits, each once', async () => {
  const deploy = async (options) => (await restart()).deployToken({ ...details, wallet }, options)
  for (const _ of ['deploy', 'enable', 'mint']) await throughOwners(safe, deploy)
  await deploy()
  expect(await (await restart()).tokenInfo(token)).toMatchObject({
    owner: safe.address,
    ghostEnabled: true,
    publicSupply: 100n,
  })

  const commit = async (options) => (await account()).commit({ wallet, token, amount: 40n }, options)
  for (const _ of ['approve', 'commit']) await throughOwners(safe, commit)
  expect(await commit()).toMatchObject({ resumed: true, delivered: 40n })
  expect([await held(safe.address, token), await privately()]).toEqual([60n, 40n])
  expect(safe.asked).toEqual(Array(5).fill(SINGLE))
  expect(await openProposals()).toEqual([])
})

test('a mint is asked for again only on the user’s word, though its answer was lost or the owners rejected it', async () => {
  const to = newAddress()
  const mint = async (options, askAgain) => (await restart()).mint({ wallet, token, amount: 7n, to, askAgain }, options)
  safe.instead = () => Promise.reject({ code: -32000, message: 'User rejected transaction' })
  expect(await fault(mint())).toBe('WALLET_REFUSED')
  expect(await openProposals()).toEqual([])

  safe.instead = (answer) => answer().then(() => Promise.reject(new Error('The connection was lost.')))
  expect(await fault(mint())).toBe('UNKNOWN')
  await safe.reject()
  await proposeAndLeave(mint)
  expect(safe.queue).toEqual([])
  const [{ id, state }] = await openProposals()
  expect(state).toBe('unanswered')
  expect(await whileWaiting(mint, async () => (await restart()).proposals.markRejected(id))).toBe('WALLET_REFUSED')

  await proposeAndLeave(mint)
  await safe.reject()
  await proposeAndLeave((options) => mint(options, true))
  await throughOwners(safe, mint)
  await mint()
  expect([await held(to, token), safe.queue]).toEqual([7n, []])
})

test('two equal mints under different keys are not queued together, and each is made once', async () => {
  const to = newAddress()
  const mint = (idempotencyKey) => async (options) =>
    (await (await restart()).planMint({ wallet, token, amount: 2n, to, idempotencyKey })).send(options)
  await proposeAndLeave(mint('a'))
  expect(await fault(mint('b')())).toBe('WALLET_BUSY')
  await safe.execute()
  await throughOwners(safe, mint('b'))
  const receipts = [await mint('b')(), await mint('a')()]
  expect([await held(to, token), new Set(receipts.map(({ transaction }) => transaction)).size]).toEqual([4n, 2])
})

test('a mint that a module executes is found, though the Safe’s nonce stays', async () => {
  const to = newAddress()
  const mint = async (options) => (await restart()).mint({ wallet, token, amount: 3n, to }, options)
  await safe.enableModule(payer.account.address)
  expect(await whileWaiting(mint, safe.executeByModule)).toBe('no failure')
  expect([await held(to, token), await openProposals()]).toEqual([3n, []])
})

test('an owner’s call is never taken for dropped, and can be made anew once it has been undone', async () => {
  const minter = newAddress()
  let onLook = () => {}
  function request(call) {
    if (call.method === 'eth_getTransactionReceipt') onLook()
    return chain.request(call)
  }
  const set = (allowed) => async (options) =>
    (await restart({ publicClient: { request } })).setMinter({ wallet, token, minter, allowed }, options)
  function leaveAfterLongSilence(leave) {
    let looks = 0
    onLook = () => {
      skipped += 60_000
      if (++looks === 3) leave()
    }
  }
  expect(await whileWaiting(set(true), leaveAfterLongSilence)).toBe('CANCELLED')
  onLook = () => {}
  await safe.execute()
  expect(await whileWaiting(set(false), safe.execute)).toBe('no failure')
  expect(await whileWaiting(set(true), safe.execute)).toBe('no failure')
  expect(safe.queue).toEqual([])
})

test('a spend lasts a week, and an expired one is proved again only once it has been rejected', async () => {
  const to = newAddress()
  const reveal = async (options) => (await account()).reveal({ wallet, token, amount: 15n, to }, options)
  await proposeAndLeave(reveal)
  await passDays(9)
  expect(await fault(reveal())).toBe('PROPOSAL_STUCK')
  const [{ id, state }] = await openProposals()
  expect([state, safe.queue.length]).toEqual(['expired', 1])
  await safe.reject()
  await (await restart()).proposals.markRejected(id)

  await proposeAndLeave(reveal)
  await passDays(4)
  await throughOwners(safe, reveal)
  expect(await reveal()).toMatchObject({ resumed: true })
  expect([await held(to, token), await privately(), safe.queue]).toEqual([15n, 25n, []])
})

test('with batches, a launch is one proposal and a commit is another', async () => {
  const { safe, wallet } = await connectSafe({ batches: true })
  const deploy = async (options) => (await restart()).deployToken({ ...details, wallet }, options)
  await proposeAndLeave(deploy)
  await safe.reject()
  await (await restart()).proposals.markRejected((await openProposals())[0].id)
  await throughOwners(safe, deploy)
  const { address: token } = await deploy()

  const commit = async (options) => (await account()).commit({ wallet, token, amount: 30n }, options)
  await throughOwners(safe, commit)
  await commit()
  expect([await held(safe.address, token), await privately(token)]).toEqual([70n, 30n])
  expect(safe.asked).toEqual([BATCH, BATCH, BATCH])
})

test('a Safe that fails a batch is then asked call by call, and a second commit cannot take the first one’s approval', async () => {
  const { safe, wallet } = await connectSafe({ batches: true })
  const data = encodeFunctionData({ abi: erc20Abi, functionName: 'transfer', args: [safe.address, 10n] })
  await payer.mined({ to: usdc, data })
  const commit = (amount) => async (options) => (await account()).commit({ wallet, token: usdc, amount }, options)
  safe.instead = () => Promise.reject({ code: -32000, message: 'Not implemented' })
  expect(await fault(commit(4n)())).toBe('UNKNOWN')
  await (await restart()).proposals.markRejected((await openProposals())[0].id)
  await throughOwners(safe, commit(4n))
  await proposeAndLeave(commit(4n))
  expect(await fault(commit(3n)())).toBe('WALLET_BUSY')
  expect(await whileWaiting(commit(4n), safe.execute)).toBe('no failure')
  expect([await held(safe.address), safe.asked]).toEqual([6n, [BATCH, SINGLE, SINGLE]])
  for (const { id } of await (await account()).unfinished()) await (await account()).giveUp(id)
})

test('a commit that was given up is still known weeks later', async () => {
  const { safe, wallet } = await connectSafe({ batches: true })
  const data = encodeFunctionData({ abi: erc20Abi, functionName: 'transfer', args: [safe.address, 10n] })
  await payer.mined({ to: usdc, data })
  const commit = async (options) => (await account()).commit({ wallet, token: usdc, amount: 5n }, options)
  await proposeAndLeave(commit)
  const [{ id }] = await (await account()).unfinished()
  await (await account()).giveUp(id)
  await passDays(20)
  // Any write prunes the journal.
  await (await account()).commit({ wallet: payer, token: usdc, amount: 1n })
  expect(await whileWaiting(commit, safe.execute)).toBe('no failure')
  expect([await held(safe.address), safe.asked]).toEqual([5n, [BATCH]])
})

test('wraps in one proposal, and unwraps after an approval of its own', async () => {
  const { safe, wallet } = await connectSafe({ batches: true })
  const { plainToken, faucetUrl } = deployment.devnet
  await fetch(faucetUrl, { method: 'POST', body: JSON.stringify({ address: safe.address }) })
  await (await restart()).createWrapper({ wallet: payer, underlying: plainToken })
  const [before, order] = [await held(safe.address, plainToken), { wallet, token: plainToken, amount: 9n }]
  expect(await whileWaiting(async (options) => (await account()).wrap(order, options), safe.execute)).toBe('no failure')
  const { token } = (await (await account()).balances()).find(({ amount }) => amount === 9n)
  await (await account()).reveal({ wallet: payer, token: token.address, amount: 9n, to: safe.address })

  const unwrap = async (options) => (await restart()).unwrap({ ...order, amount: 4n }, options)
  for (const _ of ['approve', 'unwrap']) await throughOwners(safe, unwrap)
  expect(await unwrap()).toMatchObject({ resumed: true })
  expect([await held(safe.address, plainToken), safe.asked]).toEqual([before - 5n, [BATCH, SINGLE, SINGLE]])
})

test('a Safe’s answer that the first release stored as a transaction is waited for', async () => {
  const { safe, wallet } = await connectSafe()
  await chain.setBalance({ address: safe.address, value: 10n })
  const journalStore = memoryStore()
  const own = { ...services(journalStore), connection: withProposals(connection, journalStore) }
  const session = openSession(own, await deriveKeys(randomBytes(16)))
  const operation = await planCommit(session, NATIVE, 3n)
  const commit = (options) => runOperation(session, operation, wallet, options)
  await proposeAndLeave(commit)
  await own.connection.proposals.change(() => [])
  const sent = { hash: safe.queue[0].hash, from: safe.address, nonce: 1 }
  await session.journal.save({ ...operation, steps: [{ ...operation.steps[0], maybeSubmitted: true, sent }] })
  expect(await whileWaiting(commit, safe.execute)).toBe('no failure')
  expect([await chain.getBalance({ address: safe.address }), safe.asked]).toEqual([7n, [SINGLE]])
})

test('a damaged record stops a contract wallet until it is discarded', async () => {
  await storage.set(`${storagePrefix(connection.network)}/proposals-v1`, Uint8Array.of(1))
  const ghostlight = await restart()
  const renounce = (options) => ghostlight.renounceOwnership({ wallet, token }, options)
  expect([await fault(renounce()), safe.queue]).toEqual(['PROPOSALS_DAMAGED', []])
  await ghostlight.proposals.discardDamaged()
  expect(await whileWaiting(renounce, safe.execute)).toBe('no failure')
})

test('an EIP-7702 account has code, and is an ordinary sender', async () => {
  const address = newAddress()
  await chain.setCode({ address, bytecode: `0xef0100${safe.address.slice(2)}` })
  const isContract = (one) => isContractWallet(connection, { address: one })
  expect(await Promise.all([address, newAddress(), safe.address].map(isContract))).toEqual([false, false, true])
})
