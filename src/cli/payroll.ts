import { readTextFile } from '../node/platform.ts'
import { DEFAULT_BATCH } from '../sdk/actions/batch/batch.ts'
import { type Columns, columnName } from '../sdk/actions/batch/columns.ts'
import type { PayrollRow } from '../sdk/actions/batch/payroll.ts'
import { parseName } from '../sdk/core/text.ts'
import type { Flags } from './command.ts'
import { maxFeeIn, senderOf, withAccount } from './open.ts'
import { amountText, PROGRESS, print, resumable, review, showProgress, table, tell } from './terminal.ts'

const STATUS: Record<PayrollRow['status'], string> = {
  open: 'to pay',
  begun: 'begun',
  'paid-before': 'paid before',
  paid: 'paid',
}

const shortened = (to: string) => (to.length > 42 ? `${to.slice(0, 26)}…${to.slice(-15)}` : to)
const linesOf = (rows: PayrollRow[]) => rows.map(({ line }) => line).join(', ')

function warningsFor(rows: PayrollRow[]): string[] {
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

export async function payFile(flags: Flags & PayrollFlags & { csv: string }) {
  const file = await readTextFile(flags.csv, 'file')
  const batch = flags.batch === undefined ? undefined : parseName(flags.batch, 'batch name', 64)
  const { planPayroll } = await import('../sdk/actions/batch/payroll.ts')
  await withAccount(flags, async ({ context, session }) => {
    const sender = await senderOf(flags, context.connection)
    const choices = {
      address: flags.addressColumn,
      amount: flags.amountColumn,
      token: flags.tokenColumn,
      ignore: flags.ignoreColumn,
    }
    const request = { file, batch, columns: choices, token: flags.token, ...sender }
    const { columns, rows, totals, run } = await planPayroll(
      context,
      session,
      { ...request, maxFee: (token) => maxFeeIn(flags, token) },
      PROGRESS,
    )
    const result = () => ({
      batch: batch ?? DEFAULT_BATCH,
      columns,
      rows: rows.map(({ key: _, paidAt: __, ...row }) => row),
    })
    const count = (status: PayrollRow['status']) => rows.filter((row) => row.status === status).length

    tell(
      table([
        ['Line', 'To', 'Amount', 'Status'],
        ...rows.map(({ line, to, amount, token, status }) => [
          line,
          shortened(to),
          amountText(amount, token),
          STATUS[status],
        ]),
      ]),
    )
    const facts = {
      'Columns used': usedText(columns),
      'Columns ignored': columns.ignored.map(columnName).join(', ') || 'none',
      Batch: result().batch,
      Wallet: sender.wallet?.account?.address,
      Pay: totals.map(({ amount, token }) => amountText(amount, token)).join(', ') || 'nothing',
      Fees:
        sender.wallet || totals.length === 0
          ? undefined
          : `at least ${totals.map(({ fee, token }) => amountText(fee, token)).join(', ')}`,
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

    await resumable(
      () => run(({ line }) => ({ onProgress: (progress) => showProgress(progress, `Line ${line}: `) })),
      () =>
        `Paid so far: ${count('paid') + count('paid-before')} of ${rows.length}. Run the same command again to go on. No row is paid twice.`,
    )
    print(flags, result(), `Paid now: ${count('paid')}. Paid before: ${count('paid-before')}.`)
  })
}
