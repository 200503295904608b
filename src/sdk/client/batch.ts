// Loaded on first use, since it brings the CSV parser.
import { GhostError } from '../../protocol/error.ts'
import { planBatch } from '../actions/batch/batch.ts'
import { DEFAULT_BATCH } from '../actions/batch/record.ts'
import { throwIfCancelled } from '../core/async.ts'
import { withGhostErrors } from '../core/errors.ts'
import { parseName } from '../core/text.ts'
import type { Session } from '../operations/session.ts'
import { checkedAmount, checkedWallet } from './context.ts'
import type { BatchPlan, BatchRequest, BatchRow, CallOptions, KnownToken } from './types.ts'

const MAX_NAME_LENGTH = 64

const linesOf = (rows: BatchRow[]) => rows.map(({ line }) => line).join(', ')

function warningsFor(rows: BatchRow[], paidAnotherAmount: BatchRow[]): string[] {
  const due = rows.filter(({ status }) => status !== 'paid-before')
  const inPublic = due.filter(({ kind }) => kind === 'reveal')
  const repeated = due.filter((row) =>
    rows.some((other) => other !== row && other.to === row.to && other.token === row.token),
  )
  const warnings = [
    due.length < rows.length &&
      `Rows that this batch has paid are skipped: ${rows.length - due.length}. To pay them again, name a new batch.`,
    inPublic.length > 0 &&
      `These lines have a public address, so their recipient and amount become public: ${linesOf(inPublic)}.`,
    paidAnotherAmount.length > 0 &&
      `This batch has already paid another amount to the payees of these lines, and now pays each line in full: ${linesOf(paidAnotherAmount)}.`,
    repeated.length > 0 && `These lines pay someone whom another line pays too: ${linesOf(repeated)}.`,
  ]
  return warnings.filter((warning) => warning !== false)
}

function bytesOf(file: BatchRequest['file']): Uint8Array {
  if (typeof file === 'string') return new TextEncoder().encode(file)
  if (file instanceof Uint8Array) return file
  throw new GhostError('INVALID_INPUT', 'Give the file’s content, as text or as a Uint8Array.')
}

export async function planPublicBatch(
  session: Session,
  asked: BatchRequest,
  options?: CallOptions,
): Promise<BatchPlan> {
  const { token, columns: choices, relayer } = asked
  const batch = asked.batch === undefined ? undefined : parseName(String(asked.batch), 'batch name', MAX_NAME_LENGTH)
  if (asked.maxFee !== undefined && typeof asked.maxFee !== 'function')
    throw new GhostError('INVALID_INPUT', 'A batch can pay several tokens, so its `maxFee` is a function of the token.')
  function maxFee(of: KnownToken) {
    const limit = asked.maxFee?.(of)
    return limit === undefined ? undefined : checkedAmount(limit, 'highest fee')
  }
  const wallet = asked.wallet && checkedWallet(asked.wallet)
  const request = { file: bytesOf(asked.file), batch, token, columns: choices, relayer, wallet, maxFee }
  const { columns, rows, totals, paidAnotherAmount, run } = await planBatch(session, request, options)
  return {
    ...{ batch: batch ?? DEFAULT_BATCH, columns, rows, totals },
    warnings: warningsFor(rows, paidAnotherAmount),
    send: ({ signal, onProgress } = {}) =>
      withGhostErrors(session.connection.chain.id, async () => {
        throwIfCancelled(signal)
        await run(({ line }) => ({ signal, onProgress: (progress) => onProgress?.({ ...progress, line }) }))
        return rows
      }),
  }
}
