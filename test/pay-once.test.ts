// The chain itself says how much of each request has arrived. Each test is a way in which a payee once got too much.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { parseEther } from 'viem'
import { afterEach, expect, test } from 'vitest'
import { createGhostlight, generatePhrase, memoryStore } from '../src/index.ts'
import { requestMark } from '../src/protocol/marks.ts'
import { encodePhrase } from '../src/protocol/phrase.ts'
import { NATIVE, plainTag } from '../src/sdk/config/deployment.ts'
import { noteFor } from '../src/sdk/operations/notes.ts'
import { stopOperation } from '../src/sdk/operations/run.ts'
import { syncAccount } from '../src/sdk/operations/session.ts'
import { cliWith } from './support/cli.ts'
import { faultyService, onSnapshot } from './support/faulty-proxy.ts'
import { nativeCommit, sendNotes } from './support/notes.ts'
import { planCommit } from './support/plans.ts'
import { eventually } from './support/relayer.ts'
import { createWorld, failure, newAddress, tempFolder } from './support/world.ts'

// Only where a spend takes one note does a transfer have parts. many-notes.test.ts has the cases with merges.
const { url, chain, deployment, newUser, held } = await createWorld({}, { oneNote: true })
const { baseUrl } = deployment.relayerConfig
const middle = await faultyService(baseUrl)
const [token, M] = ['gUSDC', 1_000_000n]
afterEach(() => {
  middle.fault = (_, forward) => forward()
  return chain.setAutomine(true)
})

/** An account with these notes. Each `device()` has its words and nothing else. */
async function owner(...notes) {
  const user = await newUser(...notes)
  const phrase = encodePhrase(user.session.keys.entropy)
  const device = async (options) =>
    (await createGhostlight({ deployment: url, storage: memoryStore(), ...options })).openAccount(phrase)
  function home() {
    const folder = tempFolder()
    return { folder, ...cliWith({ GHOSTLIGHT_HOME: folder, GHOSTLIGHT_DEPLOYMENT: url, GHOSTLIGHT_PHRASE: phrase }) }
  }
  return { ...user, device, home }
}
const newPayee = async () =>
  (await createGhostlight({ deployment: url, storage: memoryStore() })).openAccount(generatePhrase())
const errorOf = (promise) => promise.then(expect.unreachable, (error) => error)

/** Stops a transfer when its second part begins. */
function firstPartOnly() {
  const aborting = new AbortController()
  return { signal: aborting.signal, onProgress: ({ step }) => step === 1 && aborting.abort() }
}

/** Has the relayer keep each spend and refuse it. Returns a function that sends the first one after all. */
function withhold() {
  const kept = []
  middle.fault = (path, forward, body) =>
    path.includes('submit') ? kept.push(body) && new Response('', { status: 400 }) : forward()
  return async () => (await fetch(`${baseUrl}/api/submit-reveal`, { method: 'POST', body: kept[0] })).status
}

function csv(...rows) {
  const path = `${tempFolder()}/rows.csv`
  writeFileSync(path, `address,amount,token\n${rows.join('\n')}`)
  return `pay --csv ${path} --batch May --yes`
}
const statuses = ({ rows }) => rows.map(({ status }) => status)

test('a damaged journal stops a repeated reveal, is kept, and is replaced only after the recent transfers are shown', async () => {
  const { folder, crashAt, run, refusal, json } = (await owner(30n * M)).home()
  const to = newAddress()
  const reveal = `reveal 10 gUSDC --to ${to} --yes`
  await crashAt(/Waiting for the network/, reveal)
  await eventually(() => held(to)).toBe(10n * M)
  const journals = () => readdirSync(folder, { recursive: true }).filter((path) => path.includes('journal-v2'))
  const path = `${folder}/${journals()[0]}`
  const damaged = readFileSync(path).map((byte, at) => (at === 40 ? byte ^ 1 : byte))
  writeFileSync(path, damaged)

  const { error } = JSON.parse((await run(`${reveal} --json`)).stdout)
  expect(error).toMatchObject({ code: 'STORAGE_FAILED', reason: 'JOURNAL_DAMAGED' })
  expect(error.message).toContain('ghostlight unfinished --reset')
  expect(await refusal('unfinished --reset')).toMatch(new RegExp(`10 gUSDC .*${to}[\\s\\S]*Add --yes`))
  expect(readFileSync(path)).toEqual(damaged)
  expect(await json('unfinished --reset --yes')).toEqual({ unfinished: [] })
  expect(readFileSync(`${folder}/${journals().find((name) => name.includes('damaged'))}`)).toEqual(damaged)
  expect(await held(to)).toBe(10n * M)
})

