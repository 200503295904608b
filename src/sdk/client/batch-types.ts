import type { Hex } from 'viem'
import type { GhostError } from '../../protocol/error.ts'
import type { Sending } from './transfer-types.ts'
import type { KnownToken, Progress } from './types.ts'

export interface BatchRequest extends Omit<Sending, 'maxFee'> {
  /** A CSV file's bytes or text, with the columns `address`, `amount` and optionally `token`. */
  file: Uint8Array | string
  /** No row is paid twice in one batch, so give each round a name of its own. By default it is `default`. */
  batch?: string
  /** For rows that name none. */
  token?: string
  /** Chooses columns where the file is ambiguous, each by its title or its number from 1. */
  columns?: { address?: string; amount?: string; token?: string; ignore?: string[] }
  /** The most that the relayer may take for one row of this token. By default it is 5% of the row's amount. */
  maxFee?(token: KnownToken): bigint | undefined
}

export interface BatchColumn {
  /** From 1. */
  number: number
  title: string
}

export interface BatchRow {
  line: number
  /** A private address is paid in private, and a public one by a reveal. */
  kind: 'pay' | 'reveal'
  to: string
  token: KnownToken
  amount: bigint
  idempotencyKey: string
  status: 'open' | 'begun' | 'paid-before' | 'paid' | 'failed'
  /** How much of `amount` has arrived. */
  delivered: bigint
  transactions: Hex[]
  /** Why the row failed. */
  error?: GhostError
}

export interface BatchPlan {
  batch: string
  columns: {
    used: { address: BatchColumn; amount: BatchColumn; token?: BatchColumn; tokenType?: BatchColumn }
    ignored: BatchColumn[]
  }
  /** `send` updates these as it goes, so they are true after it has thrown too. */
  rows: BatchRow[]
  /** What is still due, for each token. */
  totals: { token: KnownToken; rows: number; amount: bigint; fee: bigint }[]
  /** Rows that are skipped, that become public, or that pay someone twice, in plain words. */
  warnings: string[]
  /**
   * Pays the due rows, and returns every row with its result. It goes on past a row that fails, so check each `status`.
   * @throws GhostError only when no later row could succeed: after an abort, a storage failure or an outage.
   * @example
   * for (const { line, status, error } of await plan.send()) console.log(line, status, error?.message)
   */
  send(options?: {
    signal?: AbortSignal
    onProgress?(progress: Progress & { line: number }): void
  }): Promise<BatchRow[]>
}
