import { decodeFunctionData, erc20Abi } from 'viem'
import { afterEach, expect, test } from 'vitest'
import { encodePrivateAddress } from '../src/protocol/address.ts'
import { deriveViewKeys } from '../src/protocol/keys.ts'
import { disclosePayment, discloseSpend, encodeDisclosure, parseDisclosure } from '../src/sdk/account/disclosure.ts'
import { NATIVE } from '../src/sdk/config/deployment.ts'
import { maxCommit } from '../src/sdk/operations/commit-steps.ts'
import { runOperation, stopOperation } from '../src/sdk/operations/run.ts'
import { openLink, openSession, syncAccount } from '../src/sdk/operations/session.ts'
import { planClaim, planCommit, planSpend, privacyOf } from './support/plans.ts'
import { createWorld, FAST, failure, newAddress } from './support/world.ts'

const { chain, connection, deployment, usdc, newUser, held, services } = await createWorld()
const refuse = () => Promise.reject({ code: 4001 })
afterEach(() => chain.setAutomine(true))

test('a wallet that cannot sign a permit approves the exact amount; one that says no is not asked again', async () => {
  const { session, wallet, run, balance } = await newUser()
  const calls = []
  const sendTransaction = (call) => calls.push(call) && wallet.sendTransaction(call)
  const commit = await planCommit(session, usdc, 7n)
  expect(await failure(run(commit, { sendTransaction, signTypedData: refuse }))).toBe('WALLET_REFUSED')
  expect(calls).toEqual([])
  await run(commit, { sendTransaction, signTypedData: () => Promise.reject({ code: -32601 }) })
  expect(decodeFunctionData({ abi: erc20Abi, data: calls[0].data }).args).toEqual([connection.network.vault, 7n])
  expect(await balance()).toBe(7n)
})

test('too much, and the wrong chain, are refused before any signature', async () => {
  const { session, run, plan } = await newUser(5n)
  const unasked = { signTypedData: expect.unreachable, sendTransaction: expect.unreachable }
  expect(await failure(run(planCommit(session, usdc, 10n ** 12n), unasked))).toBe('INSUFFICIENT_BALANCE')
  expect(await failure(run(planCommit(session, usdc, 1n), { ...unasked, getChainId: async () => 1 }))).toBe(
    'WRONG_CHAIN',
  )
  expect(await failure(plan('reveal', 6n, newAddress()))).toBe('INSUFFICIENT_BALANCE')
})

test('a reverted reveal names its cause and leaves the note spendable', async () => {
  const { session, wallet, run, plan, balance } = await newUser()
  const most = await maxCommit(connection, NATIVE, wallet.account.address, 20)
  await run(planCommit(session, NATIVE, most))
  await chain.setBalance({ address: wallet.account.address, value: 10n ** 18n })
  const recipient = newAddress()
  await chain.setCode({ address: recipient, bytecode: '0x60006000fd' })
  const reveal = await plan('reveal', 9n, recipient, NATIVE)
  await expect(run(reveal)).rejects.toThrow('does not accept the native coin')
  expect(await balance(NATIVE)).toBe(most)
  await chain.setCode({ address: recipient, bytecode: '0x' })
  await run(reveal)
  expect(await chain.getBalance({ address: recipient })).toBe(9n)
})

test('a plan uses the fewest notes, and pays once even if the wallet’s answer is lost at each step', async () => {
  const { wallet, run, plan, balance } = await newUser(1n, 50n, 20n, 40n, 30n, 10n, 7n)
  const recipient = newAddress()
  const reveal = await plan('reveal', 145n, recipient)
  expect(reveal.steps.map(({ inputs, revealed }) => [inputs.length, revealed])).toEqual([
    [4, 0n],
    [2, 145n],
  ])
  const sendTransaction = (call) => wallet.mined(call).then(() => Promise.reject(new Error('crash')))
  for (const _ of reveal.steps) expect(await failure(run(reveal, { sendTransaction }))).toBe('UNKNOWN')
  await run(reveal, { sendTransaction: expect.unreachable })
  expect([await held(recipient), await balance()]).toEqual([145n, 13n])
})

test('two plans cannot hold one note, and giving one up frees it', async () => {
  const { session, run, plan } = await newUser(10n)
  const [first, second] = [await plan('reveal', 3n, newAddress()), await plan('reveal', 4n, newAddress())]
  expect(await failure(run(first, { sendTransaction: refuse }))).toBe('WALLET_REFUSED')
  expect(await failure(run(second))).toBe('NOTE_UNAVAILABLE')
  await stopOperation(session, first)
  expect((await Promise.all([failure(run(second)), failure(run(second))])).sort()).toEqual(['BUSY', 'no failure'])
  expect(await held(second.to)).toBe(4n)
})

