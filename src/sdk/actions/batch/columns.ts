// Chooses the columns to pay by, and stops if an ignored column could be meant instead.
import { displayable } from '../../core/text.ts'
import { couldBeWord, isCodeAndWord, looksLikeAddress, looksLikeAmount, looksLikeScale, looksSplit } from './cells.ts'
import { excerpt, type Fault, invalid, quoted } from './faults.ts'
import { type Table, widthOf } from './table.ts'
import { namesAmount, TITLES, titleWords, unitInTitle } from './titles.ts'

const ROLES = ['address', 'amount', 'token'] as const
type Role = (typeof ROLES)[number]

/** The user's choice of columns, each by its title or its number. */
export type ColumnChoices = Partial<Record<Role, string | number>> & { ignore?: (string | number)[] }

export interface Column {
  /** From 1. */
  number: number
  /** Empty where the column has none. */
  title: string
}

export interface Columns {
  /** `tokenType` is the column of Safe's CSV airdrop that says `erc20` or `native`. */
  used: { address: Column; amount: Column; token?: Column; tokenType?: Column }
  ignored: Column[]
}

export interface Layout {
  /** Every column that holds anything, with its first few cells. */
  all: (Column & { examples: string[] })[]
  /** A role that is in doubt has no column. */
  used: Partial<Columns['used']>
  /** The ignored columns that no flag names. */
  unclaimed: Column[]
  doubts: Fault[]
}

export interface TokenNames {
  /** Whether this is the symbol or the address of a token. */
  isToken(name: string): boolean
  /** Whether this could say what a number counts: a token, other money, or a scale such as `wei`. */
  isUnit(text: string): boolean
  /** Whether two names mean one token. The empty name means the token for rows that name none. */
  isSameToken(a: string, b: string): boolean
}

interface Candidate extends Column {
  words: string
  /** One for each line. */
  cells: string[]
}

const EXAMPLES = 3
const TOKEN_TYPE = /^(native|nft|erc-?(20|721|1155))$/i

export const columnName = ({ number, title }: Column) =>
  title ? `${quoted(title)} (column ${number})` : `column ${number}`

function candidatesIn(table: Table): Candidate[] {
  return Array.from({ length: widthOf(table) }, (_, at) => {
    const title = displayable(table.titles?.[at]?.replace(/\s+/g, ' ') ?? '', 100)
    return { number: at + 1, title, words: titleWords(title), cells: table.lines.map(({ cells }) => cells[at] ?? '') }
  }).filter(({ title, cells }) => title || cells.some(Boolean))
}

function namedColumn(all: Candidate[], choice: string | number): Candidate {
  const name = String(choice)
  const text = name.trim().toLowerCase()
  // A title may be a number too.
  const titled = typeof choice === 'number' ? [] : all.filter(({ title }) => title && title.toLowerCase() === text)
  const [column, other] = titled.length > 0 ? titled : all.filter(({ number }) => String(number) === text)
  if (other) throw invalid(`Several columns are called ${quoted(name)}. Give the number of the one you mean.`)
  if (!column) throw invalid(`The file has no column ${quoted(name)}. It has ${all.map(columnName).join(', ')}.`)
  return column
}

/** Row numbers, as a spreadsheet or a data frame writes them into a first column without a title. */
const isRowCount = ({ number, title, cells }: Candidate) =>
  number === 1 &&
  !title &&
  /^[01]\.?$/.test(cells[0] ?? '') &&
  cells.every((cell, at) => Number(cell) === Number(cells[0]) + at)

/** Whether the numbers that start a list without a header could count its lines, and the amounts be left out. */
const mayBeNumbering = (column: Candidate, { lines }: Table) =>
  column.number === 1 && ((lines.length > 1 && isRowCount(column)) || lines.every(({ cells }) => cells.at(-1) === ''))

