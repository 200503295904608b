// A batch knows a row by what it pays. If a line was paid when other columns were read, by other flags or by a release
// that ignored some, it has a new key now and would be paid again. So each line's other readings are looked up too.
import type { Token } from '../../config/deployment.ts'
import { formatAmount } from '../../core/amount.ts'
import { parseAddressCell } from './address-cell.ts'
import { looksLikeAddress, splitUnit } from './cells.ts'
import type { Columns } from './columns.ts'
import { DECIMAL_MARKS, parseMarkedAmount } from './decimal-mark.ts'
import type { Fault } from './faults.ts'
import type { Payment } from './record.ts'
import { ifReadable, kindOf, type Row, type RowReader } from './rows.ts'

/** Every release has read a column with one of these titles as the token. */
const ALWAYS_READ = /^(token|symbol|currency|asset)$/i

interface Reading<T extends Token> {
  reader: RowReader<T>
  columns: Columns
  /** Every token that the account has ever held, and so could have paid. */
  held: T[]
}

function readingsOf<T extends Token>(row: Row<T>, cells: string[], { reader, columns, held }: Reading<T>): Payment[] {
  const usual = ifReadable(() => reader.token(''))
  const column = columns.used.token
  // An earlier run that overlooked the line's token paid in its --token, which this run may leave out.
  const mayBeOverlooked = row.token !== usual && !(column && ALWAYS_READ.test(column.title) && cells[column.number - 1])
  const named = cells.filter(reader.isToken).map((name) => ifReadable(() => reader.token(name)))
  const tokens = held.filter((token) => mayBeOverlooked || [row.token, usual, ...named].includes(token))
  const recipients = cells.filter(looksLikeAddress).flatMap(
    (cell) =>
      ifReadable(() => {
        const { to } = parseAddressCell(cell, reader.chainId)
        return reader.destination(kindOf(to), to, row.token)
      }) ?? [],
  )
  const numbers = cells.map((cell) => splitUnit(cell).number).filter((number) => /^[+\d.,]/.test(number))
  return tokens.flatMap((token) =>
    numbers
      .flatMap((number) =>
        DECIMAL_MARKS.flatMap((mark) => ifReadable(() => parseMarkedAmount(number, token.decimals, mark)) ?? []),
      )
      .flatMap((amount) => recipients.map((to) => ({ to, token, amount }))),
  )
}

/** A fault if the batch has paid another reading of this row's line, and no row of the file accounts for that. */
export function paidUnderOtherReading<T extends Token>(
  row: Row<T>,
  cells: string[],
  reading: Reading<T>,
  isUnaccounted: (payment: Payment) => boolean,
): Fault[] {
  const paid = readingsOf(row, cells, reading).find(isUnaccounted)
  if (!paid) return []
  const amount = `${formatAmount(paid.amount, paid.token.decimals)} ${paid.token.symbol}`
  const message = `This batch has paid or begun ${amount} to ${paid.to}, which is this line read by other columns or with another decimal mark. Check the history, and remove the line to pay the rest. Pay what is still owed from a file of its own, under a new batch name.`
  return [{ line: row.line, message }]
}
