import { expect, test } from 'vitest'
import { createGhostlight, generatePhrase, memoryStore } from '../src/index.ts'
import { createWorld, failure, newAddress } from './support/world.ts'

const { url, deployment, chain, newWallet, held } = await createWorld({ FEE_GAS: '0' })
const open = () => createGhostlight({ deployment: url, storage: memoryStore() })
const ghostlight = await open()
const [wallet, witness] = [await newWallet(), await newWallet()]
const [token, ONE, DAY] = ['gUSDC', 1_000_000n, 86_400]
const newAccount = () => ghostlight.openAccount(generatePhrase())
const now = async () => Number((await chain.getBlock({ blockTag: 'pending' })).timestamp)

async function wait(seconds) {
  await chain.increaseTime({ seconds })
  await chain.mine({ blocks: 1 })
}

function abortedAt(at, call) {
  const aborting = new AbortController()
  return failure(call({ signal: aborting.signal, onProgress: ({ stage }) => stage === at && aborting.abort() }))
}

test('a plan names what could lose the money, and a policy that could never pass is refused', async () => {
  const account = await newAccount()
  const plan = (policy) => account.policies.planCommit({ wallet, token, amount: ONE, policy })
  const warnings = async (policy) => (await plan(policy)).warnings.join('\n')
  const [soon, far] = [(await now()) + 30 * DAY, (await now()) + 800 * DAY]
  const contract = deployment.devnet.demoItems.art
  expect(await warnings({ kind: 'timelock', notBefore: soon })).not.toMatch(/year|destroyed/)
  expect(await warnings({ kind: 'timelock', notBefore: far })).toMatch(/more than a year.*in 2 years/)
  expect(await warnings({ kind: 'timelock', notAfter: soon })).toMatch(/in 30 days\) is destroyed/)
  expect(await warnings({ kind: 'custom', policyId: contract })).toMatch(/custom policy/)
  for (const policy of [
    undefined,
    { kind: 'timelock', notBefore: 1000 * soon },
    { kind: 'timelock', notBefore: new Date(1000 * soon) },
    { kind: 'witnesses', threshold: 2, witnesses: [newAddress()] },
    { kind: 'destinations', allowed: newAddress() },
    { kind: 'custom', policyId: newAddress() },
  ])
    expect(await failure(plan(policy))).toBe('INVALID_POLICY')
  const ignored = { wallet, token, amount: ONE, policy: { kind: 'timelock', notBefore: far } }
  expect(await failure(account.commit(ignored))).toBe('INVALID_INPUT')
  expect([await account.unfinished(), await account.history()]).toEqual([[], []])

  expect((await ghostlight.policies.listed()).map(({ address }) => address)).toContain(
    deployment.contractAddresses.TIMELOCK_EXPIRY_ADDRESS,
  )
  expect(await ghostlight.policies.test({ token, policyId: contract })).toBe('fails')
})

test('a time lock is listed apart, opens on time, and its keyed reveal is sent once from any device', async () => {
  const [phrase, to, notBefore] = [generatePhrase(), newAddress(), (await now()) + DAY]
  const account = await ghostlight.openAccount(phrase)
  await account.policies.commit({ wallet, token, amount: 5n * ONE, policy: { kind: 'timelock', notBefore } })
  const [note] = await account.policies.list()
  expect(note).toMatchObject({ amount: 5n * ONE, status: 'locked', opensAt: notBefore, received: false })
  expect(await account.balances()).toEqual([])
  const request = { note: note.id, amount: 2n * ONE, to, idempotencyKey: 'first' }
  expect(await failure(account.policies.reveal(request))).toBe('POLICY_REFUSED')
  expect(await failure(account.approvals.request(request))).toBe('INVALID_POLICY')

  await wait(DAY)
  const { fee, transactions } = await account.policies.reveal({ ...request, wallet })
  const elsewhere = await (await open()).openAccount(phrase)
  expect(await elsewhere.policies.reveal(request)).toMatchObject({ resumed: true, transactions })
  expect(await held(to)).toBe(2n * ONE)
  expect(await account.policies.list()).toMatchObject([{ amount: 3n * ONE - fee, status: 'held', received: false }])
  expect((await account.policies.get(note.id)).status).toBe('revealed')
})

test('a list of destinations refuses any other', async () => {
  const [account, to] = [await newAccount(), newAddress()]
  const policy = { kind: 'destinations', allowed: [to.toLowerCase()] }
  await account.policies.commit({ wallet, token, amount: ONE, policy })
  const [{ id: note }] = await account.policies.list()
  const plan = (to) => account.policies.planReveal({ note, amount: 'max', to, wallet })
  expect(await failure(plan(newAddress()))).toBe('POLICY_REFUSED')
  expect(await plan(to)).toMatchObject({ kind: 'reveal', amount: ONE, policy: { allowed: [to] } })
})

