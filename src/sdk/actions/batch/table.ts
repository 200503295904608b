// Turns a file into a header and lines of cells.

// The default build needs Node's Buffer. This one runs anywhere.
import { parse } from 'csv-parse/browser/esm/sync'
import { decodeText, tidy } from '../../core/text.ts'
import { looksLikeAddress } from './cells.ts'
import { invalid } from './faults.ts'
import { TITLES, titleWords } from './titles.ts'

export const MAX_ROWS = 2000
/** Blank lines included. Each line costs memory to parse, so lines are counted first. */
const MAX_LINES = 20_000
const MAX_COLUMNS = 200
/** The last stands for a typed list, in which a space or `=` follows the address. */
const SEPARATORS = [',', ';', '\t', ' ']
const ADDRESS_INSIDE = /ghost1\w{90}|0x[0-9a-f]{40}/i

export interface Line {
  line: number
  cells: string[]
  /** Whether a quoted cell runs on into a line with an address. */
  hasRunOn: boolean
}

export interface Table {
  separator: string
  /** Undefined for a list without a header. */
  titles?: string[]
  lines: Line[]
}

/** A typed list may change its separator from line to line. A URI keeps the `=` of its parameters. */
function splitTyped(line: string): string[] {
  const [, first = '', separator = '', rest = ''] =
    /^([^\s,;?]*\?[^\s,;]*|[^\s,;=]*)([\s,;=]*)(.*)$/s.exec(tidy(line)) ?? []
  // Where a comma separates, a later one cannot be taken for a decimal comma.
  return [first, ...(rest.match(separator.includes(',') ? /[^\s,]+/g : /\S+/g) ?? [])]
}

/** Leaves out the blank lines. */
function linesOf(text: string, delimiter: string): Line[] {
  const records =
    delimiter === ' '
      ? text.split('\n').map(splitTyped)
      : parse(text, {
          delimiter,
          record_delimiter: '\n',
          relax_column_count: true,
          relax_quotes: true,
          ltrim: delimiter !== '\t',
        })
  let line = 1
  return records.flatMap((raw) => {
    const first = line
    line += raw.join().split('\n').length
    const hasRunOn = raw.some((cell) => cell.includes('\n') && ADDRESS_INSIDE.test(cell.slice(cell.indexOf('\n'))))
    const cells = raw.map((cell) => cell && tidy(cell))
    return cells.some(Boolean) ? { line: first, cells, hasRunOn } : []
  })
}

const isOneCell = ({ cells }: Line) => cells.filter(Boolean).length === 1
const isPayment = ({ cells }: Line) => cells.length > 1 && cells.some(looksLikeAddress)

function hasKnownTitles(line: Line): boolean {
  const titles = line.cells.filter(Boolean).slice(0, MAX_COLUMNS).map(titleWords)
  return !isPayment(line) && [TITLES.address, TITLES.amount].every((known) => titles.some((title) => known.test(title)))
}

/** A payment with a mistyped address must not pass for a header, so no cell of one may start like a value. */
const couldBeHeader = (line: Line) =>
  !isOneCell(line) && !line.cells.some((cell) => /^[^\p{L}]*\d|^ghost1|^\w+:\w|\.eth$/iu.test(cell))

function tableAt(separator: string, lines: Line[], header: number): Table {
  const payment = lines
    .slice(0, header)
    .find(({ cells }) => cells.some((cell) => looksLikeAddress(cell) || cell.search(ADDRESS_INSIDE) === 0))
  if (payment) throw invalid(`Line ${payment.line} has an address, but stands above the header.`)
  return { separator, titles: lines[header]?.cells, lines: lines.slice(header + 1) }
}

/** The separator is the one that gives known titles or, failing that, the most lines with an address. */
function tableIn(text: string): Table {
  let best = { separator: '', lines: [] as Line[], payments: 0 }
  let unclosedAt: number | undefined
  for (const separator of SEPARATORS) {
    // A typed list has no quoting, so it would hide the fault.
    if (separator === ' ' && unclosedAt) break
    let lines: Line[]
    try {
      lines = linesOf(text, separator)
    } catch (error) {
      unclosedAt ??= (error as { records: number }).records + 1
      continue
    }
    // Spaces also occur inside titles and cells, so they are the separator only where they find more payments.
    const payments = lines.filter(isPayment).length
    const header = lines.findIndex(hasKnownTitles)
    if (header >= 0 && (separator !== ' ' || payments > best.payments)) return tableAt(separator, lines, header)
    if (payments > best.payments) best = { separator, lines, payments }
  }
  const { separator, lines, payments } = best
  if (payments === 0 && unclosedAt)
    throw invalid(`The quotation marks in row ${unclosedAt} or after it do not pair up.`)
  if (payments === 0)
    throw invalid(
      'The file needs a header row with the columns “address” and “amount”, or an address and an amount on each line.',
    )
  const above = lines.findIndex(isPayment) - 1
  const hasHeader = lines
    .slice(0, above + 1)
    .every((line, at) => couldBeHeader(line) || (at < above && isOneCell(line)))
  return above >= 0 && hasHeader ? tableAt(separator, lines, above) : { separator, lines }
}

/** Returns the test for a line that starts as a comment does. Under a header, `#` may start an invoice's number or a tag. */
export function commentTest({ titles, lines }: Table): (line: Line) => boolean {
  const startOf = ({ cells }: Line) => cells.find(Boolean) ?? ''
  if (!titles) return (line) => /^(#|\/[/*]|--|<!--|~~)/.test(startOf(line))
  const starts = lines.map(({ cells }) => cells[0] ?? '')
  const areTags = starts.length > 1 && starts.every((cell) => /^#\S/.test(cell))
  const hasPlainNumbers = starts.some((cell) => /^\d/.test(cell))
  return ({ cells: [start = ''] }) =>
    /^(#|\/[/*])/.test(start) && !areTags && (hasPlainNumbers || !/^# ?\d/.test(start))
}

/** How many columns hold anything. */
export const widthOf = ({ titles = [], lines }: Table) =>
  Math.max(...[titles, ...lines.map(({ cells }) => cells)].map((cells) => cells.findLastIndex(Boolean) + 1))

export function readTable(file: Uint8Array): Table {
  if (file[0] === 0x50 && file[1] === 0x4b && file[2] === 3) throw invalid('This is a workbook. Save it as CSV first.')
  const lines = decodeText(file).split(/\r\n?|\n/, MAX_LINES + 1)
  if (lines.length > MAX_LINES)
    throw invalid(`The file has more than ${MAX_LINES} lines. Remove the blank ones, or split it.`)
  // Excel's `sep=;` line is blanked, so that the others keep their numbers.
  const table = tableIn(lines.join('\n').replace(/^sep=.$/im, ''))
  if (table.lines.length === 0) throw invalid('The file has no rows below its header.')
  if (table.lines.length > MAX_ROWS)
    throw invalid(`The file has ${table.lines.length} rows, and at most ${MAX_ROWS} can be paid at a time. Split it.`)
  if (widthOf(table) > MAX_COLUMNS)
    throw invalid(`The file has more than ${MAX_COLUMNS} columns. Remove those that are not needed.`)
  return table
}
