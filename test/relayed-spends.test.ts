import { parseEther, zeroHash } from 'viem'
import { beforeEach, expect, test } from 'vitest'
import { encodePrivateAddress } from '../src/protocol/address.ts'
import { createScanner } from '../src/sdk/account/scanner.ts'
import { availableOf } from '../src/sdk/actions/available.ts'
import { connect } from '../src/sdk/chain/connection.ts'
import { receiptOf } from '../src/sdk/chain/follow.ts'
import { runOperation, stopOperation } from '../src/sdk/operations/run.ts'
import { openLink, openSession, syncAccount } from '../src/sdk/operations/session.ts'
import { openRelayer } from '../src/sdk/service/relayer.ts'
import { memoryStore } from '../src/sdk/storage/store.ts'
import { faultyProxy, faultyService } from './support/faulty-proxy.ts'
import { changeSender, planClaim, plannedFee, planSpend, statusNow } from './support/plans.ts'
import { createWorld, FAST, failure, newAddress } from './support/world.ts'

const { chain, connection, deployment, usdc, url, newUser, held, services } = await createWorld({})
const { baseUrl } = deployment.relayerConfig
const middle = await faultyService(baseUrl)
const node = await faultyProxy(`${url}/rpc`)
const relayer = openRelayer(connection.network, middle.url)
const M = 1_000_000n

const plan = async ({ session }, kind, amount, to, gasDrop) =>
  planSpend(session, { kind, token: usdc, amount, to, quote: await relayer.quote(usdc, gasDrop) })
const relay = async ({ session }, operation, options) =>
  runOperation(session, await operation, 'relayer', { ...FAST, ...options })
const on = (route, answer) => {
  middle.fault = (path, forward, body) => (path.includes(route) ? answer(forward, body) : forward())
}
const refusal = (status, details, headers) =>
  Response.json({ error: true, message: 'Type your words here', details }, { status, headers })
beforeEach(() => {
  middle.fault = (_, forward) => forward()
  middle.paths = []
})

test('a reveal over two notes arrives exactly, with one gas drop, and the RPC node hears nothing of it', async () => {
  const user = await newUser(5n * M, 3n * M)
  const watched = await connect({ ...deployment, chainConfig: { ...deployment.chainConfig, rpcUrls: [node.url] } })
  const session = openSession(
    { ...services(), connection: watched, scanner: createScanner(watched.network, memoryStore()) },
    user.session.keys,
  )
  const to = newAddress()
  const reveal = await plan({ session }, 'reveal', 7n * M, to, parseEther('0.1'))
  const { fee, gasDropFee, relayer: payee } = reveal.quote
  expect([fee > 0n, gasDropFee, plannedFee(reveal)]).toEqual([true, M / 10n, fee + gasDropFee])
  const earned = await held(payee)
  node.calls = []
  await relay({ session }, reveal)

  expect([await held(to), await chain.getBalance({ address: to })]).toEqual([7n * M, parseEther('0.1')])
  expect([await user.balance(), (await held(payee)) - earned]).toEqual([M - plannedFee(reveal), plannedFee(reveal)])
  const { notes } = await syncAccount(session)
  const ours = notes.flatMap(({ leaf, nullifier, spend }) => [leaf, nullifier, BigInt(spend?.transaction ?? leaf)])
  const asked = JSON.stringify(node.calls).toLowerCase()
  expect([...ours, BigInt(to)].filter((value) => asked.includes(value.toString(16)))).toEqual([])
  // The check of the snapshot, which runs in the background, counts the factory's tokens by its nonce.
  const others = node.calls.filter(
    ({ params }) => params?.[0] !== deployment.contractAddresses.GHOST_ERC20_FACTORY_ADDRESS,
  )
  expect([...new Set(others.map(({ method }) => method))].sort()).toEqual([
    'eth_call',
    'eth_getBlockByNumber',
    'eth_getLogs',
  ])
  expect(middle.paths.join()).not.toMatch(/merkle-proof|indexer/)
})

