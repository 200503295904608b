// Spends of several notes through the relayer.
import { parseEther, parseGwei } from 'viem'
import { generatePrivateKey, privateKeyToAddress } from 'viem/accounts'
import { beforeEach, expect, onTestFinished, test } from 'vitest'
import { wordHex } from '../../src/protocol/bytes.ts'
import { FIELD } from '../../src/protocol/field.ts'
import { connect } from '../../src/sdk/chain/connection.ts'
import { receiptOf } from '../../src/sdk/chain/follow.ts'
import { NATIVE } from '../../src/sdk/config/deployment.ts'
import { forwarderFor, instruct, PLAIN_TRANSFER } from '../../src/sdk/operations/forwarding.ts'
import { openRelayer } from '../../src/sdk/service/relayer.ts'
import { memoryStore } from '../../src/sdk/storage/store.ts'
import { createSyncEngine } from '../../src/sdk/sync/engine.ts'
import { jobs } from '../../src/services/relayer/tables.ts'
import { AT_ONCE, startReleasedDevnet, travelTo, unpack } from '../released/release.ts'
import { faultyProxy } from '../support/faulty-proxy.ts'
import { holderOfNotes } from '../support/joins.ts'
import { startPostgres } from '../support/postgres.ts'
import { accepted, eventually, QUICK, reaches, relayerFactory, spawnService } from '../support/relayer.ts'
import { createWorld, newAddress, tempFolder } from '../support/world.ts'

const world = await createWorld()
const { chain, connection, deployment, usdc, url, held } = world
const newRelayer = await relayerFactory()
const node = await faultyProxy(`${url}/rpc`)
const [replicaFolder, postgresFolder, releasedFolder] = [tempFolder(), tempFolder(), tempFolder()]
const [NOTE, FEE] = [100_000_000n, 10_000_000n]
const key = generatePrivateKey()
const paying = { relayer: privateKeyToAddress(key), fee: FEE }
const SETTINGS = { RELAYER_PRIVATE_KEY: key, FEE_RATES: 'gUSDC=1000' }
const holder = await holderOfNotes(world, 5, NOTE)

// Proving is the slow part, so all tests send the same spends, each from the same state of the chain.
const terms = { ...paying, recipient: newAddress() }
const joined = await holder.proveSpend([0, 1, 2], terms)
/** It has the same effect as `joined` in all but its first note. */
const overlapping = await holder.proveSpend([3, 1, 2], terms)
const [lastAlone, unrelated] = [await holder.proveSpend([2], paying), await holder.proveSpend([4], paying)]
let start = await chain.snapshot()
// Not afterwards: a test's relayer outlives `afterEach`, and would send its undone spend again.
beforeEach(async () => {
  await chain.revert({ id: start })
  await chain.setAutomine(true)
  start = await chain.snapshot()
})

const refusalOf = async (relayer, submission) => (await relayer.submit(submission)).body.details
const nonceNow = () => chain.getTransactionCount({ address: paying.relayer, blockTag: 'pending' })

/** The key is in the proofs, and so all tests have the same queue. This one starts empty. */
async function emptyRelayer(settings) {
  await newRelayer.database.delete(jobs)
  return newRelayer(world, { ...SETTINGS, ...settings })
}

test('a job holds all of its nullifiers, while it is pending and once it is confirmed', async () => {
  const reproved = await holder.proveSpend([0, 1, 2], terms)
  const relayer = await emptyRelayer()
  await chain.setAutomine(false)
  const hash = await accepted(relayer, joined)
  expect(await accepted(relayer, reproved)).toBe(hash)
  expect(await refusalOf(relayer, overlapping)).toMatchObject({ reason: 'NOTE_BUSY', field: 'publicInputs.2' })
  expect(await refusalOf(relayer, lastAlone)).toMatchObject({ reason: 'NOTE_BUSY', field: 'publicInputs.1' })
  await chain.mine({ blocks: 1 })
  await reaches(relayer, hash, { status: 'confirmed' })
  for (const other of [overlapping, lastAlone])
    expect(await refusalOf(relayer, other)).toMatchObject({ reason: 'NullifierAlreadySpent' })
  expect([await held(terms.recipient), await held(relayer.address), await nonceNow()]).toEqual([
    3n * NOTE - FEE,
    FEE,
    1,
  ])
})

