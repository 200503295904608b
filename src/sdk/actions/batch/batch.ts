// What was paid from files. A row is known by what it pays, so that sorting, renaming or saving a file changes nothing.
import { type Hex, sha256, stringToBytes } from 'viem'
import { GhostError } from '../../../protocol/error.ts'
import type { SpendOperation } from '../../operations/journal.ts'
import type { Session } from '../../operations/session.ts'
import { sealedRecord } from '../../storage/sealed.ts'
import type { Row } from './rows.ts'

export const DEFAULT_BATCH = 'default'

/** A row is written down as its operation before anything of it is sent. */
export type RowState = { operation: SpendOperation } | { transactions: Hex[]; paidAt: number }

interface Batch {
  rows: Record<string, RowState>
  /** Which sets of rows were run. */
  files: string[]
}

const digest = (text: string) => sha256(stringToBytes(text)).slice(2, 34)

export type Payment = Pick<Row, 'to' | 'token' | 'amount'>

const keyOf = ({ to, token, amount }: Payment, count: number) => digest([to, token.address, amount, count].join())

/** Equal rows are told apart by counting them. */
export function keysOf(rows: Row[]): string[] {
  const seen = new Map<string, number>()
  return rows.map((row) => {
    const first = keyOf(row, 1)
    const count = (seen.get(first) ?? 0) + 1
    seen.set(first, count)
    return keyOf(row, count)
  })
}

/** Unlike a journal's, this record must reach the disk and be readable, or nothing is paid. */
export async function openBatch({ journalStore, connection, keys }: Session, name: string, rowKeys: string[]) {
  const record = sealedRecord<Batch>(
    journalStore,
    connection.network,
    keys.viewKey,
    `batch-v1-${digest(name.toLowerCase())}`,
  )
  const failed = (message: string) => (cause: unknown) =>
    Promise.reject(new GhostError('STORAGE_FAILED', message, { cause }))
  const unreadable = failed(
    'The record of what this batch has paid cannot be read, so a row could be paid twice. Check the history, and pay the rest under a new batch name.',
  )
  const stored = await record.read().catch(unreadable)
  if (!stored && (await journalStore.get(record.id))) await unreadable(undefined)
  const batch = stored ?? { rows: {}, files: [] }
  const file = digest(rowKeys.toSorted().join())
  const inFile = new Set(rowKeys)

  return {
    stateOf: (key: string): RowState | undefined => batch.rows[key],
    /** Whether some of these rows were begun as part of another file. */
    overlapsAnotherFile: !batch.files.includes(file) && rowKeys.some((key) => key in batch.rows),
    /** Whether the batch has begun this payment more often than the file lists it. */
    isUnaccounted(payment: Payment) {
      let count = 1
      while (inFile.has(keyOf(payment, count))) count++
      return keyOf(payment, count) in batch.rows
    },
    /** What was begun and not finished, for rows that this file lacks. */
    orphans: Object.entries(batch.rows).flatMap(([key, state]) =>
      'operation' in state && !inFile.has(key) ? state.operation : [],
    ),
    save(key: string, state: RowState) {
      batch.rows[key] = state
      batch.files = [...new Set([...batch.files, file])]
      return record
        .write(batch)
        .catch(failed('The record of what is paid cannot be written, so nothing more was sent.'))
    },
  }
}