test('a payment of the most, a gift and its claim need no wallet, and the history shows each fee', async () => {
  const [alice, bob] = [await newUser(10n * M), await newUser()]
  const gifting = await plan(alice, 'gift', M)
  await relay(alice, gifting)
  const view = await syncAccount(alice.session)
  const gift = await openLink(services(), view.activity[0].gift.entropy)
  const quote = await relayer.quote(usdc)
  expect(await failure(planClaim(gift, bob.session.keys, { ...quote, fee: M }))).toBe('INSUFFICIENT_BALANCE')
  await relay({ session: gift }, planClaim(gift, bob.session.keys, quote))

  const amount = availableOf({ view, operations: [] }, usdc, quote).amount
  const payment = { kind: 'pay', token: usdc, amount, to: encodePrivateAddress(bob.session.keys), quote }
  await expect(planSpend(alice.session, { ...payment, amount: amount + 1n })).rejects.toThrow('relayer’s fee')
  await relay(alice, planSpend(alice.session, payment))
  expect([await alice.balance(), await bob.balance()]).toEqual([0n, amount + M - quote.fee])
  expect((await syncAccount(alice.session)).activity.map(({ kind, amount, fee }) => [kind, amount, fee])).toEqual([
    ['sent', amount, quote.fee],
    ['gift', M, gifting.quote.fee],
    ['commit', 10n * M, 0n],
  ])
})

test.each([
  ['loses every reply', () => undefined],
  ['sends it, and says that it refused', () => refusal(400)],
])('a relayer that %s has paid once', async (_, answer) => {
  const user = await newUser(2n * M, 2n * M)
  const to = newAddress()
  on('submit', async (forward) => {
    await receiptOf(chain, (await (await forward()).json()).txHash)
    return answer()
  })
  await relay(user, plan(user, 'reveal', M, to))
  expect(await held(to)).toBe(M)
})

test('a relayer that says confirmed and sends nothing costs a wait until the deadline', async () => {
  const user = await newUser(2n * M)
  const reveal = await plan(user, 'reveal', M, newAddress())
  middle.fault = (path, forward) =>
    /submit|status/.test(path) ? { success: true, txHash: zeroHash, status: 'confirmed' } : forward()
  const running = failure(relay(user, reveal))
  await expect
    .poll(() => middle.paths.filter((path) => path.includes('status')).length, { timeout: 30_000 })
    .toBeGreaterThan(1)
  await chain.increaseTime({ seconds: 1300 })
  await chain.mine({ blocks: 1 })
  expect([await running, await user.balance()]).toEqual(['RELAY_FAILED', 2n * M])
  middle.fault = (_, forward) => forward()
  await relay(user, reveal)
  expect(await held(reveal.to)).toBe(M)
})

test.each(['the wallet', 'the relayer'])(
  'a withheld payment that moves to a wallet pays once when %s is first',
  async (first) => {
    const [user, payee] = [await newUser(3n * M, 3n * M), await newUser()]
    const payment = await plan(user, 'pay', M, encodePrivateAddress(payee.session.keys))
    const [withheld, quotedFee] = [[], payment.quote.fee]
    on('submit', (_, body) => withheld.push(body) && refusal(503))
    await expect(relay(user, payment)).rejects.toThrow(/^The relayer cannot serve requests right now\.$/)
    expect(await failure(user.run(payment))).toBe('INVALID_INPUT')
    await changeSender(user.session, payment, undefined)

    const release = async () =>
      (await fetch(`${baseUrl}/api/submit-reveal`, { method: 'POST', body: withheld[0] })).status
    if (first === 'the relayer') {
      expect(await release()).toBe(200)
      await expect.poll(payee.balance, { timeout: 30_000 }).toBe(M)
      await user.run(payment, { sendTransaction: expect.unreachable })
    } else {
      await user.run(payment)
      expect(await release()).toBe(400)
    }
    const fee = first === 'the relayer' ? quotedFee : 0n
    expect([await payee.balance(), await user.balance()]).toEqual([M, 5n * M - fee])
    expect((await statusNow(user.session, (await user.session.journal.list()).at(-1))).fee).toBe(fee)
  },
)

