import { readFileSync } from 'node:fs'
import { encodeFunctionData, parseAbi, walletActions, zeroAddress } from 'viem'
import { generatePrivateKey, privateKeyToAccount } from 'viem/accounts'
import { expect, test, vi } from 'vitest'
import { encodePrivateAddress } from '../src/protocol/address.ts'
import { wordHex } from '../src/protocol/bytes.ts'
import { createScanner } from '../src/sdk/account/scanner.ts'
import { parseShowLink, showLink } from '../src/sdk/actions/links.ts'
import { createGate } from '../src/sdk/actions/pass-gate.ts'
import { parsePresentation, presentationMessage, showPass } from '../src/sdk/actions/pass-presentation.ts'
import { vaultConnection } from '../src/sdk/chain/connection.ts'
import { receiptOf } from '../src/sdk/chain/follow.ts'
import { findItem, itemLabel, itemOf } from '../src/sdk/contracts/items.ts'
import { passLabel, passOf, revokeClass } from '../src/sdk/contracts/passes.ts'
import { ticketLabel, ticketOf } from '../src/sdk/contracts/tickets.ts'
import { revertOf } from '../src/sdk/core/errors.ts'
import { AccessProofVerifier, AccessTickets, GhostVault, PersistentKeyVault } from '../src/sdk/generated/abis.ts'
import { LINK } from '../src/sdk/operations/notes.ts'
import { runOperation } from '../src/sdk/operations/run.ts'
import { openLink, openSession, syncAccount } from '../src/sdk/operations/session.ts'
import { spendData } from '../src/sdk/operations/spend.ts'
import { memoryStore } from '../src/sdk/storage/store.ts'
import { faultyProxy, onLogs } from './support/faulty-proxy.ts'
import { planIssue, planNoteReveal, proveStep, statusNow } from './support/plans.ts'
import { createWorld, FAST, failure, newAddress } from './support/world.ts'

const { chain, connection, deployment, url, usdc, newUser, services } = await createWorld()
const { contractAddresses } = deployment
const { art, badges } = deployment.devnet.demoItems
const node = await faultyProxy(`${url}/rpc`)
const ITEMS = parseAbi([
  'function mint(address)',
  'function mint(address, uint256, uint256)',
  'function ownerOf(uint256) view returns (address)',
  'function balanceOf(address, uint256) view returns (uint256)',
])
const SITE = 'https://club.example'

function vaultServices(kind) {
  const side = vaultConnection(connection, kind)
  return { ...services(), connection: side, scanner: createScanner(side.network, memoryStore()) }
}
/** Each is as after a restore: nothing is cached. */
const on = (kind, { session }) => openSession(vaultServices(kind), session.keys)
const addressOf = ({ session }) => encodePrivateAddress(session.keys)
async function issue(kind, user, label, holders) {
  const session = on(kind, user)
  const operation = await planIssue(session, label, holders)
  await runOperation(session, operation, user.wallet, FAST)
  return operation
}
async function reveal(session, wallet, to) {
  const { leaf } = (await syncAccount(session)).notes.find(({ spend }) => !spend)
  await runOperation(session, await planNoteReveal(session, { leaf, to }), wallet, FAST)
}

const revealData = ({ proof: { a, b, c }, publicInputs }, { authority, data }, to) =>
  encodeFunctionData({ abi: GhostVault, functionName: 'reveal', args: [a, b, c, publicInputs, authority, to, data] })