test('witnesses approve the link, and only then can the reveal be finished', async () => {
  const [account, to] = [await newAccount(), newAddress()]
  const policy = { kind: 'witnesses', threshold: 1, witnesses: [witness.account.address, newAddress()] }
  await account.policies.commit({ wallet, token, amount: 3n * ONE, policy })
  const [{ id: note }] = await account.policies.list()
  expect(await failure(account.policies.reveal({ note, amount: ONE, to, wallet }))).toBe('POLICY_REFUSED')
  await account.approvals.planRequest({ note, amount: ONE, to })
  expect(await account.unfinished()).toEqual([])

  const mistaken = await account.approvals.request({ note, amount: 2n * ONE, to: newAddress(), idempotencyKey: 'a' })
  await account.giveUp(mistaken.id)
  expect(await failure(account.approvals.finish({ id: mistaken.id, wallet }))).toBe('INVALID_INPUT')
  const reused = account.approvals.request({ note, amount: ONE, to, idempotencyKey: 'a' })
  await expect(reused).rejects.toMatchObject({ reason: 'KEY_REUSED' })

  const { id, link } = await account.approvals.request({ note, amount: ONE, to })
  expect(await account.approvals.request({ note, amount: ONE, to })).toMatchObject({ id, link })
  expect(await account.unfinished()).toMatchObject([{ id, policy: { kind: 'witnesses' } }])
  expect(await failure(account.approvals.finish({ id, wallet }))).toBe('POLICY_REFUSED')

  const { approvals } = await open()
  expect(await approvals.get(link)).toMatchObject({ status: 'waiting', amount: ONE, to, leavesRest: true })
  expect(await failure(approvals.approve({ link, wallet }))).toBe('WRONG_WALLET')
  await approvals.approve({ link, wallet: witness })
  expect(await account.approvals.list()).toMatchObject([
    { id, status: 'approved', approvedBy: [witness.account.address] },
  ])
  await account.approvals.finish({ id, wallet })
  expect(await held(to)).toBe(ONE)
  expect([await account.approvals.list(), (await approvals.get(link)).status]).toEqual([[], 'revealed'])
  expect(await failure(approvals.approve({ link: mistaken.link, wallet: witness }))).toBe('POLICY_REFUSED')
})

test('a commit for an heir is made once, although its policy holds the time', async () => {
  const phrase = generatePhrase()
  const account = await ghostlight.openAccount(phrase)
  const request = { wallet, token, amount: ONE, period: 30 * DAY }
  expect(await abortedAt('confirming', (options) => account.heirs.commit(request, options))).toBe('CANCELLED')
  await wait(600)
  const first = await account.heirs.commit(request)
  expect(first.resumed).toBe(true)

  const second = await account.heirs.commit({ ...request, idempotencyKey: 'will' })
  await wait(600)
  const elsewhere = await (await open()).openAccount(phrase)
  expect((await elsewhere.heirs.commit({ ...request, idempotencyKey: 'will' })).link).toBe(second.link)
  expect((await elsewhere.heirs.list()).map(({ link }) => link)).toEqual([first.link, second.link])
})

test('the owner checks in and takes some back, and the heir reveals the rest in time, with no account', async () => {
  const [account, back, to] = [await newAccount(), newAddress(), newAddress()]
  const { link } = await account.heirs.commit({ wallet, token, amount: 5n * ONE, period: 10 * DAY })
  const [{ id, opensAt }] = await account.heirs.list()
  await wait(5 * DAY)
  await ghostlight.heirs.checkIn({ wallet })
  await wait(6 * DAY)
  const heir = await (await open()).openLink(link)
  expect(heir).toMatchObject({ kind: 'inheritance', amount: 5n * ONE })
  expect(heir.opensAt).toBeGreaterThan(opensAt + 4 * DAY)
  expect(await failure(heir.reveal({ to, wallet: witness }))).toBe('POLICY_REFUSED')
  expect(await failure(account.heirs.takeBack({ id, wallet: witness }))).toBe('WRONG_WALLET')

  const request = { id, wallet, amount: ONE, to: back }
  expect((await account.heirs.planTakeBack(request)).steps).toBe(2)
  expect(await abortedAt('proving', (options) => account.heirs.takeBack(request, options))).toBe('CANCELLED')
  expect(await account.unfinished()).toMatchObject([{ kind: 'reveal', to: back, policy: { kind: 'switch' } }])
  // It lands, but its caller never hears so. The repetition must not take from the rest.
  expect(await abortedAt('confirming', (options) => account.heirs.takeBack(request, options))).toBe('CANCELLED')
  await expect.poll(() => held(back)).toBe(ONE)
  expect((await account.heirs.takeBack(request)).resumed).toBe(true)
  expect([await held(back), (await account.heirs.get(id)).amount]).toEqual([ONE, 4n * ONE])

  await wait(5 * DAY)
  await heir.reveal({ to, wallet: witness })
  expect([await held(to), await account.heirs.list()]).toEqual([4n * ONE, []])
  expect((await ghostlight.openLink(link)).amount).toBe(0n)
})
