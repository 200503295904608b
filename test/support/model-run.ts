// One seeded run of the model: two devices on one account, with crashes, damaged storage, reorgs and lying senders.
import fc from 'fast-check'
import { getAddress, numberToHex } from 'viem'
import { expect } from 'vitest'
import { encodePrivateAddress } from '../../src/protocol/address.ts'
import { deriveKeys } from '../../src/protocol/keys.ts'
import { referenceIn } from '../../src/protocol/marks.ts'
import { createNote } from '../../src/protocol/memo.ts'
import { createScanner } from '../../src/sdk/account/scanner.ts'
import { quoteFor } from '../../src/sdk/actions/sending.ts'
import { sendTransfer } from '../../src/sdk/actions/transfers.ts'
import { NATIVE, plainTag } from '../../src/sdk/config/deployment.ts'
import { planOperation } from '../../src/sdk/operations/plan.ts'
import { stopOperation } from '../../src/sdk/operations/run.ts'
import { openSession, syncAccount } from '../../src/sdk/operations/session.ts'
import { sumOf } from '../../src/sdk/operations/status.ts'
import { memoryStore } from '../../src/sdk/storage/store.ts'
import { RELAYER_URL } from './model-world.ts'
import { nativeCommit } from './notes.ts'

export const OPERATIONS = 50
const REQUESTS = 6
/** Nothing is cached, as on a device whose cache is lost at every start. */
const NO_CACHE = { get: async () => undefined, set: async () => {}, delete: async () => {} }

const weighted = (weights) =>
  fc.oneof(...Object.entries(weights).map(([value, weight]) => ({ arbitrary: fc.constant(value), weight })))
const operationArbitrary = fc.record({
  kind: weighted({
    attempt: 18,
    release: 8,
    income: 4,
    spend: 2,
    reorg: 4,
    damage: 3,
    wipe: 3,
    giveUp: 2,
    fee: 4,
    wait: 1,
  }),
  device: fc.nat(1),
  pick: fc.nat(999),
  byWallet: fc.boolean(),
  behaviour: weighted({ honest: 2, 'withholds and refuses': 4, 'withholds and confirms': 2, 'sends and refuses': 2 }),
  /** The device dies at this write of its journal, if it gets that far. */
  crashAt: fc.integer({ min: 1, max: 12 }),
})
const requestArbitrary = fc.record({
  kind: weighted({ reveal: 3, pay: 3, commit: 1 }),
  amount: fc.bigInt(1000n, 12_000n),
})

/** The failures that a device may meet. Anything else is a fault of the engine. */
const EXPECTED = [
  'INSUFFICIENT_BALANCE',
  'NOTE_UNAVAILABLE',
  'STORAGE_FAILED',
  'FEE_CHANGED',
  'RELAY_FAILED',
  'INVALID_PARAMS',
  'TRANSACTION_DROPPED',
  'TRANSACTION_REPLACED',
  'TRANSACTION_REVERTED',
  'CONTRACT_REFUSED',
]
const isExpected = ({ code, cause }) => EXPECTED.includes(code) || cause?.message === 'The wallet gave no answer.'

function createDevice({ connection, prover }, keys) {
  const scanner = createScanner(connection.network, NO_CACHE)
  let files = new Map()
  return {
    /** A new process on the same storage. */
    start(crashAt = Infinity) {
      let writes = 0
      const set = async (key, value) =>
        ++writes >= crashAt ? Promise.reject(new Error('killed')) : files.set(key, value)
      const journalStore = { ...memoryStore(), get: async (key) => files.get(key), set }
      return openSession({ connection, scanner, prover, journalStore }, keys)
    },
    damage(position) {
      for (const bytes of files.values()) bytes[position % bytes.length] ^= 1
    },
    wipe() {
      files = new Map()
    },
  }
}

