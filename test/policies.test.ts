import { encodeFunctionData, toEventSelector, zeroAddress } from 'viem'
import { expect, test } from 'vitest'
import { createScanner } from '../src/sdk/account/scanner.ts'
import { privateBalances, ruledNotes } from '../src/sdk/account/view.ts'
import { approvalState, approve, checkIn } from '../src/sdk/actions/approvals.ts'
import { approvalLink, parseApprovalLink } from '../src/sdk/actions/links.ts'
import { chainTime } from '../src/sdk/chain/time.ts'
import { digestOf } from '../src/sdk/contracts/policies/approval-request.ts'
import { listedPolicies, tryPolicy } from '../src/sdk/contracts/policies/custom.ts'
import { refusalBy } from '../src/sdk/contracts/policies/judge.ts'
import { encodeRule } from '../src/sdk/contracts/policies/rules.ts'
import { sleep } from '../src/sdk/core/async.ts'
import { revertOf } from '../src/sdk/core/errors.ts'
import { CommitRevealVault } from '../src/sdk/generated/abis.ts'
import { approvalRequestOf } from '../src/sdk/operations/rule-check.ts'
import { runOperation, storeOperation } from '../src/sdk/operations/run.ts'
import { openLink, openSession, syncAccount } from '../src/sdk/operations/session.ts'
import { spendData } from '../src/sdk/operations/spend.ts'
import { openRelayer } from '../src/sdk/service/relayer.ts'
import { memoryStore } from '../src/sdk/storage/store.ts'
import { faultyProxy, onLogs } from './support/faulty-proxy.ts'
import { planClaim, planCommit, planNoteReveal, proveStep } from './support/plans.ts'
import { createWorld, FAST, failure, newAddress } from './support/world.ts'

const { chain, connection, deployment, url, usdc, newUser, newWallet, held, services } = await createWorld({})
const { network } = connection
const node = await faultyProxy(`${url}/rpc`)
const M = 1_000_000n
const DAY = 86_400
const now = () => chainTime(connection.client)
const restored = ({ keys }) => openSession(services(), keys)
const quote = () => openRelayer(network).quote(usdc)

async function committed(rule, options) {
  const user = await newUser()
  const policy = encodeRule(deployment, typeof rule === 'function' ? rule(user.wallet.account.address) : rule)
  await user.run(planCommit(user.session, usdc, 10n * M, { policy, ...options }))
  const view = await syncAccount(restored(user.session))
  return { ...user, policy, view, leaf: (view.notes[0] ?? view.issuedNotes[0]).leaf }
}

/** A real proof that skips the SDK's own judgement, as a cheat's client would make it. */
async function forcedProof(session, operation) {
  const { COMMIT_REVEAL_VAULT_ADDRESS, NATIVE_ASSET_HANDLER_ADDRESS } = deployment.contractAddresses
  const blind = { ...deployment, contractAddresses: { COMMIT_REVEAL_VAULT_ADDRESS, NATIVE_ASSET_HANDLER_ADDRESS } }
  const cheat = { ...session, connection: { ...connection, network: { ...network, deployment: blind } } }
  const planned = await operation(cheat)
  return proveStep(cheat, planned, planned.steps[0], async () => 0n)
}

const verdict = (submission, time) =>
  chain
    .call({ to: network.vault, data: spendData(submission), blockOverrides: time && { time: BigInt(time) } })
    .then(() => 'allowed', revertOf)
const changed = (submission, terms) => ({ ...submission, spend: { ...submission.spend, ...terms } })

test('a timelock holds to the second, cannot be dropped, swapped or reworded, and keeps its change', async () => {
  const notBefore = (await now()) + DAY
  const rule = { kind: 'timelock', notBefore, notAfter: notBefore + DAY }
  const { session, policy, view, leaf, run } = await committed(rule)
  expect([privateBalances(view).size, ruledNotes(view).length]).toEqual([0, 1])
  const request = { leaf, to: newAddress(), amount: 3n * M }
  await expect(planNoteReveal(session, request)).rejects.toThrow(/^This money is locked until .*20\d\d/)

  const proof = await forcedProof(session, (cheat) => planNoteReveal(cheat, request))
  for (const [time, isAllowed] of [
    [notBefore - 1, false],
    [notBefore, true],
    [rule.notAfter, true],
    [rule.notAfter + 1, false],
  ]) {
    expect(await verdict(proof, time)).toBe(isAllowed ? 'allowed' : 'PolicyValidationFailed')
    expect(!refusalBy(rule, { time, recipient: request.to, approvals: [] })).toBe(isAllowed)
  }
  for (const terms of [
    { policyId: zeroAddress, policyParams: '0x' },
    encodeRule(deployment, { kind: 'destinations', allowed: [request.to] }),
    { policyId: deployment.contractAddresses.DESTINATION_RESTRICTION_ADDRESS },
    encodeRule(deployment, { ...rule, notBefore: 0 }),
  ]) {
    expect(await verdict(changed(proof, terms))).toBe('TagMismatch')
  }

  // No block is mined, as on an idle chain: neither the SDK nor the relayer may go by the last one's time.
  await chain.increaseTime({ seconds: DAY })
  await sleep(1000)
  const fee = await quote()
  await runOperation(session, await planNoteReveal(session, { ...request, quote: fee }), 'relayer', FAST)
  const after = await syncAccount(restored(session))
  expect([await held(request.to), privateBalances(after).size]).toEqual([3n * M, 0])
  expect(ruledNotes(after)).toMatchObject([{ value: 7n * M - fee.fee, policy }])

  const late = await planNoteReveal(session, { leaf: ruledNotes(after)[0].leaf, to: request.to })
  await chain.increaseTime({ seconds: DAY })
  await expect(run(late, { sendTransaction: expect.unreachable })).rejects.toThrow('expired')
})