// First, while both trees are empty: the same leaf in each then gives the same root.
test('no proof made for one vault works in another, even for the same leaf under the same root', async () => {
  const user = await newUser()
  const label = ticketLabel(deployment, { issuer: user.wallet.account.address, name: 'Twin' })
  const operation = await issue('applications', user, label, [undefined])
  const { commitment, memo, leaf } = operation.steps[0].note
  await chain.setBalance({ address: label.authority, value: 10n ** 18n })
  await chain.impersonateAccount({ address: label.authority })
  const grant = { abi: PersistentKeyVault, functionName: 'grant', args: [label.dataHash, wordHex(commitment), memo] }
  await receiptOf(
    chain,
    await chain.extend(walletActions).writeContract({
      ...grant,
      address: contractAddresses.PERSISTENT_KEY_VAULT_ADDRESS,
      account: label.authority,
      chain: null,
    }),
  )

  const session = on('applications', user)
  const planned = await planNoteReveal(session, { leaf, to: newAddress() })
  const ticket = await proveStep(session, planned, planned.steps[0], async () => 0n)
  const gate = createGate(connection, SITE)
  const text = await showPass(on('passes', user), { pass: label, challenge: gate.challenge(), returnTo: SITE })
  const showing = parsePresentation(text)
  expect([showing.publicInputs[0], showing.publicInputs[5]]).toEqual([ticket.publicInputs[0], ticket.publicInputs[5]])

  const outcome = (to, data) => chain.call({ to, data }).then(() => 'accepted', revertOf)
  const asTicket = (proved) => outcome(contractAddresses.GHOST_VAULT_ADDRESS, revealData(proved, label, planned.to))
  const asMoney = (proved) =>
    outcome(connection.network.vault, spendData({ ...proved, spend: { ...ticket.spend, token: usdc } }))
  expect(await Promise.all([asTicket(ticket), asTicket(showing), asMoney(ticket), asMoney(showing)])).toEqual([
    'accepted',
    'ScopeMismatch',
    'UnknownRoot',
    'UnknownRoot',
  ])
  expect(await asTicket({ ...showing, publicInputs: ticket.publicInputs })).toBe('InvalidProof')
  const { a, b, c } = ticket.proof
  const asPass = { ...showing, issuer: label.authority, dataHash: label.dataHash, audience: wordHex(0n) }
  const verifier = {
    abi: AccessProofVerifier,
    address: contractAddresses.ACCESS_PROOF_VERIFIER_ADDRESS,
    functionName: 'verifyAccess',
  }
  expect(await chain.readContract({ ...verifier, args: [a, b, c, ticket.publicInputs, asPass] })).toBe(false)
  await gate.check(text, label)
})

test('a unique item goes to a private address, and survives a recipient that cannot hold it', async () => {
  const [alice, bob] = [await newUser(), await newUser()]
  const { address } = alice.wallet.account
  await alice.wallet.mined({ to: art, data: encodeFunctionData({ abi: ITEMS, functionName: 'mint', args: [address] }) })
  const wanted = { collection: art, id: 1n, amount: 1n }
  await expect(findItem(connection, newAddress(), wanted)).rejects.toThrow('does not hold')
  await expect(findItem(connection, address, { ...wanted, id: 9n })).rejects.toThrow('does not hold')
  for (const collection of [usdc, newAddress()])
    await expect(findItem(connection, address, { ...wanted, collection })).rejects.toThrow('no ERC-721')
  await issue('applications', alice, itemLabel(deployment, await findItem(connection, address, wanted)), [
    addressOf(bob),
  ])

  const session = on('applications', bob)
  expect((await syncAccount(session)).notes.map(({ label }) => itemOf(deployment, label))).toEqual([
    { ...wanted, standard: 721 },
  ])
  const cannotHold = newAddress()
  await chain.setCode({ address: cannotHold, bytecode: '0x60006000fd' })
  expect(await failure(reveal(on('applications', bob), bob.wallet, cannotHold))).toBe('TRANSACTION_REVERTED')
  const to = newAddress()
  await reveal(session, bob.wallet, to)
  expect(await chain.readContract({ abi: ITEMS, address: art, functionName: 'ownerOf', args: [1n] })).toBe(to)
})