test('a job of one note holds it against a join, and a note that was spent elsewhere fails the simulation', async () => {
  const relayer = await emptyRelayer()
  await chain.setAutomine(false)
  const hash = await accepted(relayer, lastAlone)
  expect(await refusalOf(relayer, joined)).toMatchObject({ reason: 'NOTE_BUSY', field: 'publicInputs.3' })
  await chain.mine({ blocks: 1 })
  await reaches(relayer, hash, { status: 'confirmed' })
  await newRelayer.database.delete(jobs)
  expect(await refusalOf(relayer, joined)).toMatchObject({ reason: 'NullifierAlreadySpent', field: 'publicInputs' })
})

test('what the vault would refuse is refused with its cause, without asking the node', async () => {
  const relayer = await newRelayer(world, SETTINGS, [node.url])
  const { publicInputs, spend } = joined
  const twice = await holder.proveSpend([3, 4, 3], paying)
  node.fault = () => ({ status: 500 })
  for (const [change, details] of [
    [twice, { field: 'publicInputs.3', reason: 'DuplicateNullifier' }],
    [{ publicInputs: publicInputs.with(1, 0n) }, { field: 'publicInputs.1', reason: 'FirstNullifierZero' }],
    [{ spend: { ...spend, policyId: newAddress() } }, { field: 'spend.policyId', reason: 'PolicyNotAllowed' }],
    ...[1, 2, 3, 4].map((at) => [
      { publicInputs: publicInputs.with(at, publicInputs[at] + FIELD) },
      { field: `publicInputs.${at}`, expected: expect.stringContaining('below the field’s order') },
    ]),
    [{ publicInputs: publicInputs.slice(1) }, { field: 'publicInputs' }],
    [{ publicInputs: [...publicInputs, 0n] }, { field: 'publicInputs' }],
  ])
    expect(await relayer.submit({ ...joined, ...change })).toMatchObject({ status: 400, body: { details } })
})

test('a proof that leaves out a nullifier, or is for other terms, is refused', async () => {
  const relayer = await emptyRelayer()
  const { publicInputs, spend } = joined
  expect(await refusalOf(relayer, { ...joined, publicInputs: publicInputs.with(3, 0n) })).toMatchObject({
    reason: 'InvalidProof',
  })
  expect(await refusalOf(relayer, { ...joined, spend: { ...spend, fee: FEE + 1n } })).toMatchObject({
    reason: 'ContextMismatch',
  })
  expect(await nonceNow()).toBe(0)
})

test('a failed job frees all of its notes, and its loss counts against each of them', async () => {
  const firstOfEach = await holder.proveSpend([0, 3], paying)
  const relayer = await emptyRelayer()
  const bytecode = await chain.getCode({ address: usdc })
  for (const submission of [joined, overlapping]) {
    await chain.setAutomine(false)
    const hash = await accepted(relayer, submission)
    await chain.setCode({ address: usdc, bytecode: '0x60006000fd' })
    await chain.mine({ blocks: 1 })
    await chain.setCode({ address: usdc, bytecode })
    await reaches(relayer, hash, { status: 'failed' })
  }
  await chain.setAutomine(true)
  for (const submission of [joined, lastAlone])
    expect(await refusalOf(relayer, submission)).toMatchObject({ reason: 'BACKING_OFF' })
  // Each of these two notes has had one loss, which may be bad luck.
  await reaches(relayer, await accepted(relayer, firstOfEach), { status: 'confirmed' })
})

test('a stuck join is replaced at a higher price by a relayer that was restarted, and stays held', async () => {
  const first = await emptyRelayer()
  await chain.setAutomine(false)
  const hash = await accepted(first, joined)
  await first.stop()
  await chain.dropTransaction({ hash })
  const relayer = await newRelayer(world, { ...SETTINGS, BUMP_AFTER_SECONDS: '1' })
  await eventually(async () => (await relayer.status(hash)).txHash).not.toBe(hash)
  expect(await refusalOf(relayer, lastAlone)).toMatchObject({ reason: 'NOTE_BUSY' })
  await eventually(() => chain.mine({ blocks: 1 }).then(() => relayer.status(hash))).toMatchObject({
    status: 'confirmed',
  })
  expect([await held(terms.recipient), await nonceNow()]).toEqual([3n * NOTE - FEE, 1])
})

