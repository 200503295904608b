import { formatUnits } from 'viem'
import { csvOf } from '../../account/csv.ts'
import type { BatchRow } from './batch.ts'

const HEADER = [
  'Batch',
  'Line',
  'Name',
  'Recipient',
  'Visibility',
  'Amount',
  'Arrived',
  'Fee',
  'Symbol',
  'Token address',
  'Status',
  'Transactions',
  'Error',
]

const isPaid = ({ status }: BatchRow) => status === 'paid' || status === 'paid-before'

/** Whoever reads “not paid” may pay by hand, so a row that can still land never says that. */
function statusText(row: BatchRow) {
  if (isPaid(row)) return 'paid'
  if (row.mayStillArrive) return 'may still arrive'
  return row.delivered > 0n ? 'partly paid' : 'not paid'
}

/** Each row as it stands now, with exact amounts. Only a paid row has a fee. */
export const batchReport = (batch: string, rows: BatchRow[]) =>
  csvOf([
    HEADER,
    ...rows.map((row) => {
      const { line, name = '', to, kind, amount, delivered, fee, token, transactions, error } = row
      const exact = (value: bigint) => formatUnits(value, token.decimals)
      return [
        batch,
        String(line),
        name,
        to,
        kind === 'pay' ? 'private' : 'public',
        exact(amount),
        exact(delivered),
        isPaid(row) ? exact(fee) : '',
        token.symbol,
        token.address,
        statusText(row),
        transactions.join(' '),
        error?.message ?? '',
      ]
    }),
  ])
