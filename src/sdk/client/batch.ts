// Loaded on first use, since it brings the CSV parser.
import { GhostError } from '../../protocol/error.ts'
import { planBatch } from '../actions/batch/batch.ts'
import { DECIMAL_MARKS } from '../actions/batch/decimal-mark.ts'
import { findRounds } from '../actions/batch/earlier.ts'
import { byLine, type Fault } from '../actions/batch/faults.ts'
import { type ListRequest, readList } from '../actions/batch/read.ts'
import { DEFAULT_BATCH } from '../actions/batch/record.ts'
import { batchReport } from '../actions/batch/report.ts'
import { throwIfCancelled } from '../core/async.ts'
import { withGhostErrors } from '../core/errors.ts'
import { parseName } from '../core/text.ts'
import { type Session, syncForSending } from '../operations/session.ts'
import { checkedAmount, checkedWallet } from './context.ts'
import type { BatchList, BatchPlan, BatchQuestion, BatchReading, BatchRequest, BatchRow, CallOptions } from './types.ts'

const MAX_NAME_LENGTH = 64

const linesOf = (rows: BatchRow[]) => rows.map(({ line }) => line)
const isDue = ({ status }: BatchRow) => status !== 'paid-before'

function repeatedLines(rows: BatchRow[]): number[] {
  const counts = new Map<string, number>()
  const targetOf = ({ to, token }: BatchRow) => to + token.address
  for (const target of rows.map(targetOf)) counts.set(target, (counts.get(target) ?? 0) + 1)
  return linesOf(rows.filter((row) => isDue(row) && counts.get(targetOf(row)) !== 1))
}

function warningsFor(rows: BatchRow[], flagged: BatchPlan['flagged']): string[] {
  const due = rows.filter(isDue)
  const about = (lines: number[], text: string) => lines.length > 0 && `${text}: ${lines.join(', ')}.`
  const warnings = [
    due.length < rows.length &&
      `Rows that this batch has paid are skipped: ${rows.length - due.length}. To pay them again, name a new batch.`,
    about(
      linesOf(due.filter(({ kind }) => kind === 'reveal')),
      'These lines have a public address, so their recipient and amount become public',
    ),
    about(
      flagged.paidAnotherAmount,
      'This batch has already paid another amount to the payees of these lines, and now pays each line in full',
    ),
    about(flagged.repeated, 'These lines pay someone whom another line pays too'),
    about(flagged.paidElsewhere, 'These lines equal payments that the account has made outside this batch'),
  ]
  return warnings.filter((warning) => warning !== false)
}

function bytesOf(file: BatchList['file']): Uint8Array {
  if (typeof file === 'string') return new TextEncoder().encode(file)
  if (file instanceof Uint8Array) return file
  throw new GhostError('INVALID_INPUT', 'Give the file’s content, as text or as a Uint8Array.')
}

function checkedList({ file, token, columns, decimalMark, decimalComma }: BatchList): ListRequest {
  if (decimalMark !== undefined && !DECIMAL_MARKS.includes(decimalMark))
    throw new GhostError('INVALID_INPUT', 'The decimal mark is “.” or “,”.')
  return { file: bytesOf(file), token, columns, decimalMark, decimalComma }
}

/** Many lines raise the same question, and one role may have several rivals. */
function distinctQuestions(faults: Fault[]): BatchQuestion[] {
  const questions = new Map<string, BatchQuestion>()
  for (const { question } of faults) {
    if (!question) continue
    const id = question.about === 'remark' ? `remark ${question.column}` : question.about
    const first = questions.get(id) ?? question
    if ('columns' in first && 'columns' in question)
      first.columns = [...new Set([...first.columns, ...question.columns])]
    questions.set(id, first)
  }
  return [...questions.values()]
}

export async function readPublicBatch(
  session: Session,
  asked: BatchList,
  options: CallOptions = {},
): Promise<BatchReading> {
  const list = checkedList(asked)
  // Reading a list sends nothing, so it must not add a read to the beat that hides an earlier spend.
  const view = await syncForSending(session, { ...options, onBeat: true })
  const { rows, faults, layout, lines } = await readList(session, view, list, options)
  const reading = {
    columns: layout.all,
    used: layout.used,
    lines: lines.length,
    questions: distinctQuestions(byLine(faults)),
    faults: byLine(faults).filter(({ question }) => !question),
  }
  if (faults.length > 0) return reading
  return { ...reading, rounds: findRounds(session.keys.viewKey, view, await session.journal.list(), rows) }
}

const checkedLimit =
  <T>(limitFor: ((subject: T) => bigint | undefined) | undefined) =>
  (subject: T) => {
    const limit = limitFor?.(subject)
    return limit === undefined ? undefined : checkedAmount(limit, 'highest fee')
  }

export async function planPublicBatch(
  session: Session,
  asked: BatchRequest,
  options?: CallOptions,
): Promise<BatchPlan> {
  const named = asked.batch === undefined ? undefined : parseName(String(asked.batch), 'batch name', MAX_NAME_LENGTH)
  if (asked.maxFee !== undefined && typeof asked.maxFee !== 'function')
    throw new GhostError('INVALID_INPUT', 'A batch can pay several tokens, so its `maxFee` is a function of the token.')
  const sender = { relayer: asked.relayer, wallet: asked.wallet && checkedWallet(asked.wallet) }
  const request = { ...checkedList(asked), ...sender, batch: named, maxFee: checkedLimit(asked.maxFee) }
  const { columns, rows, totals, paidAnotherAmount, paidElsewhere, run } = await planBatch(session, request, options)
  const batch = named ?? DEFAULT_BATCH
  const flagged = {
    repeated: repeatedLines(rows),
    paidAnotherAmount: linesOf(paidAnotherAmount),
    paidElsewhere: linesOf(paidElsewhere),
  }
  return {
    ...{ batch, columns, rows, totals, flagged },
    warnings: warningsFor(rows, flagged),
    send: (how = {}) =>
      withGhostErrors(session.connection.chain.id, async () => {
        throwIfCancelled(how.signal)
        await run({ ...how, maxFee: checkedLimit(how.maxFee) })
        return rows
      }),
    report: () => batchReport(batch, rows),
  }
}