test.each([
  ['sped up', 'no failure'],
  ['cancelled', 'TRANSACTION_REPLACED'],
  ['dropped', 'TRANSACTION_DROPPED'],
])('a transaction that is %s commits exactly once', async (fate, outcome) => {
  const { session, wallet, run, balance } = await newUser()
  const commit = await planCommit(session, usdc, 5n)
  async function sendTransaction(call) {
    await chain.setAutomine(false)
    const hash = await wallet.sendTransaction(call)
    const dearer = { nonce: 0, maxFeePerGas: 10n ** 11n, maxPriorityFeePerGas: 10n ** 10n }
    if (fate === 'dropped') await chain.dropTransaction({ hash })
    else
      await wallet.sendTransaction({
        ...(fate === 'sped up' ? call : { to: wallet.account.address, gas: 21_000n }),
        ...dearer,
      })
    await chain.mine({ blocks: 1 })
    await chain.setAutomine(true)
    return hash
  }
  expect(await failure(run(commit, { sendTransaction }))).toBe(outcome)
  await run(commit)
  expect([await balance(), await held(wallet.account.address)]).toEqual([5n, 10n ** 9n - 5n])
})

test('payments, gifts and disclosures, as a restored and a watching account see them', async () => {
  const [alice, bob] = [await newUser(100n), await newUser()]
  await alice.run(alice.plan('pay', 30n, encodePrivateAddress(bob.session.keys)))
  await alice.run(alice.plan('gift', 20n))
  const gift = await openLink(services(), (await syncAccount(alice.session)).activity[0].gift.entropy)
  await runOperation(gift, await planClaim(gift, bob.session.keys), bob.wallet, FAST)
  expect(await failure(planClaim(gift, alice.session.keys))).toBe('NOTE_UNAVAILABLE')
  expect((await syncAccount(gift)).activity[0].counterparty).toBeUndefined()

  const restored = openSession(services(), alice.session.keys)
  const view = await syncAccount(restored)
  expect(view.activity.map(({ kind, amount, gift }) => [kind, amount, gift?.status])).toEqual([
    ['gift', 20n, 'claimed'],
    ['sent', 30n, undefined],
    ['commit', 100n, undefined],
  ])
  const watcher = openSession(services(), await deriveViewKeys(bob.session.keys.viewKey))
  expect((await syncAccount(watcher)).activity.map(({ kind, amount }) => [kind, amount])).toEqual([
    ['received', 20n],
    ['received', 30n],
  ])
  expect(await failure(planSpend(watcher, { kind: 'gift', token: usdc, amount: 1n }))).toBe('WATCH_ONLY')

  const check = async (disclosure) =>
    services().scanner.checkDisclosure(
      parseDisclosure(Buffer.from(`\ufeff${encodeDisclosure(disclosure).replaceAll('\n', '\r\n')}`, 'utf16le')),
    )
  const origin = discloseSpend(connection.network, restored.keys, view, view.activity[0])
  expect((await check(origin)).sources[0].commit).toEqual({
    token: usdc,
    amount: 100n,
    sender: alice.wallet.account.address,
  })
  const payment = disclosePayment(connection.network, restored.keys, view.activity[1])
  expect(await check(payment)).toMatchObject({ value: 30n, address: encodePrivateAddress(bob.session.keys) })
  const vault = deployment.contractAddresses.ASSET_GUARD_ADDRESS
  for (const altered of [
    { ...payment, value: 31n },
    { ...payment, vault },
    { ...payment, paidBy: 'me' },
    { ...origin, notes: origin.notes.toReversed() },
    { ...origin, notes: [{ ...origin.notes[0], noteKey: 1n }] },
  ]) {
    expect(await failure(check(altered))).toBe('INVALID_DISCLOSURE')
  }
})

test('the privacy meter warns of each habit, and only when it is there', async () => {
  const { session, wallet, run, plan } = await newUser(200_000_000n)
  const [own, used] = [wallet.account.address, newAddress()]
  expect(await privacyOf(session, { kind: 'reveal', token: usdc, amount: 200_000_000n, to: own }, own)).toEqual({
    rating: 'weak',
    suggestion: { amount: 190_000_000n, clears: ['amount-matches-commit'] },
    waitUntil: expect.any(Number),
    anonymitySet: expect.any(Number),
    others: expect.any(Number),
    warnings: expect.arrayContaining([
      'amount-matches-commit',
      'soon-after-commit',
      'recipient-committed',
      'submitter-committed',
    ]),
  })
  await run(plan('reveal', 1n, used))
  await chain.increaseTime({ seconds: 2 * 86_400 })
  await chain.mine({ blocks: 1 })
  const warnings = async (amount, to) =>
    (await privacyOf(session, { kind: 'reveal', token: usdc, amount, to }, newAddress())).warnings.filter(
      // These two depend on what the other tests have committed.
      (warning) => !['small-crowd', 'few-commits-since'].includes(warning),
    )
  expect(await warnings(5n, used)).toEqual(['recipient-reused'])
  expect(await warnings(199_999_999n, newAddress())).toEqual(['amount-matches-commit'])
  expect(await warnings(5n, newAddress())).toEqual([])
})
