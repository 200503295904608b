// Reads each line of a table as a payment.
import { GhostError } from '../../../protocol/error.ts'
import { NATIVE, type Token } from '../../config/deployment.ts'
import { formatAmount, withClearPoint } from '../../core/amount.ts'
import { displayable, MAX_TITLE_LENGTH } from '../../core/text.ts'
import { type AddressCell, parseAddressCell } from './address-cell.ts'
import { addressesInside, looksLikeAddress, looksLikeCurrency, looksLikeScale, looksSplit, splitUnit } from './cells.ts'
import {
  type Column,
  type ColumnChoices,
  type Columns,
  chooseColumns,
  columnName,
  type Layout,
  settledColumns,
  type TokenNames,
} from './columns.ts'
import { type DecimalMark, hasTwoReadings, parseMarkedAmount } from './decimal-mark.ts'
import { excerpt, type Fault, faultOf, invalid, quoted, refuseFaults, Unclear } from './faults.ts'
import { commentTest, type Line, readTable, type Table } from './table.ts'
import { TITLES, titleWords, unitInTitle } from './titles.ts'

export interface Row<T extends Token = Token> {
  line: number
  /** A private address is paid in private, and a public one by a reveal. */
  kind: 'pay' | 'reveal'
  to: string
  token: T
  amount: bigint
  /** What the file calls the recipient, if anything. */
  name?: string
}

/** What the file's author says of its numbers. */
export interface Notation {
  decimalMark?: DecimalMark
  /** They may write decimals with a comma, so `1.500` is unclear in any file. */
  decimalComma?: boolean
}

export interface RowReader<T extends Token> extends Pick<TokenNames, 'isToken'> {
  chainId: number
  /** Takes an empty name for a row that gives none. */
  token(name: string): T
  destination(kind: Row['kind'], to: string, token: T): string
}

const NUMBER = /^\d+(\.\d+)?$/

const cellIn = (cells: string[], column?: Column) => (column && cells[column.number - 1]) ?? ''

export const kindOf = (to: string): Row['kind'] => (/^ghost/i.test(to) ? 'pay' : 'reveal')

/** Returns undefined where `read` refuses its input. */
export function ifReadable<T>(read: () => T): T | undefined {
  try {
    return read()
  } catch (error) {
    if (!(error instanceof GhostError)) throw error
  }
}

function tokenNames<T extends Token>(reader: RowReader<T>): TokenNames {
  const { isToken } = reader
  const tokenOf = (name: string) => ifReadable(() => reader.token(name))
  const addressOf = (name: string) => tokenOf(name)?.address ?? name.toLowerCase()
  // “LABS” is gLABS without its prefix, but “host” is not GHOST.
  const lacksPrefix = (text: string) => isToken(`g${text}`) && !tokenOf(`g${text}`)?.symbol.startsWith('G')
  return {
    isToken,
    isUnit: (text) => isToken(text) || looksLikeCurrency(text) || looksLikeScale(text) || lacksPrefix(text),
    isSameToken: (a, b) => addressOf(a) === addressOf(b),
  }
}

