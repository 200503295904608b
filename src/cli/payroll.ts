import { readTextFile } from '../node/platform.ts'
import type { BatchRow } from '../sdk/actions/batch/batch.ts'
import { type Columns, columnName } from '../sdk/actions/batch/columns.ts'
import { DEFAULT_BATCH } from '../sdk/actions/batch/record.ts'
import { checkedWallet } from '../sdk/client/context.ts'
import { parseName } from '../sdk/core/text.ts'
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
const linesOf = (rows: BatchRow[]) => rows.map(({ line }) => line).join(', ')

function warningsFor(rows: BatchRow[]): string[] {
  const due = rows.filter(({ status }) => status !== 'paid-before')
  const inPublic = due.filter(({ kind }) => kind === 'reveal')
  const repeated = due.filter((row) =>
    rows.some((other) => other !== row && other.to === row.to && other.token === row.token),
  )
  return [
    ...(due.length < rows.length
      ? [
          `Rows that this batch has paid are skipped: ${rows.length - due.length}. To pay them again, name a new --batch.`,
        ]
      : []),
    ...(inPublic.length > 0
      ? [`These lines have a public address, so their recipient and amount become public: ${linesOf(inPublic)}.`]
      : []),
    ...(repeated.length > 0 ? [`These lines pay someone whom another line pays too: ${linesOf(repeated)}.`] : []),
  ]
}

export interface PayrollFlags {
  token?: string
  batch?: string
  addressColumn?: string
  amountColumn?: string
  tokenColumn?: string
  ignoreColumn?: string[]
}

const usedText = ({ used }: Columns) =>
  Object.entries(used)
    .map(([role, column]) => `${role === 'tokenType' ? 'token type' : role} from ${columnName(column)}`)
    .join(', ')

const rowsTable = (rows: BatchRow[]) =>
  table([
    ['Line', 'To', 'Amount', 'Status'],
    ...rows.map(({ line, to, amount, delivered, token, status }) => [
      line,
      shortened(to),
      amountText(amount, token),
      STATUS[status] + (delivered > 0n && delivered < amount ? `, ${amountText(delivered, token)} arrived` : ''),
    ]),
  ])

export async function payFile(flags: Flags & PayrollFlags & { csv: string }) {
  const file = await readTextFile(flags.csv, 'file')
  const batch = flags.batch === undefined ? undefined : parseName(flags.batch, 'batch name', 64)
  const { planBatch } = await import('../sdk/actions/batch/batch.ts')
  await withAccount(flags, async ({ context, session }) => {
    const sender = await senderOf(flags, context.connection)
    const choices = {
      address: flags.addressColumn,
      amount: flags.amountColumn,
      token: flags.tokenColumn,
      ignore: flags.ignoreColumn,
    }
    const request = {
      file,
      batch,
      columns: choices,
      token: flags.token,
      relayer: sender.relayer,
      wallet: sender.wallet && checkedWallet(sender.wallet),
    }
    const { columns, rows, totals, run } = await planBatch(
      session,
      { ...request, maxFee: (token) => maxFeeIn(flags, token) },
      PROGRESS,
    )
    const result = () => ({
      batch: batch ?? DEFAULT_BATCH,
      columns,
      rows: rows.map(({ error, ...row }) => ({
        ...row,
        error: error && { code: error.code, reason: error.reason, message: error.message },
      })),
    })
    const count = (status: BatchRow['status']) => rows.filter((row) => row.status === status).length

    tell(rowsTable(rows))
    const facts = {
      'Columns used': usedText(columns),
      'Columns ignored': columns.ignored.map(columnName).join(', ') || 'none',
      Batch: result().batch,
      Wallet: sender.wallet?.account?.address,
      Pay: totals.map(({ amount, token }) => amountText(amount, token)).join(', ') || 'nothing',
      Fees:
        sender.wallet || totals.length === 0
          ? undefined
          : totals.map(({ fee, token }) => amountText(fee, token)).join(', '),
    }
    if (
      !(await review(
        { ...flags, yes: flags.yes || totals.length === 0 },
        { ...result(), totals },
        facts,
        warningsFor(rows),
      ))
    )
      return

    const advice = () =>
      `Paid so far: ${count('paid') + count('paid-before')} of ${rows.length}. Run the same command again to go on. No row is paid twice.`
    try {
      await resumable(
        () => run(({ line }) => ({ onProgress: (progress) => showProgress(progress, `Line ${line}: `) })),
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
