import type { Hex } from 'viem'
import type { GhostError } from '../../protocol/error.ts'
import type { Rounds } from '../actions/batch/earlier.ts'
import type { Question } from '../actions/batch/faults.ts'
import type { Sending } from './transfer-types.ts'
import type { KnownToken, Progress } from './types.ts'

/** A payment list, and how to read it. */
export interface BatchList {
  /** A CSV file's bytes or text, with the columns `address`, `amount` and optionally `token`. */
  file: Uint8Array | string
  /** For rows that name none. */
  token?: string
  /** Chooses columns where the file is ambiguous, each by its title or its number from 1. */
  columns?: {
    address?: string | number
    amount?: string | number
    token?: string | number
    ignore?: (string | number)[]
  }
  /** How the file writes decimals. Without it, an amount with two readings, such as `1,500`, is refused. */
  decimalMark?: '.' | ','
  /** As for `parseAmount`: the author may write decimals with a comma, so `1.500` has two readings in any file. */
  decimalComma?: boolean
}

export interface BatchRequest extends BatchList, Omit<Sending, 'maxFee'> {
  /** No row is paid twice in one batch, so give each round a name of its own. By default it is `default`. */
  batch?: string
  /** The most that the relayer may take for one row of this token. By default it is 5% of the row's amount. */
  maxFee?(token: KnownToken): bigint | undefined
}

export interface BatchColumn {
  /** From 1. */
  number: number
  title: string
}

export type BatchQuestion = Question

export interface BatchReading {
  /** Every column that holds anything, with up to three of its cells. */
  columns: (BatchColumn & { examples: string[] })[]
  /** A role that is in doubt has no column. */
  used: Partial<BatchPlan['columns']['used']>
  /** How many lines are to be paid, bad ones included. */
  lines: number
  /** What the list leaves open, each once. An answer may bring up a further question. */
  questions: BatchQuestion[]
  /** What only a change to the list can put right. */
  faults: { line?: number; message: string }[]
  /** Once there is no question or fault: what the batches `default`, `round 2`, `round 3`… have paid of this list. */
  rounds?: Rounds
}

export interface BatchRow {
  line: number
  /** What the file calls the recipient, if anything. */
  name?: string
  /** A private address is paid in private, and a public one by a reveal. */
  kind: 'pay' | 'reveal'
  to: string
  token: KnownToken
  amount: bigint
  idempotencyKey: string
  status: 'open' | 'begun' | 'paid-before' | 'paid' | 'failed'
  /** How much of `amount` has arrived. */
  delivered: bigint
  /** The relayer's: as forecast while the row is due, and as paid afterwards. */
  fee: bigint
  /** Whether it is being paid, or a relayer or wallet has a transaction for it that can still land. Do not pay such a row another way. */
  mayStillArrive: boolean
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
  /** The lines of the due rows that may be mistakes. `warnings` names them too. */
  flagged: {
    /** Another line pays the same recipient in the same token. */
    repeated: number[]
    /** This batch has paid the recipient by a row that the list no longer has. */
    paidAnotherAmount: number[]
    /** The account has made an equal payment outside this batch. */
    paidElsewhere: number[]
  }
  /**
   * Pays the due rows, and returns every row with its result. It goes on past a row that fails, so check each `status`.
   * @throws GhostError only when no later row could succeed: after an abort, a storage failure or an outage.
   * @example
   * for (const { line, status, error } of await plan.send()) console.log(line, status, error?.message)
   */
  send(options?: {
    signal?: AbortSignal
    onProgress?(progress: Progress & { line: number }): void
    /** Called and awaited before a row is begun, and when it is paid or has failed. If it throws, so does `send`. */
    onRow?(row: BatchRow): unknown
    /** The most that the rest of a row may cost, in place of the request's `maxFee`. */
    maxFee?(row: BatchRow): bigint | undefined
  }): Promise<BatchRow[]>
  /**
   * Returns the rows as they stand now, as a CSV file that is safe to open in a spreadsheet.
   * @example
   * await plan.send().finally(() => writeFile('report.csv', plan.report()))
   */
  report(): string
}