test('badges go to a link, which their sender finds again from the chain', async () => {
  const [alice, bob] = [await newUser(), await newUser()]
  const { address } = alice.wallet.account
  await alice.wallet.mined({
    to: badges,
    data: encodeFunctionData({ abi: ITEMS, functionName: 'mint', args: [address, 2n ** 255n, 5n] }),
  })
  await issue(
    'applications',
    alice,
    itemLabel(deployment, await findItem(connection, address, { collection: badges, id: 2n ** 255n, amount: 3n })),
    [LINK],
  )
  const link = async () => (await syncAccount(on('applications', alice))).issuedNotes[0].link
  const to = newAddress()
  await reveal(await openLink(vaultServices('applications'), (await link()).entropy), bob.wallet, to)
  expect([
    await chain.readContract({ abi: ITEMS, address: badges, functionName: 'balanceOf', args: [to, 2n ** 255n] }),
    (await link()).left,
  ]).toEqual([3n, 0n])
})

test('tickets come only from their issuer, admit once, and a node cannot change what one says', async () => {
  const [issuer, guest] = [await newUser(), await newUser()]
  const title = { issuer: issuer.wallet.account.address, name: 'Gala' }
  const label = ticketLabel(deployment, title)
  await expect(issue('applications', guest, label, [undefined])).rejects.toThrow('Only their issuer')
  await issue('applications', issuer, label, [addressOf(guest), LINK, undefined])
  const [session, to] = [on('applications', guest), newAddress()]
  await reveal(session, guest.wallet, to)
  const { notes, classes } = await syncAccount(session)
  expect([ticketOf(deployment, notes[0].label), classes.at(-1)]).toMatchObject([title, { notes: 3, recipients: [to] }])
  expect(await failure(planNoteReveal(session, { leaf: notes[0].leaf, to: newAddress() }))).toBe('NOTE_UNAVAILABLE')
  expect((await statusNow(session, await planNoteReveal(session, { leaf: notes[0].leaf, to }))).isDone).toBe(true)
  expect(
    await chain.readContract({
      abi: AccessTickets,
      address: label.authority,
      functionName: 'admissions',
      args: [label.dataHash, to],
    }),
  ).toBe(1n)

  const lying = {
    ...session.connection.network,
    deployment: { ...deployment, chainConfig: { ...deployment.chainConfig, rpcUrls: [node.url] } },
  }
  const hasName = ({ data }) => data.includes('47616c61')
  for (const change of [
    (logs) => logs.filter((log) => !hasName(log)),
    (logs) => logs.map((log) => ({ ...log, data: log.data.replace('47616c61', '47616c65') })),
  ]) {
    node.fault = onLogs(change)
    expect(await failure(createScanner(lying, memoryStore()).pool())).toBe('SYNC_MISMATCH')
  }
})