test('a batch is paid once from two homes, again after a reorg, and goes on past a row that refuses coin', async () => {
  const user = await owner(9n * M)
  await user.run(planCommit(user.session, NATIVE, parseEther('1')))
  const [first, refuser, last] = [newAddress(), newAddress(), newAddress()]
  await chain.setCode({ address: refuser, bytecode: '0x60006000fd' })
  const command = csv([first, 1, token], [refuser, 0.5, 'GHOST'], [last, 2, token])
  const [home, otherHome] = [user.home(), user.home()]
  const before = await chain.snapshot()

  const { stdout, stderr, code } = await home.run(`${command} --json`)
  expect([code, statuses(JSON.parse(stdout))]).toEqual([1, ['paid', 'failed', 'paid']])
  expect(stderr).toMatch(/Line 3: .*does not accept the native coin.*So far, 0 of 0.5 GHOST[\s\S]*Paid so far: 2 of 3/)
  expect(statuses(await otherHome.json(`${command} --dry-run`))).toEqual(['paid-before', 'open', 'paid-before'])

  await chain.revert({ id: before })
  await chain.setCode({ address: refuser, bytecode: '0x' })
  // The relayer may send the undone rows again by itself. Either way each is paid once.
  await home.json(command)
  expect(statuses(await otherHome.json(command))).toEqual(Array(3).fill('paid-before'))
  expect([await held(first), await chain.getBalance({ address: refuser }), await held(last)]).toEqual([
    M,
    parseEther('0.5'),
    2n * M,
  ])
})

test('a batch that is short of money says what has arrived, and one with an edited row warns of it', async () => {
  const user = await owner(6n * M, 5n * M)
  const [here, to] = [await user.device(), newAddress()]
  const batchOf = (amount) => here.planBatch({ file: `address,amount\n${to},${amount}`, token, batch: 'June' })
  expect(await failure((await batchOf(10)).send(firstPartOnly()))).toBe('CANCELLED')
  await (await user.device()).reveal({ token, amount: 4n * M, to: newAddress() })
  await expect(batchOf(10)).rejects.toThrow(/Line 2: 5\.99\d+ gUSDC of 10 gUSDC has arrived\.\n.*Nothing more was paid/)
  await expect(batchOf(9)).rejects.toThrow(/row has changed.*So far, 5\.99\d+ of 10 gUSDC has arrived/)

  await here.commit({ wallet: user.wallet, token, amount: 20n * M })
  await (await batchOf(10)).send()
  expect(await held(to)).toBe(10n * M)
  expect((await batchOf(10.5)).warnings.join()).toContain('already paid another amount')
})

test('a batch’s dry run counts each row’s notes and fees, and refuses a row that needs too many', async () => {
  const user = await owner()
  await sendNotes(user, 'self', Array(34).fill(10n ** 17n))
  const { json, refusal } = user.home()
  const feeFor = async (amount) =>
    BigInt((await json(`${csv([newAddress(), amount, 'GHOST'])} --dry-run`)).totals[0].fee)
  expect((await feeFor(0.25)) > 2n * (await feeFor(0.05))).toBe(true)
  expect(await refusal(csv([newAddress(), 3.3, 'GHOST']))).toContain(
    'Line 2: Here a transfer with a key takes only notes of at least 1/32',
  )
})

test('a transfer that lost a note says what has arrived, and sends only the rest, also after giving up', async () => {
  const user = await owner(6n * M, 5n * M)
  const [here, there, to] = [await user.device(), await user.device(), newAddress()]
  const request = { token, amount: 10n * M, to }
  const stopped = await errorOf(here.reveal(request, firstPartOnly()))
  const delivered = await held(to)
  expect(stopped).toMatchObject({ code: 'CANCELLED', details: { delivered, missing: 10n * M - delivered } })
  await there.reveal({ token, amount: 4n * M, to: newAddress() })

  const short = await errorOf(here.reveal(request))
  expect([short.code, short.message]).toEqual([
    'INSUFFICIENT_BALANCE',
    expect.stringMatching(/So far, 5\.99\d+ of 10 gUSDC has arrived\.$/),
  ])
  const [{ id, ...transfer }] = await here.unfinished()
  expect(transfer).toMatchObject({ amount: 10n * M, delivered })
  await here.giveUp(id)
  await there.commit({ wallet: user.wallet, token, amount: 20n * M })
  expect(await here.reveal(request)).toMatchObject({ resumed: true, delivered: 10n * M })
  expect(await held(to)).toBe(10n * M)
  expect((await (await user.device()).history())[0]).toMatchObject({ amount: 10n * M, transactions: { length: 2 } })
})

