import { GhostError } from '../../../protocol/error.ts'
import { displayable } from '../../core/text.ts'

/** What a list leaves open, and which option of the request answers it. Columns are counted from 1. */
export type Question =
  /** Which of `columns` it is: set that role in the request's `columns`. A token's may be ignored instead. */
  | { about: 'address' | 'amount' | 'token'; columns: number[] }
  /** Whether a column with a cell such as `example` has no bearing on the payments: add it to `columns.ignore`. */
  | { about: 'remark'; column: number; example: string }
  /** Whether the separator in `example` marks decimals or thousands: set `decimalMark`. */
  | { about: 'decimalMark'; example: string }
  /** What to pay the rows that name no token in: set `token`. */
  | { about: 'defaultToken' }

/** What is wrong with a file, or unclear in it. */
export interface Fault {
  /** Undefined where it concerns the whole file. */
  line?: number
  message: string
  question?: Question
}

export const invalid = (message: string) => new GhostError('INVALID_INPUT', message)

/** A refusal that an answer lifts, with no change to the file. */
export class Unclear extends GhostError {
  readonly question: Question

  constructor(message: string, question: Question) {
    super('INVALID_INPUT', message)
    this.question = question
  }
}

/** Text from the file, made safe to show. */
export const excerpt = (text: string) => displayable(text, 40)

export const quoted = (text: string) => `“${excerpt(text)}”`

/** Rethrows what is not the line's fault, such as a node that does not answer. */
export function faultOf(line: number, error: unknown): Fault {
  if (!(error instanceof GhostError) || error.retryable) throw error
  return { line, message: error.message, ...(error instanceof Unclear && { question: error.question }) }
}

export const byLine = (faults: Fault[]) => faults.toSorted((a, b) => (a.line ?? 0) - (b.line ?? 0))

/** Throws one error that names every bad line. */
export function refuseFaults(faults: Fault[]) {
  const lines = byLine(faults).map(({ line, message }) => (line ? `Line ${line}: ${message}` : message))
  if (lines.length > 0) throw invalid([...lines, 'Nothing was paid.'].join('\n'))
}
