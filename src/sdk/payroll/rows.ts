import { parse } from 'csv-parse/sync'
import { GhostError } from '../../protocol/error.ts'
import type { Token } from '../deployment.ts'
import { parseAmount } from '../input/amount.ts'
import { decodeText, MAX_FILE_BYTES, tidy } from '../input/text.ts'

export const MAX_ROWS = 2000

export interface Row<T extends Token = Token> {
  line: number
  /** A private address is paid in private, and a public one by a reveal. */
  kind: 'pay' | 'reveal'
  to: string
  token: T
  amount: bigint
}

export interface RowReader<T extends Token> {
  /** Takes an empty name for a row that gives none. */
  token(name: string): T
  destination(kind: Row['kind'], to: string, token: T): string
}

const COLUMNS = {
  address: /^(to|(private |ghost |wallet |recipient |payee )?address)$/,
  // These often hold a person's name, so they count only where no column above is there.
  recipient: /^(recipient|payee|wallet)$/,
  amount: /^(amount|value|sum|salary)$/,
  token: /^(token|symbol|currency|asset)$/,
}

const WORDS_COLUMN = /^$|name|note|memo|comment|description|remark/
const ADDRESS = /ghost1\w{90}|0x[0-9a-f]{40}/i
const NUMBER = /^\d+(\.\d+)?$/

const invalid = (message: string) => new GhostError('INVALID_INPUT', message)

interface Line {
  line: number
  cells: string[]
  /** Whether a quoted cell runs on into a line with an address. */
  hasRunOn: boolean
}

function linesOf(text: string, delimiter: string): Line[] {
  let line = 1
  const records = parse(text, {
    delimiter,
    record_delimiter: '\n',
    relax_column_count: true,
    relax_quotes: true,
    ltrim: delimiter !== '\t',
  })
  return records.map((cells) => {
    const first = line
    line += cells.join().split('\n').length
    const hasRunOn = cells.some((cell) => ADDRESS.test(cell.split('\n').slice(1).join()))
    return { line: first, cells: cells.map(tidy), hasRunOn }
  })
}

function columnsIn({ line, cells }: Line) {
  const titles = cells.map((cell) =>
    cell
      .toLowerCase()
      .replace(/[\s_-]+/g, ' ')
      .replace(/:$/, ''),
  )
  const all = (name: keyof typeof COLUMNS) => titles.flatMap((title, at) => (COLUMNS[name].test(title) ? at : []))
  const found = {
    to: all('address').length > 0 ? all('address') : all('recipient'),
    amount: all('amount'),
    token: all('token'),
  }
  if (found.to.length === 0 || found.amount.length === 0) return undefined
  for (const [name, positions] of Object.entries(found)) {
    if (positions.length > 1)
      throw invalid(
        `Line ${line} has two columns that could be the ${name === 'to' ? 'address' : name}. Rename or remove one.`,
      )
  }
  return { to: found.to[0] as number, amount: found.amount[0] as number, token: found.token[0], titles }
}

/** The separator is the one that gives a header. */
function tableIn(text: string) {
  let unclosedAt: number | undefined
  for (const delimiter of [',', ';', '\t']) {
    let lines: Line[]
    try {
      lines = linesOf(text, delimiter)
    } catch (error) {
      unclosedAt ??= (error as { records: number }).records + 1
      continue
    }
    for (const [at, line] of lines.entries()) {
      const columns = columnsIn(line)
      if (!columns) continue
      const payment = lines.slice(0, at).find(({ cells }) => cells.some((cell) => cell.search(ADDRESS) === 0))
      if (payment) throw invalid(`Line ${payment.line} has an address, but stands above the header.`)
      return { delimiter, columns, lines: lines.slice(at + 1).filter(({ cells }) => cells.some(Boolean)) }
    }
  }
  if (unclosedAt) throw invalid(`The quotation marks in row ${unclosedAt} or after it do not pair up.`)
  throw invalid(
    'The file needs a header row with the columns “address” and “amount”, and optionally “token”, with nothing else in those titles.',
  )
}

/** Every row of a spreadsheet's CSV file, or an error that names each bad one. */
export function readRows<T extends Token>(file: Uint8Array, reader: RowReader<T>): Row<T>[] {
  if (file.length > MAX_FILE_BYTES) throw invalid(`The file is larger than ${MAX_FILE_BYTES / 1e6} MB. Split it.`)
  if (file[0] === 0x50 && file[1] === 0x4b && file[2] === 3) throw invalid('This is a workbook. Save it as CSV first.')
  const { delimiter, columns, lines } = tableIn(decodeText(file).replace(/\r\n?/g, '\n'))
  if (lines.length === 0) throw invalid('The file has no rows below its header.')
  if (lines.length > MAX_ROWS)
    throw invalid(`The file has ${lines.length} rows, and at most ${MAX_ROWS} can be paid at a time. Split it.`)
  const amountIn = (cells: string[]) => cells[columns.amount] ?? ''
  const hasDecimalCommas =
    delimiter === ';' || lines.some(({ cells }) => /,\d{1,2}$|,\d{4,}$|\..*[,.]/.test(amountIn(cells)))

  const nextIn = (cells: string[]) => cells[columns.amount + 1] ?? ''
  const isNextNumeric =
    !WORDS_COLUMN.test(columns.titles[columns.amount + 1] ?? '') &&
    lines.every(({ cells }) => NUMBER.test(nextIn(cells)))

  /** A comma in an amount without quotation marks leaves the rest of it in the next cell. */
  function checkUnsplit(cells: string[]) {
    const [amount, next, surplus] = [amountIn(cells), nextIn(cells), cells.slice(columns.titles.length)]
    const mayBeSplit = delimiter === ',' && /^[\d. ]+$/.test(amount) && NUMBER.test(next)
    if (surplus.some((cell) => cell || mayBeSplit))
      throw invalid('It has more cells than the header. An amount with a comma needs quotation marks around it.')
    if (mayBeSplit && !isNextNumeric && /^\d+([. ]\d{3})*,\d{1,3}(\.\d+)?$/.test(`${amount},${next}`))
      throw invalid(
        `Is “${amount},${next}” one amount? If so, put quotation marks around it. If not, move the next column away.`,
      )
  }

  function rowOf({ line, cells, hasRunOn }: Line): Row<T> {
    if (hasRunOn) throw invalid('A quotation mark here runs on into a line with an address. Close or remove it.')
    checkUnsplit(cells)
    const address = cells[columns.to]
    if (!address) throw invalid('It has no address. If it is a total or a remark, remove it.')
    const token = reader.token(cells[columns.token ?? -1] ?? '')
    const kind = /^ghost/i.test(address) ? 'pay' : 'reveal'
    const to = reader.destination(kind, address, token)
    const typed = amountIn(cells)
    if (hasDecimalCommas && /^[1-9]\d{0,2}\.\d{3}$/.test(typed))
      throw invalid(
        `In a file like this, the point in “${typed}” could mark thousands or decimals. Write ${typed.replace('.', '')} or ${typed}0.`,
      )
    return { line, kind, to, token, amount: parseAmount(typed, token.decimals) }
  }

  const faults: string[] = []
  const rows = lines.flatMap((line) => {
    try {
      return rowOf(line)
    } catch (error) {
      if (!(error instanceof GhostError)) throw error
      faults.push(`Line ${line.line}: ${error.message}`)
      return []
    }
  })
  if (faults.length > 0) throw invalid([...faults, 'Nothing was paid.'].join('\n'))
  return rows
}