test('a pass is shown again and again, unlinked, and never replayed, relayed or used once revoked', async () => {
  const [issuer, holder, stranger] = [await newUser(), await newUser(), await newUser()]
  const pass = passLabel({ issuer: issuer.wallet.account.address, name: 'Members' })
  expect(await failure(issue('passes', stranger, pass, [undefined]))).toBe('WRONG_WALLET')
  await issue('passes', issuer, pass, [addressOf(holder), undefined])
  const session = on('passes', holder)
  expect(passOf((await syncAccount(session)).notes[0].label).name).toBe('Members')
  const gate = createGate(connection, `${SITE}/`)
  const request = (changes) =>
    parseShowLink(
      showLink(url, session.connection.network, {
        pass,
        challenge: gate.challenge(),
        returnTo: `${SITE}/in?a=1&b`,
        ...changes,
      }),
      session.connection.network,
    )
  expect(await failure(showPass(on('passes', stranger), request()))).toBe('NOTE_UNAVAILABLE')
  for (const returnTo of ['http://club.example', 'javascript:alert(1)'])
    expect(() => request({ returnTo })).toThrow('HTTPS')

  // A site that repeats its challenge still sees nothing twice but the root and the class.
  const asked = request()
  const [first, second] = [await showPass(session, asked), await showPass(session, asked)]
  const values = (text) => new Set(text.match(/"(0x\w+|\d{9,})"/g).map((value) => JSON.parse(value)))
  const { publicInputs } = parsePresentation(first)
  expect([...values(first)].filter((value) => values(second).has(value))).toEqual([
    String(publicInputs[0]),
    String(publicInputs[5]),
    asked.challenge,
  ])

  expect((await Promise.all([first, first].map((text) => failure(gate.check(text, pass))))).sort()).toEqual([
    'ACCESS_DENIED',
    'no failure',
  ])
  await expect(
    gate.check(first.replace(asked.challenge, `0x${asked.challenge.slice(2).toUpperCase()}`), pass),
  ).rejects.toThrow('used already')
  await expect(createGate(connection, SITE).check(second, pass)).rejects.toThrow('not given here')

  // Another site passes our challenge on, and then signs the answer for us with a key of its own.
  const thief = privateKeyToAccount(generatePrivateKey())
  const stolen = JSON.parse(await showPass(session, request({ returnTo: 'https://thief.example' })))
  const signature = await thief.signMessage({ message: presentationMessage(SITE, stolen.challenge) })
  await expect(gate.check(JSON.stringify({ ...stolen, presenter: thief.address, signature }), pass)).rejects.toThrow(
    'not a valid pass',
  )
  await expect(
    gate.check(JSON.stringify({ ...stolen, challenge: gate.challenge(), presenter: zeroAddress }), pass),
  ).rejects.toThrow('not signed')

  const held = await showPass(session, request())
  const clock = vi.spyOn(Date, 'now').mockReturnValue(Date.now() + 601_000)
  await expect(gate.check(held, pass)).rejects.toThrow('too late')
  clock.mockRestore()
  await revokeClass(connection, issuer.wallet, pass, FAST)
  await expect(gate.check(held, pass)).rejects.toThrow('revoked')
  await expect(showPass(session, request())).rejects.toThrow('revoked')
})

test('a gate remembers only valid presentations, and stays open when its memory is full', async () => {
  const holder = await newUser()
  const pass = passLabel({ issuer: holder.wallet.account.address, name: 'Members' })
  await issue('passes', holder, pass, [undefined])
  const gate = createGate(connection, SITE, 2)
  const session = on('passes', holder)
  const present = () => showPass(session, { pass, challenge: gate.challenge(), returnTo: SITE })
  const first = await present()

  const stranger = privateKeyToAccount(generatePrivateKey())
  const victim = JSON.parse(first)
  for (const challenge of [victim.challenge, ...Array.from({ length: 5 }, gate.challenge)]) {
    const signature = await stranger.signMessage({ message: presentationMessage(SITE, challenge) })
    const junk = (changes) => gate.check(JSON.stringify({ ...victim, challenge, signature, ...changes }), pass)
    await expect(junk({})).rejects.toThrow('not signed')
    await expect(junk({ presenter: stranger.address })).rejects.toThrow('not a valid pass')
  }
  const racing = await Promise.all(Array.from({ length: 8 }, () => failure(gate.check(first, pass))))
  expect(racing.sort()).toEqual([...Array(7).fill('ACCESS_DENIED'), 'no failure'])

  // One holder overfills the memory. A visitor who was invited meanwhile gets in, and no presentation does twice.
  const flood = [await present(), await present()]
  const visitor = await present()
  for (const text of [...flood, visitor]) await gate.check(text, pass)
  await expect(gate.check(first, pass)).rejects.toThrow('too late')
  for (const text of [...flood, visitor]) expect(await failure(gate.check(text, pass))).toBe('ACCESS_DENIED')
})

test.each([
  ['writing-a-policy', 'OfficeHours'],
  ['writing-an-application', 'MembersPetition'],
])('the guide %s shows the example that is compiled and tested', (guide, name) => {
  const source = readFileSync(`contracts/examples/${name}.sol`, 'utf8')
  expect(readFileSync(`docs/${guide}.md`, 'utf8')).toContain(source.slice(source.indexOf('/// @title')))
})