/** Whether a column could say what the amounts count. The more its title points elsewhere, the more cells it takes. */
function holdsUnits({ words, cells }: Candidate, names: TokenNames, hasHeader: boolean): boolean {
  const { isToken, isUnit, isSameToken } = names
  const filled = cells.filter(Boolean)
  if (TITLES.token.test(words)) return filled.length > 0
  if (TITLES.aboutToken.test(words)) return filled.some((cell) => !looksLikeAmount(cell, isUnit))
  if (TITLES.aboutUnit.test(words)) return filled.some((cell) => isUnit(cell) || /^[A-Z]{3,}$/.test(cell))
  const units = filled.filter((cell) => isUnit(cell) && (hasHeader || !isCodeAndWord(cell)))
  const areMost = units.length > filled.length / 2
  const hasClearUnit = !units.every(couldBeWord)
  if (!TITLES.label.test(words)) return areMost || hasClearUnit
  const tokens = units.filter(isToken)
  // Nobody is called “gLABS” or by a token's address, so one such cell is enough.
  const namesOtherToken = tokens.some((cell) => /^(g[A-Z]|0x)/.test(cell) && !isSameToken('', cell))
  return namesOtherToken || (areMost && (hasClearUnit || tokens.length > 1))
}

/** For each role: whether a column's title names it, and whether the column could fill it. */
function judges(
  names: TokenNames,
  hasHeader: boolean,
): Record<Role, Record<'isTitled' | 'couldBe', (column: Candidate) => boolean>> {
  const { isUnit } = names
  const isClearUnit = (text: string) => isUnit(text) && !couldBeWord(text)
  const isAmountTitle = ({ title }: Candidate) => namesAmount(title, isUnit)
  return {
    address: {
      isTitled: ({ words }) => TITLES.address.test(words),
      couldBe: ({ words, cells }) =>
        cells.some(
          (cell) =>
            (looksLikeAddress(cell) && !names.isToken(cell)) ||
            (TITLES.address.test(words) && /^0x|\.eth$/i.test(cell) && !names.isToken(cell)),
        ),
    },
    amount: {
      isTitled: isAmountTitle,
      couldBe: (column) =>
        isAmountTitle(column)
          ? column.cells.some((cell) => /\d/.test(cell))
          : !TITLES.notAmount.test(column.words) &&
            !(hasHeader && isRowCount(column)) &&
            column.cells.some((cell) => looksLikeAmount(cell, TITLES.label.test(column.words) ? isClearUnit : isUnit)),
    },
    token: {
      isTitled: ({ words }) => TITLES.token.test(words),
      couldBe: (column) => holdsUnits(column, names, hasHeader),
    },
  }
}

/** Whether reading `other` in place of `used` would change any payment. */
function differs(
  role: Role,
  used: Candidate | undefined,
  other: Candidate,
  { separator }: Table,
  names: TokenNames,
): boolean {
  const unitOf = (column?: Candidate) => unitInTitle(column?.title ?? '', names.isUnit)
  return other.cells.some((cell, at) => {
    const usedCell = used?.cells[at] ?? ''
    if (cell === '') return false
    if (role === 'token') return !names.isSameToken(usedCell, cell)
    if (role === 'address') return cell.toLowerCase() !== usedCell.toLowerCase()
    // The row's own check refuses a split amount, with better advice.
    if (!other.title && other.number - 1 === used?.number && looksSplit(usedCell, cell, separator, names.isUnit))
      return false
    return cell !== usedCell || unitOf(other) !== unitOf(used)
  })
}

function rivalry(role: Role, used: Column | undefined, other: Candidate, names: TokenNames): Fault {
  const [flag, name, ignore] = [`--${role}-column`, columnName(other), `--ignore-column ${other.number}`]
  const scale = role === 'token' && other.cells.find(looksLikeScale)
  if (scale)
    return {
      message: `The file may give the unit of the amounts in ${name}, such as ${quoted(scale)}. If it does, write each amount as a plain number of tokens. If not, add ${ignore}.`,
      question: { about: 'remark', column: other.number, example: excerpt(scale) },
    }
  if (used)
    return {
      message: `The file has two columns that could be the ${role}: ${columnName(used)} and ${name}. Choose one with ${flag}.`,
      question: { about: role, columns: [used.number, other.number] },
    }
  const others = other.cells.filter((cell) => cell && !names.isSameToken('', cell))
  const example = quoted(others.find(names.isUnit) ?? others[0] ?? '')
  return {
    message: `The file may name tokens in ${name}, such as ${example}. If it does not, add ${ignore}. To pay in those, add ${flag} ${other.number}.`,
    question: { about: role, columns: [other.number] },
  }
}

