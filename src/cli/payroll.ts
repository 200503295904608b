import { stat } from 'node:fs/promises'
import { readTextFile } from '../node/platform.ts'
import { columnName, writeAtomically } from '../sdk/client/internal/cli.ts'
import { GhostError } from '../sdk/client/shared-exports.ts'
import type { BatchPlan, BatchRow } from '../sdk/client/types.ts'
import type { Flags } from './command.ts'
import { maxFeeIn, senderOf, withAccount, withHint } from './open.ts'
import { amountText, PROGRESS, print, resumable, review, showProgress, table, tell } from './terminal.ts'

const STATUS: Record<BatchRow['status'], string> = {
  open: 'to pay',
  begun: 'begun',
  'paid-before': 'paid before',
  paid: 'paid',
  failed: 'failed',
}

const shortened = (to: string) => (to.length > 42 ? `${to.slice(0, 26)}…${to.slice(-15)}` : to)

export interface PayrollFlags {
  token?: string
  batch?: string
  addressColumn?: string
  amountColumn?: string
  tokenColumn?: string
  ignoreColumn?: string[]
  decimalMark?: '.' | ','
  report?: string
}

const usedText = ({ used }: BatchPlan['columns']) =>
  Object.entries(used)
    .map(([role, column]) => `${role === 'tokenType' ? 'token type' : role} from ${columnName(column)}`)
    .join(', ')

const rowsTable = (rows: BatchRow[]) =>
  table([
    ['Line', 'To', 'Amount', 'Status'],
    ...rows.map(({ line, to, amount, delivered, token, status, mayStillArrive }) => [
      line,
      shortened(to),
      amountText(amount, token),
      STATUS[status] +
        (delivered > 0n && delivered < amount ? `, ${amountText(delivered, token)} arrived` : '') +
        (mayStillArrive ? ', may still arrive' : ''),
    ]),
  ])

/** The report replaces its file, which must therefore be neither the list nor a device. */
async function checkReportPath(report: string, csv: string) {
  const [target, list] = await Promise.all([report, csv].map((path) => stat(path).catch(() => undefined)))
  if (target && (!target.isFile() || (target.dev === list?.dev && target.ino === list.ino)))
    throw new GhostError('INVALID_INPUT', '--report must name a file of its own, which it replaces.')
}

export async function payFile(flags: Flags & PayrollFlags & { csv: string }) {
  const file = await readTextFile(flags.csv, 'file')
  if (flags.report !== undefined) await checkReportPath(flags.report, flags.csv)
  await withAccount(flags, async ({ context, account }) => {
    const sender = await senderOf(flags, context.connection)
    const choices = {
      address: flags.addressColumn,
      amount: flags.amountColumn,
      token: flags.tokenColumn,
      ignore: flags.ignoreColumn,
    }
    const { batch, columns, rows, totals, warnings, send, report } = await account.planBatch(
      {
        file,
        batch: flags.batch,
        columns: choices,
        token: flags.token,
        decimalMark: flags.decimalMark,
        ...sender,
        maxFee: (token) => maxFeeIn(flags, token),
      },
      PROGRESS,
    )
    const result = () => ({
      batch,
      columns,
      rows: rows.map(({ error, ...row }) => ({
        ...row,
        error: error && { code: error.code, reason: error.reason, message: error.message },
      })),
    })
    const count = (status: BatchRow['status']) => rows.filter((row) => row.status === status).length

    async function writeReport() {
      if (flags.report === undefined) return
      await writeAtomically(flags.report, report()).catch((cause) => {
        throw new GhostError('STORAGE_FAILED', 'The report cannot be written, so nothing more was paid.', { cause })
      })
    }

    await writeReport()
    tell(rowsTable(rows))
    const facts = {
      'Columns used': usedText(columns),
      'Columns ignored': columns.ignored.map(columnName).join(', ') || 'none',
      Batch: batch,
      Wallet: sender.wallet?.account?.address,
      Pay: totals.map(({ amount, token }) => amountText(amount, token)).join(', ') || 'nothing',
      Fees:
        sender.wallet || totals.length === 0
          ? undefined
          : totals.map(({ fee, token }) => amountText(fee, token)).join(', '),
    }
    if (!(await review({ ...flags, yes: flags.yes || totals.length === 0 }, { ...result(), totals }, facts, warnings)))
      return

    const advice = () =>
      `Paid so far: ${count('paid') + count('paid-before')} of ${rows.length}. Run the same command again to go on. No row is paid twice.`
    try {
      await resumable(
        () => send({ onProgress: (progress) => showProgress(progress, `Line ${progress.line}: `), onRow: writeReport }),
        advice,
      )
    } finally {
      if (totals.length > 0) tell(rowsTable(rows))
    }
    const failures = rows.flatMap(({ line, error }) => (error ? { line, error: withHint(error) } : []))
    const [first] = failures
    if (!first) return print(flags, result(), `Paid now: ${count('paid')}. Paid before: ${count('paid-before')}.`)
    const { code, retryable } = first.error
    const message = [...failures.map(({ line, error }) => `Line ${line}: ${error.message}`), advice()].join('\n')
    tell(message)
    print(flags, { ...result(), error: { code, message, retryable } }, '')
    process.exitCode = 1
  })
}
