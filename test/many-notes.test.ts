// Transfers from an account of many notes, with real proofs and the real relayer.
import { parseEther, zeroAddress } from 'viem'
import { afterEach, expect, test } from 'vitest'
import { memoryStore } from '../src/index.ts'
import { SpendManyVault } from '../src/sdk/generated/abis.ts'
import { faultyService } from './support/faulty-proxy.ts'
import { paidAccounts, UNIT } from './support/many-notes.ts'
import { createWorld, failure, newAddress } from './support/world.ts'

const world = await createWorld({})
const { chain, connection, deployment } = world
const { baseUrl } = deployment.relayerConfig
const [paid, middle, token] = [await paidAccounts(world), await faultyService(baseUrl), 'GHOST']
const units = (count) => Array(count).fill(UNIT)
const coinOf = (address) => chain.getBalance({ address })
const errorOf = (promise) => promise.then(expect.unreachable, (error) => error)
afterEach(() => {
  middle.fault = (_, forward) => forward()
  return chain.setAutomine(true)
})

/** What each of these transactions paid out in public, without fees. */
async function publicPayouts(transactions) {
  const events = (eventName) =>
    chain.getContractEvents({ abi: SpendManyVault, address: connection.network.vault, eventName, fromBlock: 0n })
  const fees = new Map((await events('NoteSpent')).map(({ args }) => [args.nullifier, args.fee]))
  return (await events('Revealed'))
    .filter(({ transactionHash, args }) => transactions.includes(transactionHash) && args.recipient !== zeroAddress)
    .map(({ args }) => [args.recipient, args.amount - fees.get(args.nullifier)])
}

/** Stops a transfer when this step begins. */
function stopAt(last) {
  const aborting = new AbortController()
  return { signal: aborting.signal, onProgress: ({ step }) => step === last && aborting.abort() }
}

/** Has the relayer keep and refuse each spend that pays an address. Returns a function that sends the first after all. */
function withholdDeliveries() {
  const kept = []
  middle.fault = (path, forward, body) =>
    path.includes('submit') && JSON.parse(body).spend.recipient !== zeroAddress
      ? kept.push(body) && new Response('', { status: 400 })
      : forward()
  return async () => (await fetch(`${baseUrl}/api/submit-reveal`, { method: 'POST', body: kept[0] })).status
}

test('Max of six notes and dust is one public amount and one row, and its origin can be proved', async () => {
  const { account, device, balance } = await paid(...units(6), 1n, 2n)
  const to = newAddress()
  const available = await account.available({ token })
  expect(available).toMatchObject({ notes: 6, steps: 2, dust: { notes: 2, amount: 3n }, wouldMergingHelp: true })
  const { amount, fee } = available
  expect([fee > 0n, amount + fee]).toEqual([true, 6n * UNIT])
  const plan = await account.plan({ kind: 'reveal', token, amount: 'max', to })
  expect(plan).toMatchObject({ amount, fee, steps: 2, merges: 1, dust: available.dust })
  expect(plan.privacy).toMatchObject({ rating: 'weak', warnings: expect.arrayContaining(['amount-matches-payment']) })
  const { transactions } = await plan.send()
  expect([await publicPayouts(transactions), await coinOf(to), await balance()]).toEqual([[[to, amount]], amount, 3n])

  const restored = await device()
  const [row, before] = await restored.history()
  expect([row, before.kind]).toMatchObject([
    { kind: 'reveal', amount, fee, counterparty: to, transactions },
    'received',
  ])
  const file = JSON.parse(await restored.disclose(row.id))
  const verify = (changes) => restored.ghostlight.verifyDisclosure(JSON.stringify({ ...file, ...changes }))
  const facts = await verify()
  expect([file.version, facts.spends.map(({ transaction }) => transaction)]).toEqual([3, transactions.toReversed()])
  expect([facts.sources.map(({ commit }) => commit.amount), facts.source.commit]).toEqual([units(6), undefined])
  for (const at of file.notes.keys())
    expect(await failure(verify({ notes: file.notes.toSpliced(at, 1) }))).toBe('INVALID_DISCLOSURE')
  expect(await failure(verify({ notes: [...file.notes, file.notes[1]] }))).toBe('INVALID_DISCLOSURE')
  // As the first release would write it, from the spend's first input or from a further one.
  for (const note of file.notes.slice(0, 2))
    await expect(verify({ version: 1, kind: 'spend', notes: [note] })).rejects.toThrow('a spend that took several')
})

test('one note that is enough needs only the small key, and a gift of several is one note', async () => {
  const { device } = await paid(...units(3))
  const [site, claimer] = [await faultyService(world.url), await paid()]
  const account = await device({ provingFiles: `${site.url}/zk/`, storage: memoryStore() })
  await account.pay({ token, amount: UNIT / 2n, to: claimer.account.address })
  expect(site.paths.toSorted()).toEqual(['/zk/spend.wasm', '/zk/spend.zkey'])
  site.fault = () => new Response('', { status: 404 })
  await expect(account.gift({ token, amount: 2n * UNIT })).rejects.toThrow(
    /404\. An amount that one of your notes covers/,
  )
  expect(await account.unfinished()).toEqual([])
  const fractions = []
  const onProgress = ({ stage, fraction }) => stage === 'loading-key' && fraction && fractions.push(fraction)
  const giver = await device({ storage: memoryStore() })
  const { link, transactions } = await giver.gift({ token, amount: 2n * UNIT }, { onProgress })
  expect([transactions.length, fractions[0] < 1, fractions.at(-1)]).toEqual([1, true, 1])
  const { amount, fee } = await claimer.account.claim({ link })
  expect([amount + fee, await claimer.balance()]).toEqual([2n * UNIT, UNIT / 2n + amount])
})