test('a commit that a reorg put back in the mempool is made once when it is repeated', async () => {
  const user = await owner()
  const account = await user.device()
  const request = { wallet: user.wallet, token: 'GHOST', amount: 7n }
  const before = await chain.snapshot()
  const { transactions } = await account.commit(request)
  const raw = await chain.request({ method: 'eth_getRawTransactionByHash', params: transactions })
  await chain.revert({ id: before })
  await chain.setAutomine(false)
  await chain.sendRawTransaction({ serializedTransaction: raw })
  expect(await account.unfinished()).toMatchObject([{ kind: 'commit', delivered: 0n }])
  const plan = await account.plan({ kind: 'commit', ...request })
  await chain.setAutomine(true)
  await chain.mine({ blocks: 1 })
  expect([(await plan.send()).resumed, await user.balance(NATIVE)]).toEqual([true, 7n])
})

test('a keyed commit is made once from any device, also after a stranger has copied its leaf', async () => {
  const [user, thief] = [await owner(), await newUser()]
  const request = { wallet: user.wallet, token: 'GHOST', amount: 7n, idempotencyKey: 'savings' }
  const { steps } = await planCommit(user.session, NATIVE, 7n, { idempotencyKey: 'savings' })
  await thief.wallet.mined(nativeCommit(thief.session, { ...steps[0].note, memo: '0x' }))
  expect((await (await user.device()).commit(request)).resumed).toBe(false)
  const again = await user.device()
  expect(await again.commit(request)).toMatchObject({ resumed: true, delivered: 7n })
  expect(await errorOf(again.commit({ ...request, amount: 14n }))).toMatchObject({ reason: 'KEY_REUSED' })
  expect(await user.balance(NATIVE)).toBe(7n)
})

test('a reveal that was refused with its gas drop is repeated without one', async () => {
  const account = await (await owner(20n * M)).device()
  const request = { token, amount: 10n * M, to: newAddress(), relayer: middle.url }
  withhold()
  expect(await failure(account.reveal({ ...request, gasDrop: parseEther('0.1') }))).toBe('INVALID_PARAMS')
  middle.fault = (_, forward) => forward()
  expect((await account.reveal(request)).resumed).toBe(true)
  expect([await held(request.to), await chain.getBalance({ address: request.to })]).toEqual([10n * M, 0n])
})

test('a withheld proof and another device’s attempt share a note, although a better one has arrived since', async () => {
  const user = await owner(9n * M)
  const request = { token, amount: 4n * M, to: newAddress(), idempotencyKey: 'rent/2027-01' }
  const release = withhold()
  expect(await failure((await user.device()).reveal({ ...request, relayer: middle.url }))).toBe('INVALID_PARAMS')
  const [payer, other] = [await (await owner(6n * M)).device(), await user.device()]
  await payer.pay({ token, amount: 5n * M, to: other.address })
  await other.reveal(request)
  expect([await release(), await held(request.to)]).toEqual([400, 4n * M])

  const later = await user.device()
  expect(await later.reveal(request)).toMatchObject({ resumed: true, transactions: { length: 1 } })
  for (const change of [{ to: newAddress() }, { amount: 3n * M }, { token: 'GHOST' }])
    expect(await errorOf(later.reveal({ ...request, ...change }))).toMatchObject({ reason: 'KEY_REUSED' })
  expect(await errorOf(later.pay({ ...request, to: payer.address }))).toMatchObject({ reason: 'KEY_REUSED' })
  await later.reveal({ ...request, amount: 5n * M })
  expect(await held(request.to)).toBe(5n * M)
})

