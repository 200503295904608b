// What this device knows of a batch. The chain says what is paid; these records cover what it cannot: rows that the
// first release paid without marks, and whether a file is the one that a batch was begun with.
import { type Hex, sha256, stringToBytes } from 'viem'
import * as z from 'zod/mini'
import { GhostError } from '../../../protocol/error.ts'
import { hashSchema } from '../../core/schemas.ts'
import { migrateOperation, type OperationV1 } from '../../operations/journal-v1.ts'
import type { Operation } from '../../operations/operation.ts'
import type { Session } from '../../operations/session.ts'
import { sealedRecord } from '../../storage/sealed.ts'
import type { Row } from './rows.ts'

export const DEFAULT_BATCH = 'default'

interface RecordV1 {
  rows: Record<string, { operation: OperationV1 } | { transactions: Hex[] }>
  files: string[]
}

const recordSchema = z.object({
  /** By row id: the idempotency key, and the transactions of a finished row that has parts without marks. */
  rows: z.record(z.string(), z.object({ key: z.string(), transactions: z.optional(z.array(hashSchema)) })),
  /** Which sets of rows were run. */
  files: z.array(z.string()),
})

export type Payment = Pick<Row, 'to' | 'token' | 'amount'>

const digest = (text: string) => sha256(stringToBytes(text)).slice(2, 34)

/** A row is known by what it pays, so that sorting, renaming or saving a file changes nothing. */
const rowId = ({ to, token, amount }: Payment, repeats: number) =>
  digest([to, token.address, amount, repeats + 1].join())

/** Each row's id in the records, and how many equal rows come before it. */
export function identifyRows<T extends Payment>(rows: T[]) {
  const seen = new Map<string, number>()
  return rows.map((row) => {
    const repeats = seen.get(rowId(row, 0)) ?? 0
    seen.set(rowId(row, 0), repeats + 1)
    return { row, repeats, id: rowId(row, repeats) }
  })
}

const failed = (message: string, cause?: unknown) => new GhostError('STORAGE_FAILED', message, { cause })
const unreadable = (cause?: unknown) =>
  failed(
    'The record of what an earlier release paid in this batch cannot be read, so a row could be paid twice. Check the history, and pay the rest under a new batch name.',
    cause,
  )

export async function openRecord(
  { journalStore, connection: { network }, keys }: Session,
  name: string,
  ids: string[],
) {
  const recordOf = <T>(version: number) =>
    sealedRecord<T>(journalStore, network, keys.viewKey, `batch-v${version}-${digest(name.toLowerCase())}`)
  const read = async () => {
    const released = await recordOf<RecordV1>(1).readOrThrow(unreadable)
    // Without rows from the first release, a damaged record loses nothing that the chain does not have.
    return { released, stored: await (released ? recordOf(2).readOrThrow(unreadable) : recordOf(2).read()) }
  }
  const { released = { rows: {}, files: [] }, stored } = await read().catch((error) =>
    Promise.reject(unreadable(error)),
  )
  const record = recordSchema.safeParse(stored).data ?? { rows: {}, files: [] }
  const begunByRelease = new Map<string, Operation>()
  for (const [id, state] of Object.entries(released.rows))
    if ('operation' in state && !record.rows[id]?.transactions)
      begunByRelease.set(id, await migrateOperation(state.operation, keys, network.deployment))
  const file = digest(ids.toSorted().join())
  const inFile = new Set(ids)
  const has = (id: string) => id in record.rows || id in released.rows

  return {
    has,
    isKnownFile: [...record.files, ...released.files].includes(file),
    begunByRelease,
    /** The transactions of a row that only this record shows as paid. */
    paidWithoutMarks(id: string) {
      const state = released.rows[id]
      return state && 'transactions' in state ? state.transactions : record.rows[id]?.transactions
    },
    /** Whether the batch has begun this payment more often than the file lists it. */
    isUnaccounted(payment: Payment) {
      let repeats = 0
      while (inFile.has(rowId(payment, repeats))) repeats++
      return has(rowId(payment, repeats))
    },
    /** Of `operations` and the release's, those that were begun for rows which this file lacks. */
    orphansAmong(operations: Operation[]): Operation[] {
      const keys = new Set(Object.entries(record.rows).flatMap(([id, { key }]) => (inFile.has(id) ? [] : key)))
      const old = [...begunByRelease].flatMap(([id, operation]) =>
        inFile.has(id) ? [] : (operations.find((other) => other.id === operation.id) ?? operation),
      )
      return [...old, ...operations.filter(({ idempotencyKey = '' }) => keys.has(idempotencyKey))]
    },
    save(id: string, state: (typeof record.rows)[string]) {
      record.rows[id] = state
      record.files = [...new Set([...record.files, file])]
      return recordOf(2)
        .write(record)
        .catch((error) =>
          Promise.reject(failed('The batch’s record cannot be written, so nothing more was sent.', error)),
        )
    },
  }
}
