import { GhostError } from '../../../protocol/error.ts'
import { displayable } from '../../core/text.ts'

/** What is wrong with one line of a file. */
export interface Fault {
  line: number
  message: string
}

export const invalid = (message: string) => new GhostError('INVALID_INPUT', message)

/** Text from the file, made safe for a message. */
export const quoted = (text: string) => `“${displayable(text, 40)}”`

/** Rethrows what is not the line's fault, such as a node that does not answer. */
export function faultOf(line: number, error: unknown): Fault {
  if (!(error instanceof GhostError) || error.retryable) throw error
  return { line, message: error.message }
}

/** Throws one error that names every bad line. */
export function refuseFaults(faults: Fault[]) {
  const lines = faults.toSorted((a, b) => a.line - b.line).map(({ line, message }) => `Line ${line}: ${message}`)
  if (lines.length > 0) throw invalid([...lines, 'Nothing was paid.'].join('\n'))
}