/** Returns the check that a line's amount has only one reading, given how the rest of the file writes numbers. */
function amountCheck({ separator, titles, lines }: Table, column: Column, { isUnit }: TokenNames, notation: Notation) {
  const numberIn = (cells: string[]) => splitUnit(cellIn(cells, column)).number
  const nextIn = (cells: string[]) => cells[column.number] ?? ''
  // A typed or pasted list does not show how its author writes decimals, unless commas separate it.
  const isList = separator === ' ' || (separator === '\t' && !titles)
  const mayHaveDecimalCommas =
    notation.decimalComma ||
    isList ||
    separator === ';' ||
    lines.some(({ cells }) => /,\d{1,2}$|,\d{4,}$|\..*[,.]/.test(numberIn(cells)))
  const isNextNumeric =
    !TITLES.text.test(titles?.[column.number]?.toLowerCase() ?? '') &&
    lines.every(({ cells }) => NUMBER.test(nextIn(cells)))

  return (cells: string[]) => {
    const [amount, number, next] = [cellIn(cells, column), numberIn(cells), nextIn(cells)]
    // A comma in an amount without quotation marks leaves the rest of it in the next cell.
    const mayBeSplit = separator === ',' && /^[\d. ]+$/.test(number) && NUMBER.test(next)
    if (titles && cells.slice(titles.length).some((cell) => cell || mayBeSplit))
      throw invalid('It has more cells than the header. An amount with a comma needs quotation marks around it.')
    if (!isNextNumeric && looksSplit(amount, next, separator, isUnit))
      throw invalid(
        `Is ${quoted(amount + separator + next)} one amount? If so, ${separator === ',' ? 'put quotation marks around it' : 'remove the space'}. If not, move the next column away.`,
      )
    if (notation.decimalMark || !hasTwoReadings(number)) return
    const [whole, question] = [number.replace(/\D/g, ''), { about: 'decimalMark', example: number } as const]
    const fraction = withClearPoint(number.replace('+', '').replace(',', '.'))
    if (number.includes(','))
      throw new Unclear(`Does “${number}” mean ${whole} or ${fraction}? Write that, or add --decimal-mark.`, question)
    if (mayHaveDecimalCommas)
      throw new Unclear(
        `In a file like this, the point in “${number}” could mark thousands or decimals. Write ${whole} or ${fraction}, or add --decimal-mark.`,
        question,
      )
  }
}

/** Returns the check that a line's unread cells hide no second payment and, without a header, no part of this one. */
function leftoverCheck({ titles }: Table, used: Columns['used'], unclaimed: Column[], { isToken }: TokenNames) {
  // A person's name may come first.
  const paymentStart = Math.min(used.address.number, used.amount.number)

  return (cells: string[], to: string) => {
    for (const column of unclaimed) {
      const [cell, ignore] = [cellIn(cells, column), `--ignore-column ${column.number}`]
      const question = { about: 'remark', column: column.number, example: excerpt(cell) } as const
      // A cell that is only an address was judged with its column.
      const inside = looksLikeAddress(cell) ? [] : addressesInside(cell)
      if (inside.some((address) => address.toLowerCase() !== to.toLowerCase() && !isToken(address)))
        throw new Unclear(
          `It has another address in ${columnName(column)}. Give each payment a line of its own. If that address is not to be paid, add ${ignore}.`,
          question,
        )
      if (cell && !titles && column.number > paymentStart)
        throw new Unclear(
          `It has ${quoted(cell)} beside its address and amount. If that changes the payment, write a plain number and a token’s symbol. If it is a remark, add ${ignore}.`,
          question,
        )
    }
  }
}

/** Refuses the lines that look commented out: to pay them and to skip them would both be guesses. */
function withoutComments(whole: Table): { table: Table; faults: Fault[] } {
  const isComment = commentTest(whole)
  const message = 'It looks commented out. Remove the line, or remove the mark at its start to pay it.'
  const faults = whole.lines.filter(isComment).map(({ line }) => ({ line, message }))
  const lines = whole.lines.filter((line) => !isComment(line))
  if (lines.length === 0) refuseFaults(faults)
  return { table: { ...whole, lines }, faults }
}

/** The token that a line's own columns name. In Safe's layout an empty address means the native coin, not --token. */
function tokenCells(cells: string[], { token, tokenType }: Columns['used']): string[] {
  const [name, type] = [cellIn(cells, token), cellIn(cells, tokenType)]
  if (/^native$/i.test(type)) return [NATIVE, name]
  if (type && !/^erc-?20$/i.test(type))
    throw invalid(`Its token type is ${quoted(type)}. Only “erc20” and “native” can be paid.`)
  if (!name && (tokenType || /address|contract/.test(titleWords(token?.title ?? ''))))
    throw invalid('Its token’s address is empty. Fill in an address or a symbol, for the native coin too.')
  return [name]
}