test('the fee is no way round a list of destinations, unless the relayer is on it', async () => {
  const [allowed, fee] = [newAddress(), await quote()]
  const { session, leaf, run } = await committed({ kind: 'destinations', allowed: [allowed] })
  await expect(planNoteReveal(session, { leaf, to: newAddress() })).rejects.toThrow('not among those')
  await expect(planNoteReveal(session, { leaf, to: allowed, quote: fee })).rejects.toThrow('cannot be paid its fee')
  const asFee = { leaf, to: allowed, amount: 1n, quote: { ...fee, fee: 9n * M } }
  expect(await verdict(await forcedProof(session, (cheat) => planNoteReveal(cheat, asFee)))).toBe(
    'PolicyValidationFailed',
  )
  await run(planNoteReveal(session, { leaf, to: allowed }))
  expect(await held(allowed)).toBe(10n * M)

  const other = await committed({ kind: 'destinations', allowed: [allowed, fee.relayer] })
  await runOperation(
    other.session,
    await planNoteReveal(other.session, { leaf: other.leaf, to: allowed, quote: fee }),
    'relayer',
    FAST,
  )
  expect(await held(allowed)).toBe(20n * M - fee.fee)
})

test('two of three witnesses approve what their link shows, for that one spend, and it is finished days later', async () => {
  const wallets = [await newWallet(), await newWallet()]
  const witnesses = [newAddress(), ...wallets.map(({ account }) => account.address)]
  const { session, leaf, run, wallet } = await committed({ kind: 'witnesses', threshold: 2, witnesses })
  const asked = { leaf, to: newAddress(), amount: 4n * M }
  expect(await failure(planNoteReveal(session, { ...asked, quote: await quote() }))).toBe('POLICY_REFUSED')
  const [operation, second] = [await planNoteReveal(session, asked), await planNoteReveal(session, asked)]
  await storeOperation(session, operation)

  const link = approvalLink('https://app.example/', network, approvalRequestOf(operation))
  const request = parseApprovalLink(`${link}.`, network)
  expect(request).toMatchObject({ recipient: asked.to, amount: 4n * M, token: usdc, fee: 0n })
  expect(() => parseApprovalLink(link.slice(0, -90), network)).toThrow('cut short')
  expect(digestOf(network, { ...request, recipient: newAddress() })).not.toBe(digestOf(network, request))
  expect(await failure(approve(services(), wallet, request))).toBe('WRONG_WALLET')
  await approve(services(), wallets[0], request, FAST)
  await expect(run(operation)).rejects.toThrow('needs 2 approvals, and has 1')
  await approve(services(), wallets[1], request, FAST)

  const unapproved = await proveStep(
    session,
    { ...second, kind: 'reveal' },
    second.steps[0],
    async () => second.approval.deadline,
  )
  expect(await verdict(changed(unapproved, second.policy))).toBe('PolicyValidationFailed')
  await chain.increaseTime({ seconds: 5 * DAY })
  await run(operation)
  expect([await held(asked.to), (await approvalState(services(), request)).isSpent]).toEqual([4n * M, true])
  const again = await planNoteReveal(session, { ...asked, leaf: ruledNotes(await syncAccount(session))[0].leaf })
  await expect(run(again)).rejects.toThrow('has 0')
})

