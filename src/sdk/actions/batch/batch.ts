// Pays every row of a file. Each row is a transfer with an idempotency key of its own, so none is paid twice.
import type { Hex } from 'viem'
import { GhostError, type GhostErrorCode, withDetails } from '../../../protocol/error.ts'
import { batchRowKey } from '../../../protocol/marks.ts'
import type { AccountView } from '../../account/view.ts'
import type { Wallet } from '../../chain/wallet.ts'
import { throwIfCancelled } from '../../core/async.ts'
import { normalizeError } from '../../core/errors.ts'
import { statusOf } from '../../operations/kinds/index.ts'
import { canStillLand } from '../../operations/matching.ts'
import { isSpend } from '../../operations/operation.ts'
import { findOperation, planOperation, withArrival } from '../../operations/plan.ts'
import type { Progress } from '../../operations/progress.ts'
import { type Session, signerOf, syncForSending } from '../../operations/session.ts'
import { sumOf } from '../../operations/status.ts'
import type { SyncOptions } from '../../sync/engine.ts'
import { checkFee, quoteFor, tokenAmount, withFigures } from '../sending.ts'
import { type KnownToken, listTokens } from '../token-list.ts'
import { sendTransfer } from '../transfers.ts'
import { settledColumns } from './columns.ts'
import { paidOutsideBatch } from './earlier.ts'
import { refuseFaults } from './faults.ts'
import { forecastRows } from './forecast.ts'
import { paidUnderOtherReading } from './other-readings.ts'
import { type ListRequest, readList } from './read.ts'
import { DEFAULT_BATCH, identifyRows, openRecord } from './record.ts'
import type { Row } from './rows.ts'

export interface BatchRequest extends ListRequest {
  /** No row is paid twice in one batch. */
  batch?: string
  wallet?: Wallet
  relayer?: string
  /** For each row. */
  maxFee?(token: KnownToken): bigint | undefined
}

export interface BatchRow extends Row<KnownToken> {
  idempotencyKey: string
  status: 'open' | 'begun' | 'paid-before' | 'paid' | 'failed'
  delivered: bigint
  /** As forecast while the row is due, and as paid afterwards. */
  fee: bigint
  mayStillArrive: boolean
  transactions: Hex[]
  /** Why the row failed. */
  error?: GhostError
}

interface BatchRun {
  signal?: AbortSignal
  onProgress?(progress: Progress & { line: number }): void
  /** In place of the request's. */
  maxFee?(row: BatchRow): bigint | undefined
  onRow?(row: BatchRow): unknown
}

/** After these, no later row could succeed. */
const FATAL: GhostErrorCode[] = ['CANCELLED', 'STORAGE_FAILED', 'CHAIN_RESET']
/** Several of these in a row mean that a service is down, and not that the rows are at fault. */
const OUTAGES: GhostErrorCode[] = [
  'RPC_UNAVAILABLE',
  'SYNC_MISMATCH',
  'SERVICE_UNAVAILABLE',
  'BAD_GATEWAY',
  'GATEWAY_TIMEOUT',
]
const MOST_OUTAGES = 3

function onLine(line: number | undefined, cause: unknown) {
  const error = normalizeError(cause)
  return line === undefined ? error : withDetails(error, {}, `Line ${line}: ${error.message}`)
}

/** Tells the caller before anything is sent, so that a report left by a crash never calls the row unpaid. */
async function begin(row: BatchRow, { onRow }: BatchRun) {
  const begun = { status: 'begun', mayStillArrive: true, error: undefined } as const
  const { status, mayStillArrive, error } = row
  try {
    await onRow?.(Object.assign(row, begun))
  } catch (cause) {
    Object.assign(row, { status, mayStillArrive, error })
    throw cause
  }
}

/** What earlier runs have paid, for a message that refuses this run. */
function paidSoFar(rows: BatchRow[]): string[] {
  if (rows.every(({ delivered }) => delivered === 0n)) return ['Nothing was paid.']
  const paid = rows.filter(({ status }) => status === 'paid-before')
  const begun = rows.filter(({ status, delivered }) => status === 'begun' && delivered > 0n)
  return [
    ...begun.map(
      ({ line, delivered, amount, token }) =>
        `Line ${line}: ${tokenAmount(delivered, token)} of ${tokenAmount(amount, token)} has arrived.`,
    ),
    `Paid in full so far: ${paid.length} of ${rows.length}. Nothing more was paid.`,
  ]
}