/** A line may name its token in several places, which must agree. */
function agreedToken<T extends Token>(names: (string | undefined)[], reader: RowReader<T>): T {
  const [token = reader.token(''), ...others] = names.flatMap((name) => (name ? reader.token(name) : []))
  const other = others.find(({ address }) => address !== token.address)
  if (other) throw invalid(`It names two tokens, ${token.symbol} and ${other.symbol}.`)
  return token
}

/** The amount column may be left empty beside a URI that has an amount, and must agree with it otherwise. */
function agreedAmount(typed: string, uri: AddressCell, { decimals, symbol }: Token, mark?: DecimalMark): bigint {
  if (typed === '' && uri.amount) return uri.amount
  const amount = parseMarkedAmount(typed, decimals, mark)
  if (uri.amount !== undefined && uri.amount !== amount)
    throw invalid(`Its URI asks for ${formatAmount(uri.amount, decimals)} ${symbol}, but its amount is ${typed}.`)
  return amount
}

/** The column that says in words who is paid. */
function nameColumnOf({ titles }: Table, layout: Layout): Column | undefined {
  const { used, ignored } = settledColumns(layout)
  const isText = ({ number }: Column) =>
    layout.all.some((column) => column.number === number && column.examples.some((cell) => /^\p{L}/u.test(cell)))
  if (!titles) return ignored.find((column) => column.number < used.address.number && isText(column))
  return ignored.find(({ title }) => TITLES.name.test(titleWords(title)))
}

/** The good rows of a file, and a fault for each bad one. There are no rows while the columns are in doubt. */
export function readRows<T extends Token>(
  file: Uint8Array,
  reader: RowReader<T>,
  choices: ColumnChoices = {},
  notation: Notation = {},
) {
  const { table, faults } = withoutComments(readTable(file))
  const names = tokenNames(reader)
  const layout = chooseColumns(table, names, choices)
  const unread = (causes: Fault[]) => ({ rows: [] as Row<T>[], faults: causes, layout, lines: table.lines })
  if (layout.doubts.length > 0) return unread([...layout.doubts])
  const { used } = settledColumns(layout)
  const checkAmount = amountCheck(table, used.amount, names, notation)
  const checkLeftovers = leftoverCheck(table, used, layout.unclaimed, names)
  const nameColumn = nameColumnOf(table, layout)
  const titleUnit = unitInTitle(used.amount.title, names.isUnit)
  if (titleUnit && !reader.isToken(titleUnit)) {
    const message = `The title ${quoted(used.amount.title)} gives the amounts in ${quoted(titleUnit)}, which is not a token here. If they are amounts of tokens, rename the column to “amount”.`
    return unread([{ message }])
  }

  function rowOf({ line, cells, hasRunOn }: Line): Row<T> {
    if (hasRunOn) throw invalid('A quotation mark here runs on into a line with an address. Close or remove it.')
    checkAmount(cells)
    if (!cellIn(cells, used.address)) throw invalid('It has no address. If it is a total or a remark, remove it.')
    const payee = parseAddressCell(cellIn(cells, used.address), reader.chainId)
    checkLeftovers(cells, payee.to)
    const { number, unit } = splitUnit(cellIn(cells, used.amount))
    if (unit && !reader.isToken(unit))
      throw invalid(`Its amount is in ${quoted(unit)}, which is not a token here. Write the number of tokens to pay.`)
    const token = agreedToken([...tokenCells(cells, used), unit, titleUnit, payee.token], reader)
    const kind = kindOf(payee.to)
    const name = displayable(cellIn(cells, nameColumn).replace(/\s+/g, ' '), MAX_TITLE_LENGTH)
    return {
      line,
      kind,
      to: reader.destination(kind, payee.to, token),
      token,
      amount: agreedAmount(number, payee, token, notation.decimalMark),
      // A name with an address in it could pass for the recipient.
      ...(name && !/0x|ghost1/i.test(name) && { name }),
    }
  }

  const rows = table.lines.flatMap((line) => {
    try {
      return rowOf(line)
    } catch (error) {
      faults.push(faultOf(line.line, error))
      return []
    }
  })
  return { rows, faults, layout, lines: table.lines }
}