/** A reveal of 10 whose proof the relayer keeps. */
async function withheld(...notes) {
  const user = await owner(...notes)
  const [account, release] = [await user.device(), withhold()]
  const request = { kind: 'reveal', token, amount: 10n * M, to: newAddress() }
  expect(await failure(account.reveal({ ...request, relayer: middle.url }))).toBe('INVALID_PARAMS')
  const [transfer] = await account.unfinished()
  return { user, account, request, release, transfer }
}

test.each([
  [10n, 'no failure'],
  [9n, 'NOTE_UNAVAILABLE'],
])('a given-up reveal of 10 that lands while %s is sent is all that arrives', async (amount, outcome) => {
  const { account, request, release, transfer } = await withheld(30n * M)
  await account.giveUp(transfer.id)
  const plan = await account.plan({ ...request, amount: amount * M })
  await release()
  await eventually(() => held(request.to)).toBe(10n * M)
  expect([await failure(plan.send()), await held(request.to)]).toEqual([outcome, 10n * M])
})

test('a given-up reveal that landed, and whose outcome nobody awaited, is not sent again until it is shown', async () => {
  const user = await owner(30n * M)
  const to = newAddress()
  const first = await user.plan('reveal', 10n * M, to)
  const sendTransaction = (call) => user.wallet.mined(call).then(() => Promise.reject(new Error('crash')))
  expect(await failure(user.run(first, { sendTransaction }))).toBe('UNKNOWN')
  await stopOperation(user.session, first)
  await user.run(user.plan('reveal', 10n * M, to))
  expect(await held(to)).toBe(10n * M)
  await user.run(user.plan('reveal', 10n * M, to))
  expect(await held(to)).toBe(20n * M)
})

test('a transfer that is repeated with its own id as the key keeps its note', async () => {
  const { user, account, request, transfer } = await withheld(30n * M, 11n * M)
  const keyed = { ...request, idempotencyKey: transfer.idempotencyKey }
  expect(await errorOf(account.plan({ ...keyed, to: newAddress() }))).toMatchObject({ reason: 'KEY_REUSED' })
  const { resumed, fee } = await account.reveal(keyed)
  expect([resumed, await held(request.to)]).toEqual([true, 10n * M])
  const { notes } = await syncAccount(user.session)
  expect(notes.filter(({ spend }) => !spend).map(({ value }) => value)).toEqual([30n * M, M - fee])
})

test('a transfer that another device finished with other notes no longer holds its own', async () => {
  const { user, account, request, transfer } = await withheld(30n * M, 11n * M)
  await (await user.device()).reveal({ ...request, idempotencyKey: transfer.idempotencyKey })
  expect((await account.plan({ ...request, amount: 25n * M, to: newAddress() })).steps).toBe(2)
})

test('a repeat cannot drop a payment’s key, nor drop or change its reference', async () => {
  const account = await (await owner(6n * M, 6n * M, 6n * M, 6n * M)).device()
  const payee = await newPayee()
  const request = { token, to: payee.address, amount: 10n * M }
  const keyed = { ...request, reference: 'INV-7', idempotencyKey: 'seventh' }
  expect(await failure(account.pay(keyed, firstPartOnly()))).toBe('CANCELLED')
  await expect(account.pay(request)).rejects.toThrow('has the reference “INV-7”')
  await expect(account.pay({ ...request, reference: 'INV-7' })).rejects.toThrow('has the key “seventh”')
  await account.giveUp((await account.unfinished())[0].id)
  await expect(account.pay(request)).rejects.toThrow('that you gave up, has the reference “INV-7”')
  await account.pay(keyed)
  for (const reference of ['INV-8', undefined])
    expect(await errorOf(account.pay({ ...keyed, reference }))).toMatchObject({ reason: 'KEY_REUSED' })
  expect((await payee.balances())[0].amount).toBe(10n * M)
})

test('after a wallet refused, max follows a new fee, and a given-up reveal can get a gas drop', async () => {
  const user = await owner(30n * M)
  const account = await user.device()
  const wallet = { ...user.wallet, sendTransaction: () => Promise.reject({ code: 4001 }) }
  const keyed = { token, amount: 10n * M, to: newAddress(), idempotencyKey: 'with coin' }
  expect(await failure(account.reveal({ ...keyed, wallet }))).toBe('WALLET_REFUSED')
  await account.giveUp((await account.unfinished())[0].id)
  await account.reveal({ ...keyed, gasDrop: parseEther('0.01') })
  expect(await chain.getBalance({ address: keyed.to })).toBe(parseEther('0.01'))

  const all = { token, amount: 'max', to: newAddress() }
  expect(await failure(account.reveal({ ...all, wallet }))).toBe('WALLET_REFUSED')
  const { amount } = await account.reveal(all)
  expect([await held(all.to), await user.balance()]).toEqual([amount, 0n])
})