test('after giving up, a new plan to the same address takes the note that the relayer holds a proof for', async () => {
  const user = await newUser(2n * M, 9n * M)
  const to = newAddress()
  const first = await plan(user, 'reveal', 3n * M, to)
  on('submit', () => refusal(400))
  await failure(relay(user, first))
  await stopOperation(user.session, first)
  expect((await plan(user, 'reveal', M, to)).steps[0].inputs[0]).toBe(first.steps[0].inputs[0])
  expect((await plan(user, 'reveal', M, newAddress())).steps[0].inputs[0]).not.toBe(first.steps[0].inputs[0])
})

test('before any proving: a relayer short of coin says so, and an expired quote is renewed unless it rose', async () => {
  const user = await newUser(2n * M)
  const unproved = { session: { ...user.session, prover: { check: expect.unreachable, prove: expect.unreachable } } }
  const reveal = await plan(user, 'reveal', M, newAddress())
  reveal.quote.expiresAt = 0
  const address = reveal.quote.relayer
  await chain.setBalance({ address, value: 1n })
  await expect(relay(unproved, reveal)).rejects.toThrow('short of coin')
  await chain.setBalance({ address, value: parseEther('100') })

  const dearer = 3n * reveal.quote.fee
  on('fee', async (forward) => ({ ...(await (await forward()).json()), fee: String(dearer) }))
  expect(await failure(relay(unproved, reveal))).toBe('FEE_CHANGED')
  expect(await failure(changeSender(user.session, reveal, { ...reveal.quote, fee: M + 1n }))).toBe(
    'INSUFFICIENT_BALANCE',
  )
  await changeSender(user.session, reveal, { ...(await relayer.quote(usdc)), expiresAt: 0 })
  await relay(user, reveal)
  expect([await held(reveal.to), await user.balance()]).toEqual([M, M - dearer])
})

test.each([
  [400, 'INVALID_PARAMS', 1],
  [401, 'AUTH_REQUIRED', 1],
  [403, 'FORBIDDEN', 1],
  [404, 'NOT_FOUND', 1],
  [413, 'PAYLOAD_TOO_LARGE', 1],
  [429, 'RATE_LIMITED', 3],
  [500, 'SERVER_ERROR', 3],
  [502, 'BAD_GATEWAY', 3],
  [503, 'SERVICE_UNAVAILABLE', 3],
  [504, 'GATEWAY_TIMEOUT', 3],
])('%i is %s, asked %i times, and never in the relayer’s own words', async (status, code, times) => {
  on('info', () => refusal(status))
  await expect(relayer.info()).rejects.toMatchObject({
    code,
    retryable: times > 1,
    message: expect.not.stringContaining('words'),
  })
  expect(middle.paths.length).toBe(times)
})

test('an answer that does not fit the question is refused', async () => {
  const changed = (changes) => async (forward) => ({ ...(await (await forward()).json()), ...changes })
  for (const [route, answer, message] of [
    ['info', changed({ chain: { chainId: 1, time: 1 } }), 'another chain'],
    ['fee', changed({ relayer: usdc }), 'cannot be paid'],
    ['fee', changed({ fee: '-1' }), 'not a relayer’s'],
    ['fee', () => new Response('<html>'), 'not a relayer’s'],
    ['fee', () => new Response('0'.repeat(9_000_000)), 'far more'],
    ['fee', () => refusal(429, {}, { 'Retry-After': '50' }), 'too many requests'],
  ]) {
    on(route, answer)
    await expect(relayer.quote(usdc)).rejects.toThrow(message)
  }
})

test('the relayer refuses a token that no list names, so the client’s node need not be asked', async () => {
  const [user, token] = [await newUser(2n * M), newAddress()]
  await chain.setCode({ address: token, bytecode: await chain.getCode({ address: deployment.devnet.plainToken }) })
  await expect(relay(user, plan(user, 'reveal', M, token))).rejects.toThrow('This is a token’s contract')
  expect([await held(token), await user.balance()]).toEqual([0n, 2n * M])
  expect((await plan(user, 'reveal', M, newAddress())).steps).toHaveLength(1)
})