/** Returns how often each outcome occurred, so that the caller can see that the runs reach the hard cases. */
export async function runModel(bothWorlds, seed) {
  // Even seeds spend one note at a time. Odd ones join notes, and start with smaller ones so that they must merge.
  const isOneNote = seed % 2 === 0
  const world = isOneNote ? { ...bothWorlds, connection: bothWorlds.oneNoteConnection } : bothWorlds
  await world.reset()
  const { state, connection, wallet } = world
  const entropy = (role) => Uint8Array.from({ length: 16 }, (_, at) => [role, seed >> 8, seed][at] ?? 0)
  const [keys, payeeKeys] = [await deriveKeys(entropy(1)), await deriveKeys(entropy(2))]
  const devices = [createDevice(world, keys), createDevice(world, keys)]
  const payee = createDevice(world, payeeKeys).start()
  const sample = (arbitrary, numRuns) => fc.sample(arbitrary, { seed, numRuns, unbiased: true })
  const addressAt = (index) => getAddress(numberToHex(0x100000 + index, { size: 20 }))
  const requests = sample(requestArbitrary, REQUESTS).map(({ kind, amount }, index) => ({
    ...{ kind, token: NATIVE, idempotencyKey: `key ${index}` },
    // The last digit tells a commit from all others, and from income.
    amount: 10n * amount + BigInt(index + 1),
    ...(kind === 'pay' ? { to: encodePrivateAddress(payeeKeys), reference: `ref ${index}` } : { to: addressAt(index) }),
  }))
  const seen = {}
  const count = (outcome) => {
    seen[outcome] = (seen[outcome] ?? 0) + 1
  }

  async function income(value) {
    const note = await createNote(payeeKeys, keys, { value, tag: plainTag(connection.network.deployment, NATIVE) })
    const { to, data } = nativeCommit({ connection }, note)
    await world.mine({ from: wallet.account.address, to, data, value: numberToHex(value) })
  }

  /** What the payee really has. It is read without the payer's marks. */
  async function arrived({ kind, to, reference, amount }) {
    if (kind === 'reveal') return world.balanceOf(to)
    const { notes } = await syncAccount(kind === 'pay' ? payee : devices[0].start())
    const isOurs = (note) =>
      kind === 'pay' ? referenceIn(note.blinding) === reference : note.parents.length === 0 && note.value === amount
    return sumOf(notes.filter(isOurs), ({ value }) => value)
  }

  /** Returns the error, if there is one. A damaged journal is replaced, as its user would do. */
  async function attempt(session, request, byWallet) {
    try {
      const quoteOf = (operation) =>
        quoteFor(connection, { byWallet, relayer: byWallet ? undefined : RELAYER_URL }, operation)
      const { operation, status } = await planOperation(session, request, { quoteFor: quoteOf })
      if (status.delivered > 0n && !status.isDone) count('resumed in part')
      if (status.merges.length > 0 && !status.isDone) count('resumed after a merge')
      await sendTransfer(session, operation, () => wallet, { pollInterval: 0, droppedAfter: 0, maxFee: 1000n })
    } catch (error) {
      if (!isExpected(error)) throw error
      count(error.reason ?? error.code)
      if (error.reason === 'JOURNAL_DAMAGED') await session.journal.replaceIfDamaged().catch(() => {})
      return error
    }
  }

  const ACTIONS = {
    async attempt({ device, pick, byWallet, behaviour, crashAt }) {
      state.behaviour = behaviour
      await attempt(devices[device].start(crashAt), requests[pick % REQUESTS], byWallet)
    },
    async spend({ device, pick, byWallet }) {
      state.behaviour = 'honest'
      const request = { kind: 'reveal', token: NATIVE, amount: BigInt(10 * (pick + 500)), to: addressAt(99) }
      await attempt(devices[device].start(), request, byWallet)
    },
    async release({ pick }) {
      const [transaction] = state.withheld.splice(pick % (state.withheld.length || 1), 1)
      if (transaction) await world.mine(transaction)
    },
    async giveUp({ device, pick }) {
      const session = devices[device].start()
      const open = (await session.journal.list().catch(() => [])).filter(({ closed }) => !closed)
      if (open.length > 0) await stopOperation(session, open[pick % open.length])
    },
    income: ({ pick }) => income(BigInt(50 * (pick + 400))),
    reorg: ({ pick }) => world.reorg(1 + (pick % 3)),
    damage: ({ device, pick }) => devices[device].damage(pick),
    wipe: ({ device }) => devices[device].wipe(),
    wait: () => world.wait(7200),
    fee({ pick }) {
      state.fee = BigInt(pick % 4)
    },
  }

  for (const value of isOneNote ? [60_000n, 50_000n, 70_000n] : [3000n, 40_000n, ...Array(9).fill(15_000n)])
    await income(value)
  for (const operation of sample(operationArbitrary, OPERATIONS)) await ACTIONS[operation.kind](operation)

  // Each request is repeated once more in good faith, and then everything that was held back is sent after all.
  state.behaviour = 'honest'
  const failures = []
  for (const [index, request] of requests.entries()) {
    const session = devices[index % 2].start()
    await session.journal.replaceIfDamaged()
    const failure = await attempt(session, request, index % 3 === 0)
    const missing = failure ? (failure.details.missing ?? request.amount) : 0n
    expect([seed, request, await arrived(request)]).toEqual([seed, request, request.amount - missing])
    count(failure ? 'short' : 'exact')
    failures.push(failure)
  }
  for (const transaction of state.withheld.splice(0)) await world.mine(transaction)
  for (const [index, request] of requests.entries()) {
    const total = await arrived(request)
    expect([seed, request, failures[index] ? total <= request.amount : total]).toEqual([
      seed,
      request,
      failures[index] ? true : request.amount,
    ])
  }
  return seen
}