/** Reads the file, and refuses it with every line that is wrong. */
async function readBatch(session: Session, view: AccountView, request: BatchRequest, options: SyncOptions) {
  const { rows, faults, layout, lines, reader, held } = await readList(session, view, request, options)
  refuseFaults(faults)
  const columns = settledColumns(layout)

  const identified = identifyRows(rows)
  const record = await openRecord(
    session,
    request.batch ?? DEFAULT_BATCH,
    identified.map(({ id }) => id),
  )
  const cellsAt = new Map(lines.map(({ line, cells }) => [line, cells]))
  refuseFaults(
    identified
      .filter(({ id }) => !record.has(id))
      .flatMap(({ row }) =>
        paidUnderOtherReading(row, cellsAt.get(row.line) ?? [], { reader, columns, held }, record.isUnaccounted),
      ),
  )
  return { identified, columns, record }
}

/** Checks every row, the fees and the balances. Nothing is stored or sent before `run`. */
export async function planBatch(session: Session, request: BatchRequest, options: SyncOptions = {}) {
  signerOf(session)
  const { connection, journal } = session
  const { wallet, relayer, batch = DEFAULT_BATCH } = request
  const sender = { byWallet: !!wallet, relayer }
  const view = await syncForSending(session, options)
  const operations = await journal.list()
  const { identified, columns, record } = await readBatch(session, view, request, options)

  const ownIds = new Set<string>()
  const ownMarks = new Set<Hex | undefined>()
  const entries = await Promise.all(
    identified.map(async ({ row: read, id, repeats }) => {
      const { kind, to, amount } = read
      const token = read.token.address
      const idempotencyKey = batchRowKey(batch, { to, token, amount, repeats })
      const [transfer, begun] = [{ kind, to, token, amount, idempotencyKey }, record.begunByRelease.get(id)]
      const { operation, status, isContinued } = await findOperation(session, view, operations, transfer, begun)
      ownIds.add(operation.id)
      ownMarks.add(operation.mark)
      const unmarked = record.paidWithoutMarks(id)
      const progress = unmarked ? { isDone: true, delivered: amount, transactions: unmarked } : status
      const { delivered, transactions } = progress
      const state = progress.isDone ? 'paid-before' : isContinued || delivered > 0n ? 'begun' : 'open'
      const mayStillArrive = !progress.isDone && canStillLand(operation, view)
      const { fee } = status
      const row: BatchRow = { ...read, idempotencyKey, status: state, delivered, fee, mayStillArrive, transactions }
      const feesPaid = sumOf([...status.merges, ...status.deliveries], (part) => part.fee)
      return { id, row, transfer, begun, feesPaid, operationId: operation.id }
    }),
  )
  const rows = entries.map(({ row }) => row)
  const due = rows.filter(({ status }) => status !== 'paid-before')
  const inOrder = due.toSorted((a, b) => Number(a.status === 'open') - Number(b.status === 'open'))

  const overlaps = entries.some(({ id, row }) => record.has(id) || (row.delivered > 0n && due.length > 0))
  if (request.batch === undefined && overlaps && !record.isKnownFile) {
    throw new GhostError(
      'INVALID_INPUT',
      `Some of these rows were already paid from a different file, or from another device. If this is a new round, name a new batch, such as this month. If it is the same round, name the batch “${DEFAULT_BATCH}”, and those rows are skipped.`,
    )
  }
  const orphans = record.orphansAmong(operations)
  const orphan = orphans.find((one) => {
    const { isDone, delivered } = statusOf(one, view)
    return !isDone && one.closed !== 'stopped' && (delivered > 0n || canStillLand(one, view))
  })
  if (orphan) {
    const error = new GhostError(
      'BUSY',
      `A payment to ${'to' in orphan && orphan.to} was begun in this batch and may still go through, but its row has changed or is gone. Put the row back, or give up transfer ${orphan.id}.`,
      { reason: 'HELD_BY_UNFINISHED' },
    )
    const token = (await listTokens(session, options, view)).at(orphan.token)
    throw withFigures(withArrival(error, orphan, statusOf(orphan, view)), token)
  }
  const paidAnotherAmount = due.filter(({ to, token }) =>
    orphans.some(
      (one) => isSpend(one) && one.to === to && one.token === token.address && statusOf(one, view).delivered > 0n,
    ),
  )

  const totals = []
  const faults: GhostError[] = []
  const others = operations.filter(({ id }) => !ownIds.has(id))
  for (const token of new Set(due.map((row) => row.token))) {
    const { fee = 0n } = (await quoteFor(connection, sender, { token: token.address }, options.signal)) ?? {}
    const ofToken = inOrder.filter((row) => row.token === token)
    const forecast = forecastRows({ view, others, token, rows: ofToken, fee, maxFee: request.maxFee?.(token) })
    totals.push({ token, ...forecast.totals })
    for (const row of ofToken) row.fee = forecast.feeByLine.get(row.line) ?? 0n
    faults.push(...forecast.faults.map(({ line, error }) => onLine(line, error)))
  }
  if (faults[0])
    throw withDetails(faults[0], {}, [...faults.map(({ message }) => message), ...paidSoFar(rows)].join('\n'))

  type Entry = (typeof entries)[number]

  async function pay({ id, row, transfer, begun, feesPaid }: Entry, { signal, maxFee: limitFor, ...how }: BatchRun) {
    const onProgress = (progress: Progress) => how.onProgress?.({ ...progress, line: row.line })
    const key = row.idempotencyKey
    const { operation, status } = await planOperation(session, transfer, {
      ...{ signal, begun },
      quoteFor: (planned) => quoteFor(connection, sender, planned, signal),
    })
    const limit = limitFor?.(row)
    const given = limit === undefined ? request.maxFee?.(row.token) : limit + feesPaid
    const maxFee = status.isDone ? undefined : checkFee(status, row.token, given)
    await record.save(id, { key })
    const sent = await sendTransfer(session, operation, wallet && (() => wallet), { signal, onProgress, maxFee })
    const { delivered, fee, transactions } = sent.status
    if (begun) await record.save(id, { key, transactions })
    const result = { delivered, fee, transactions, mayStillArrive: false, error: undefined }
    Object.assign(row, { status: status.isDone ? 'paid-before' : 'paid', ...result })
  }

  /** Asks only the journal, since the failure may be that the node is out of reach. */
  async function fail({ row, operationId }: Entry, cause: unknown) {
    const error = withFigures(cause, row.token)
    const mayStillArrive = await journal.list().then(
      (all) => all.some((one) => one.id === operationId && canStillLand(one, view)),
      () => true,
    )
    Object.assign(row, { status: 'failed', error, mayStillArrive, delivered: error.details.delivered ?? row.delivered })
    return error
  }

  return {
    columns,
    rows,
    /** Of what is due, by token. A row that takes several notes pays a fee for each. */
    totals,
    /** Due rows whose payee this batch has paid by a row that the file no longer has, as far as the journal knows. */
    paidAnotherAmount,
    /** Due rows that equal a payment which the account has made outside this batch. */
    paidElsewhere: paidOutsideBatch(view, due, ownMarks),
    /**
     * Pays the due rows, those that were begun first, and changes each row's status as it goes. It goes on past a row
     * that fails, and throws only when no later row could succeed.
     */
    async run(how: BatchRun) {
      const byRow = new Map(entries.map((entry) => [entry.row, entry]))
      // A row that the release began and that has landed since is recorded, while the journal still has its proofs.
      const landed = entries.filter(({ row, begun }) => begun && row.status === 'paid-before').map(({ row }) => row)
      let outages = 0
      // A second run of one plan passes over what the first has paid.
      const unpaid = inOrder.filter(({ status }) => status !== 'paid' && status !== 'paid-before')
      for (const row of [...landed, ...unpaid]) {
        throwIfCancelled(how.signal)
        const entry = byRow.get(row) as Entry
        if (row.status !== 'paid-before') await begin(row, how)
        const error = await pay(entry, how).catch((cause) => fail(entry, cause))
        outages = error && OUTAGES.includes(error.code) ? outages + 1 : 0
        await how.onRow?.(row)
        if (error && (FATAL.includes(error.code) || outages === MOST_OUTAGES)) throw onLine(row.line, error)
      }
    },
  }
}