test('a dead man’s switch: check-ins hold it to the second, the owner takes part back, and the heir the rest', async () => {
  const start = await now()
  const owner = await committed((address) => ({ kind: 'switch', owner: address, start, period: 30 * DAY }), {
    forHeir: true,
  })
  const { leaf, wallet } = owner
  const { address } = wallet.account
  expect([owner.view.notes, owner.view.issuedNotes[0].link.left]).toEqual([[], 10n * M])
  const openHeirsLink = () => openLink(services(), owner.view.issuedNotes[0].link.entropy)
  const heir = await openHeirsLink()
  const to = newAddress()
  await expect(planNoteReveal(heir, { leaf, to })).rejects.toThrow(/^This opens on/)
  expect(await failure(planClaim(heir, owner.session.keys))).toBe('NOTE_UNAVAILABLE')

  await chain.increaseTime({ seconds: 20 * DAY })
  await checkIn(services(), wallet, address, FAST)
  const opens = (await syncAccount(heir)).checkIns[address] + 30 * DAY
  expect(opens).toBe(Number((await chain.getBlock()).timestamp) + 30 * DAY)
  const early = await forcedProof(heir, (cheat) => planNoteReveal(cheat, { leaf, to }))
  expect([await verdict(early, opens - 1), await verdict(early, opens)]).toEqual(['PolicyValidationFailed', 'allowed'])

  const own = await openHeirsLink()
  const back = await planNoteReveal(own, { leaf, to: address, amount: M, asOwner: true })
  await approve(services(), wallet, approvalRequestOf(back), FAST)
  await runOperation(own, back, wallet, FAST)
  expect((await syncAccount(owner.session)).issuedNotes[0].link.left).toBe(9n * M)

  await chain.increaseTime({ seconds: 30 * DAY })
  const fee = await quote()
  await runOperation(
    heir,
    await planNoteReveal(heir, { leaf: ruledNotes(await syncAccount(heir))[0].leaf, to, quote: fee }),
    'relayer',
    FAST,
  )
  expect([await held(to), (await syncAccount(owner.session)).issuedNotes[0].link.left]).toEqual([9n * M - fee.fee, 0n])
})

test('a node that hides check-ins is caught, and a reorg takes one back', async () => {
  const wallet = await newWallet()
  const { address } = wallet.account
  const question = { policyId: deployment.contractAddresses.DMS_REGISTRY_ADDRESS, nullifier: 1n, owner: address }
  const { scanner } = services()
  const fork = await chain.snapshot()
  await checkIn(services(), wallet, address, FAST)
  expect((await scanner.evidence(question)).lastCheckIn).toBeGreaterThan(0)

  node.fault = onLogs((logs) =>
    logs.filter(({ topics }) => topics[0] !== toEventSelector('CheckedIn(address,uint256)')),
  )
  const censored = {
    ...deployment,
    relayerConfig: undefined,
    chainConfig: { ...deployment.chainConfig, rpcUrls: [node.url] },
  }
  expect(await failure(createScanner({ ...network, deployment: censored }, memoryStore()).evidence(question))).toBe(
    'SYNC_MISMATCH',
  )
  await chain.revert({ id: fork })
  await chain.mine({ blocks: 2 })
  expect((await scanner.evidence(question)).lastCheckIn).toBe(0)
})

test('a policy that misbehaves in any way refuses, and the note stays unspent', async () => {
  const policyId = newAddress()
  const ALLOW = '0x600160005260206000f3'
  await chain.setCode({ address: policyId, bytecode: ALLOW })
  const { session, leaf, policy, run, wallet } = await committed({ kind: 'custom', policyId, policyParams: '0x1234' })
  const to = newAddress()
  const proof = await forcedProof(session, (cheat) => planNoteReveal(cheat, { leaf, to }))
  for (const [bytecode, trial] of [
    ['0x600160005260206000fd', 'fails'], // reverts with `true`
    ['0x5b600056', 'fails'], // loops
    ['0x6001600055600160005260206000f3', 'allows'], // writes, which only the vault's staticcall forbids
    ['0x00', 'fails'], // returns nothing
    ['0x6001600052621000006000f3', 'fails'], // returns a megabyte
    ['0x60206000f3', 'refuses'],
  ]) {
    await chain.setCode({ address: policyId, bytecode })
    expect([await verdict(proof), await tryPolicy(connection, policy, usdc)]).toEqual(['PolicyValidationFailed', trial])
  }
  expect((await wallet.mined({ to: network.vault, data: spendData(proof), gas: 1_000_000n })).status).toBe('reverted')
  await chain.setCode({ address: policyId, bytecode: ALLOW })
  await run(planNoteReveal(session, { leaf, to }))
  expect(await held(to)).toBe(10n * M)
  expect(await failure(tryPolicy(connection, { ...policy, policyId: newAddress() }, usdc))).toBe('INVALID_POLICY')
})

test('a commit that someone copies with another memo is made again with a fresh blinding', async () => {
  const [user, copier] = [await newUser(), await newWallet()]
  const policy = encodeRule(deployment, { kind: 'timelock', notBefore: (await now()) + DAY, notAfter: 0 })
  const commit = await planCommit(user.session, zeroAddress, 5n, { policy })
  const { commitment, leaf } = commit.steps[0].note
  const args = [`0x${commitment.toString(16).padStart(64, '0')}`, zeroAddress, 5n, policy.policyId, policy.policyParams]
  await copier.mined({
    to: network.vault,
    value: 5n,
    data: encodeFunctionData({ abi: CommitRevealVault, functionName: 'commitWithPolicy', args }),
  })
  await user.run(commit)
  const notes = ruledNotes(await syncAccount(user.session))
  expect([notes.length, notes[0].leaf === leaf]).toEqual([1, false])
})

test('the registry lists the four built-in policies', async () => {
  expect((await listedPolicies(connection)).map(({ name }) => name)).toEqual([
    'TimelockExpiry',
    'DestinationRestriction',
    'ThresholdWitness',
    'DMSRegistry',
  ])
})