const plain = ({ number, title }: Column) => ({ number, title })

export function chooseColumns(table: Table, names: TokenNames, choices: ColumnChoices): Layout {
  const all = candidatesIn(table)
  const judge = judges(names, !!table.titles)
  const taken = new Set(choices.ignore?.map((name) => namedColumn(all, name)))
  const free = () => all.filter((column) => !taken.has(column))
  const used: Partial<Record<Role | 'tokenType', Candidate>> = {}
  function use(role: keyof typeof used, column: Candidate | undefined) {
    if (!column) return
    if (taken.has(column)) throw invalid(`Two flags name ${columnName(column)}.`)
    taken.add(column)
    used[role] = column
  }

  /** Without titles, a column is taken only if its content leaves no doubt. */
  function findByContent(role: Role): Candidate | undefined {
    const column = free().find(judge[role].couldBe)
    if (!column || role === 'address') return column
    if (role === 'amount') return mayBeNumbering(column, table) ? undefined : column
    const filled = column.cells.filter(Boolean)
    return filled.every(names.isToken) && !filled.every(couldBeWord) ? column : undefined
  }

  function find(role: Role): Candidate | undefined {
    const { isTitled, couldBe } = judge[role]
    if (!table.titles) return findByContent(role)
    const titled = free().filter(isTitled)
    // “Value” is often the worth in another currency, so it must not stand in for an empty “Amount”.
    if (role === 'amount') return titled.find(({ words }) => words.includes('amount')) ?? titled[0]
    return titled.find(couldBe) ?? titled[0]
  }

  const open = ROLES.filter((role) => choices[role] === undefined)
  for (const role of ROLES) if (!open.includes(role)) use(role, namedColumn(all, choices[role] as string | number))
  use(
    'tokenType',
    free().find(
      ({ words, cells }) =>
        cells.some((cell) => TOKEN_TYPE.test(cell)) &&
        (TITLES.tokenType.test(words) || cells.every((cell) => TOKEN_TYPE.test(cell))),
    ),
  )
  for (const role of open) use(role, find(role))

  const missing = open
    .filter((role) => role !== 'token' && !used[role])
    .map(
      (role): Fault => ({
        message: `No column is clearly the ${role}. Choose one with --${role}-column: ${free().map(columnName).join(', ') || 'none is left'}.`,
        question: { about: role, columns: free().map(({ number }) => number) },
      }),
    )
  // To choose the token's column says nothing of another that gives a scale, such as `wei`.
  const isOpen = (role: Role, other: Candidate) =>
    open.includes(role) || (role === 'token' && other.cells.some(looksLikeScale))
  const rivalries = ROLES.flatMap((role) =>
    free()
      .filter((other) => isOpen(role, other) && judge[role].couldBe(other))
      .filter((other) => differs(role, used[role], other, table, names))
      .map((other) => rivalry(role, used[role], other, names)),
  )
  const doubts = missing.length > 0 ? missing : rivalries
  const certain = Object.entries(used).filter(([role]) => !rivalries.some(({ question }) => question?.about === role))
  return {
    all: all.map((column) => ({
      ...plain(column),
      examples: column.cells
        .filter(Boolean)
        .slice(0, EXAMPLES)
        .map((cell) => displayable(cell, 200)),
    })),
    used: Object.fromEntries(certain.map(([role, column]) => [role, plain(column)])),
    unclaimed: free().map(plain),
    doubts,
  }
}

/** The columns of a layout that has no doubts. */
export const settledColumns = ({ all, used }: Layout): Columns => ({
  used: used as Columns['used'],
  ignored: all.filter(({ number }) => !Object.values(used).some((column) => column.number === number)).map(plain),
})