test('a join is sent on through a forwarder, at the quoted fee', async () => {
  const relayer = await emptyRelayer()
  const sdk = openRelayer(connection.network, relayer.url)
  const [{ fee }, { session }, recipient] = [await sdk.quote(usdc, 0n, undefined, true), holder, newAddress()]
  const nullifier = joined.publicInputs[1]
  const forwarder = await forwarderFor(session, nullifier)
  const submission = await holder.proveSpend([0, 1, 2, 3], { ...paying, fee, recipient: forwarder, kept: [NOTE] })
  const order = { token: usdc, recipient, amount: 3n * NOTE - fee, deadline: submission.spend.deadline }
  const forward = await instruct(session, nullifier, PLAIN_TRANSFER, order)
  await reaches(relayer, await sdk.submit({ ...submission, forward }), { status: 'confirmed' })
  expect(await held(recipient)).toBe(order.amount)
})

// 1,021 leaves is the dearest tree that pays no surcharge.
test.each([1021, 2 ** 24 - 2])(
  'the one quote pays for four notes, two outputs and a gas drop at %i leaves',
  async (size) => {
    const sdk = openRelayer(connection.network, (await emptyRelayer()).url)
    // The tree's size is its first slot. A client cannot sync with such a tree, so it proves in between.
    async function inGrownTree(work) {
      const id = await chain.snapshot()
      const address = deployment.contractAddresses.COMMITMENT_TREE_ADDRESS
      await chain.setStorageAt({ address, index: 0, value: wordHex(BigInt(size)) })
      return work().finally(() => chain.revert({ id }))
    }
    const gasPrice = await chain.getGasPrice()
    const { fee, gasDrop, gasDropFee } = await inGrownTree(() => sdk.quote(usdc, 1n))
    const submission = await holder.proveSpend([0, 1, 2, 3], {
      ...paying,
      fee: fee + gasDropFee,
      gasDrop,
      kept: [5n, NOTE],
    })
    const { status, gasUsed } = await inGrownTree(async () => receiptOf(chain, await sdk.submit(submission)))
    expect([status, gasUsed > 500_000 + 20_000 * Math.log2(size)]).toEqual(['success', true])
    // At 1,000 gUSDC a coin, one base unit is worth a gwei.
    expect(fee * parseGwei('1')).toBeGreaterThanOrEqual(gasUsed * gasPrice)
  },
)

test('two replicas on PostgreSQL admit one of the racing spends that share a note', async () => {
  await chain.setBalance({ address: paying.relayer, value: parseEther('100') })
  const postgres = await startPostgres(postgresFolder)
  const environment = {
    ...QUICK,
    ...SETTINGS,
    DEPLOYMENT: `${url}/deployment.json`,
    DATA_DIR: replicaFolder,
    DATABASE_URL: postgres.url,
  }
  const replicas = await Promise.all([1, 2].map(() => spawnService('relayer', environment).ready))
  for (const { call } of replicas) await eventually(() => call('/api/tree-status')).toMatchObject({ status: 200 })
  await chain.setAutomine(false)
  const rivals = [joined, overlapping, lastAlone]
  const replies = await Promise.all(rivals.flatMap((rival) => replicas.map((replica) => replica.submit(rival))))
  const answers = replies.map(({ body }) => body.txHash ?? body.details.reason)
  const hash = answers.find((answer) => answer.startsWith('0x'))
  expect(answers.toSorted()).toEqual([hash, hash, ...Array(4).fill('NOTE_BUSY')])
  const other = await accepted(replicas[1], unrelated)
  await chain.mine({ blocks: 1 })
  for (const one of [hash, other]) await reaches(replicas[0], one, { status: 'confirmed' })
  expect(await nonceNow()).toBe(2)
})

test('on a released vault and database, eleven inputs are refused by name, and the ledger has no joins', async () => {
  onTestFinished(travelTo(AT_ONCE).restore)
  const devnet = await startReleasedDevnet(unpack('devnet', releasedFolder))
  onTestFinished(devnet.stop)
  const { network } = await connect(devnet.deployment)
  const sdk = openRelayer(network)
  const { relayer } = await sdk.quote(NATIVE)
  await expect(sdk.submit({ ...joined, spend: { ...joined.spend, relayer } })).rejects.toMatchObject({
    message: expect.stringContaining('only one note at a time'),
    cause: { details: { field: 'publicInputs', reason: 'NO_SPEND_MANY' } },
  })
  const { ledger } = await createSyncEngine(network, memoryStore()).sync()
  expect(ledger).toMatchObject({ hasSpendMany: false, joins: new Map(), fromSnapshot: true })
})