test('a payment that stops after its merge is finished by another device, and the payee gets one note', async () => {
  const [{ account, device, balance }, payee] = [await paid(...units(6)), await paid()]
  const request = { token, amount: 5n * UNIT, to: payee.account.address, reference: 'INV-9', idempotencyKey: 'ninth' }
  const { fee } = await account.plan({ kind: 'pay', ...request })
  expect(await errorOf(account.pay(request, stopAt(1)))).toMatchObject({
    code: 'CANCELLED',
    details: { delivered: 0n },
  })
  expect((await account.history())[0]).toMatchObject({ kind: 'sent', amount: 0n, fee: fee / 2n, merge: { notes: 4 } })
  const receipt = await (await device()).pay(request)
  expect(await account.pay(request)).toMatchObject({ resumed: true, fee: receipt.fee, transactions: { length: 2 } })
  expect([await balance(), await account.unfinished()]).toEqual([UNIT - receipt.fee, []])
  expect(await payee.account.history()).toMatchObject([{ amount: 5n * UNIT, reference: 'INV-9' }])
  expect(await payee.account.available({ token })).toMatchObject({ notes: 1 })
})

test('a withheld delivery and another device’s attempt share a note, although a better one has arrived since', async () => {
  const { account, device, receive } = await paid(UNIT, 3n * UNIT, 3n * UNIT)
  const request = { token, amount: 5n * UNIT, to: newAddress(), idempotencyKey: 'rent' }
  const release = withholdDeliveries()
  expect(await failure(account.reveal({ ...request, relayer: middle.url }))).toBe('INVALID_PARAMS')
  await receive(9n * UNIT)
  await (await device()).reveal(request)
  expect([await release(), await coinOf(request.to)]).toEqual([400, 5n * UNIT])
})

test('after giving up, a new plan to the same address cannot land beside the withheld one', async () => {
  const { account, receive } = await paid(2n * UNIT, 2n * UNIT)
  const request = { token, amount: 3n * UNIT, to: newAddress() }
  const release = withholdDeliveries()
  expect(await failure(account.reveal({ ...request, relayer: middle.url }))).toBe('INVALID_PARAMS')
  await account.giveUp((await account.unfinished())[0].id)
  await receive(3n * UNIT)
  await account.reveal({ ...request, amount: 2n * UNIT })
  expect([await release(), await coinOf(request.to)]).toEqual([400, 2n * UNIT])
})

test('a Max whose merge was withheld follows a new fee', async () => {
  const { account } = await paid(...units(5))
  const request = { kind: 'reveal', token, amount: 'max', to: newAddress(), relayer: middle.url }
  middle.fault = (path, forward) => (path.includes('submit') ? new Response('', { status: 400 }) : forward())
  expect(await failure(account.reveal(request))).toBe('INVALID_PARAMS')
  const fee = UNIT / 20n
  middle.fault = async (path, forward) =>
    path.includes('fee') ? { ...(await (await forward()).json()), fee: String(fee) } : forward()
  expect(await account.plan(request)).toMatchObject({ resumed: true, fee: 2n * fee, amount: 5n * UNIT - 2n * fee })
})

test('a merge that is repeated while its wallet’s transaction is pending sends no second one', async () => {
  const { account } = await paid(...units(2), UNIT / 2000n)
  const request = { token, wallet: await world.newWallet() }
  const aborting = new AbortController()
  await chain.setAutomine(false)
  const onProgress = ({ stage }) => stage === 'confirming' && aborting.abort()
  expect(await failure(account.merge(request, { signal: aborting.signal, onProgress }))).toBe('CANCELLED')
  const wallet = { ...request.wallet, sendTransaction: expect.unreachable }
  const mine = ({ stage }) => stage === 'confirming' && chain.setAutomine(true).then(() => chain.mine({ blocks: 1 }))
  // The third note is dust at the fees that were paid before.
  expect(await account.merge({ token, wallet }, { onProgress: mine })).toMatchObject({
    resumed: true,
    amount: 2n * UNIT,
  })
})

test('a merge shows its cost first, leaves dust and later notes alone, and goes on after a stop', async () => {
  const { account, receive, cli, balance } = await paid(...units(5), 1n)
  const { json, refusal } = cli()
  const shown = await refusal('merge GHOST')
  expect(shown).toMatch(
    /Merge +5 notes into one of 0\.49\d+ GHOST[\s\S]*Fee +0\.00\d+ GHOST[\s\S]*Dust[\s\S]*Add --yes/,
  )
  expect(await failure(account.merge({ token, maxFee: 1n }))).toBe('FEE_TOO_HIGH')
  expect(await failure(account.merge({ token }, stopAt(1)))).toBe('CANCELLED')
  expect(await account.unfinished()).toMatchObject([{ kind: 'pay', merge: { notes: 5 } }])
  const { amount, fee, transactions } = await account.merge({ token })
  expect([amount + fee, transactions.length, await balance()]).toEqual([5n * UNIT, 2, amount + 1n])
  expect((await json('history')).history[0]).toMatchObject({ merge: { notes: 5 }, fee: String(fee), transactions })
  expect(await errorOf(account.merge({ token }))).toMatchObject({ reason: 'NOTHING_TO_MERGE' })

  await receive(UNIT)
  const plan = await account.plan({ kind: 'merge', token, wallet: await world.newWallet() })
  await receive(parseEther('1'))
  expect(await plan.send()).toMatchObject({ amount: amount + UNIT, fee: 0n, merge: { notes: 2 } })
  expect(await account.available({ token })).toMatchObject({ notes: 2, wouldMergingHelp: false })
})
