import { type Address, formatUnits } from 'viem'
import type { Token } from '../config/deployment.ts'
import type { Activity } from './activity.ts'
import { transactionsOf } from './merges.ts'

const HEADER = [
  'Time (UTC)',
  'Block',
  'Type',
  'Amount',
  'Fee',
  'Symbol',
  'Token name',
  'Token address',
  'Counterparty',
  'Transaction',
  'Reference',
]

const quoted = (cell: string) => `"${cell.replaceAll('"', '""')}"`

/**
 * Anyone can name a token, or write a reference. A spreadsheet runs a cell that starts like a formula, and one set to semicolons or tabs
 * starts a new cell at each, so an apostrophe goes before a formula's sign in all those places.
 */
const asText = (text: string) => text.replace(/(^|[;,\t\r\n])(?=["\s]*[=+\-@＝＋－＠])/g, "$1'")

/** A file that opens in a spreadsheet as UTF-8, and in which no cell is a formula. */
export const csvOf = (rows: string[][]) =>
  `\ufeff${rows.map((row) => `${row.map((cell) => quoted(asText(cell))).join(',')}\r\n`).join('')}`

/** Amounts are exact. */
export function activityCsv(activity: Activity[], tokenAt: (address: Address) => Token): string {
  const rows = activity.map((item) => {
    const { time, block, kind, amount, fee, token, counterparty, reference = '', merged } = item
    const { symbol, name, decimals } = tokenAt(token)
    const when = time ? new Date(time * 1000).toISOString() : ''
    return [
      when,
      String(block),
      merged ? 'merge' : kind,
      formatUnits(amount, decimals),
      formatUnits(fee, decimals),
      symbol,
      name,
      token,
      counterparty ?? '',
      transactionsOf(item).join(' '),
      reference,
    ]
  })
  return csvOf([HEADER, ...rows])
}