test('neither a snapshot’s false fee nor a note that carries a request’s mark changes what counts as paid', async () => {
  const user = await owner(9n * M)
  const request = { kind: 'reveal', token, amount: 4n * M, to: newAddress(), idempotencyKey: 'once' }
  const blinding = BigInt(`0x474c02${requestMark(user.session.keys.viewKey, 'once').slice(2)}${'1'.repeat(32)}`)
  const stranger = await newUser()
  const account = await user.device()
  const note = await noteFor(stranger.session, account.address, {
    value: 5n,
    tag: plainTag(deployment, NATIVE),
    blinding,
  })
  await stranger.wallet.mined(nativeCommit(stranger.session, note))
  await account.reveal(request)

  const head = Number(await chain.getBlockNumber())
  await eventually(async () => (await (await fetch(`${baseUrl}/api/snapshot`)).json()).block).toBe(head)
  middle.fault = onSnapshot((events) =>
    events.map((event) => (event.kind === 'spend' ? { ...event, fee: event.amount / 2n } : event)),
  )
  const lied = { ...deployment, relayerConfig: { ...deployment.relayerConfig, baseUrl: middle.url } }
  const misled = await user.device({ deployment: lied })
  expect(await misled.plan(request)).toMatchObject({ steps: 0, delivered: 4n * M })
  expect(middle.paths.some((path) => path.startsWith('/api/snapshot/'))).toBe(true)
})

test('a payment of several parts is one row and one receipt on both sides, with or without a reference', async () => {
  const user = await owner(2n * M, 2n * M, 3n * M, 3n * M)
  const [payee, payer] = [await newPayee(), await user.device()]
  const request = { token, to: payee.address, wallet: user.wallet }
  await expect(payer.pay({ ...request, amount: M, reference: 'INV-2027-0001' })).rejects.toThrow('at most 12 bytes')
  await payer.pay({ ...request, amount: 6n * M, reference: ' INV-2027-01 ' })
  // The second device takes the mark of the part that has landed.
  const keyed = { ...request, amount: 3n * M, idempotencyKey: 'no reference' }
  expect(await failure(payer.pay(keyed, firstPartOnly()))).toBe('CANCELLED')
  expect((await (await user.device()).pay(keyed)).transactions).toHaveLength(2)

  const ghostlight = await createGhostlight({ deployment: url, storage: memoryStore() })
  for (const account of [await user.device(), payee]) {
    const rows = (await account.history()).filter(({ kind }) => kind !== 'commit')
    expect(rows.map(({ amount, reference, transactions }) => [amount, reference, transactions.length])).toEqual([
      [3n * M, undefined, 2],
      [6n * M, 'INV-2027-01', 2],
    ])
    const file = JSON.parse(await account.disclose(rows[1].id))
    expect(await ghostlight.verifyDisclosure(JSON.stringify(file))).toMatchObject({
      amount: 6n * M,
      parts: { length: 2 },
    })
    const doubled = JSON.stringify({ ...file, parts: [...file.parts, file.parts[0]] })
    await expect(ghostlight.verifyDisclosure(doubled)).rejects.toThrow('counts one part twice')
  }
})

test('the command line takes max, --key and --reference', async () => {
  const user = await owner(5n * M)
  const [payee, { json, run, refusal }] = [await newPayee(), user.home()]
  const pay = `pay 2 gUSDC --to ${payee.address} --key invoice-7 --reference INV-7 --yes`
  expect(await json(pay)).toMatchObject({ resumed: false, idempotencyKey: 'invoice-7', reference: 'INV-7' })
  expect(await user.home().json(pay)).toMatchObject({ resumed: true })
  expect((await run('history --csv')).stdout).toContain('"INV-7"')
  const to = newAddress()
  expect(await refusal(`reveal max gUSDC --to ${to} --key all --yes`)).toContain('needs an exact amount')
  const { amount } = await json(`reveal MAX gUSDC --to ${to} --yes`)
  expect([await held(to), await user.balance(), (await payee.balances())[0].amount]).toEqual([
    BigInt(amount),
    0n,
    2n * M,
  ])
})
