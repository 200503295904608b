import type { Hex } from 'viem'
import { GhostError } from '../../../protocol/error.ts'
import { type Context, checkedWallet } from '../../client/context.ts'
import { checkFee, quoteFor, transactionsOf } from '../../client/transfers.ts'
import type { CallOptions, KnownToken, Sending } from '../../client/types.ts'
import { formatAmount } from '../../core/amount.ts'
import { normalizeError } from '../../core/errors.ts'
import { costOf } from '../../operations/fees.ts'
import type { Operation, SpendOperation } from '../../operations/journal.ts'
import { checkedDestination, destinationOf, planSpend } from '../../operations/plan.ts'
import { changeSender, runOperation, stopOperation } from '../../operations/run.ts'
import { freeNotes, totalValue } from '../../operations/select.ts'
import { type Session, spendKeysOf, syncAccount } from '../../operations/session.ts'
import { isDead, isDone } from '../../operations/status.ts'
import { listTokens, type TokenList } from '../token-list.ts'
import { DEFAULT_BATCH, keysOf, openBatch } from './batch.ts'
import type { ColumnChoices } from './columns.ts'
import { faultOf, refuseFaults } from './faults.ts'
import { paidUnderOtherReading } from './other-readings.ts'
import { type Row, type RowReader, readRows } from './rows.ts'

export interface PayrollRequest extends Omit<Sending, 'maxFee'> {
  file: Uint8Array
  /** For rows that name none. */
  token?: string
  columns?: ColumnChoices
  /** No row is paid twice in one batch. */
  batch?: string
  /** For each row. */
  maxFee?(token: KnownToken): bigint | undefined
}

export interface PayrollRow extends Row<KnownToken> {
  key: string
  status: 'open' | 'begun' | 'paid-before' | 'paid'
  transactions: Hex[]
  paidAt?: number
}

/** The journal's copy is the newer, but it is kept only for a week. */
const newest = (operation: SpendOperation, journal: Operation[]) =>
  (journal.find(({ id }) => id === operation.id) ?? operation) as SpendOperation

const onLine = ({ line }: Row, cause: unknown) => {
  const error = normalizeError(cause)
  return new GhostError(error.code, `Line ${line}: ${error.message}`, error)
}

function rowReader(session: Session, tokens: TokenList, held: KnownToken[], usualName?: string): RowReader<KnownToken> {
  const usual = usualName === undefined ? undefined : tokens.find(usualName)
  // Anyone can deploy a token called “Rent”, so an unlisted symbol counts only if the account has held that token.
  const symbols = [...tokens.all.filter(({ listed }) => listed), ...held].map(({ symbol }) => symbol)
  const names = new Set([...symbols, ...tokens.all.map(({ address }) => address)].map((name) => name.toLowerCase()))
  return {
    chainId: session.connection.chain.id,
    isToken: (name) => name !== '' && names.has(name.toLowerCase()),
    token(name) {
      if (name !== '') return tokens.find(name)
      if (usual) return usual
      throw new GhostError('INVALID_INPUT', 'It names no token. Give one in a “token” column, or with --token.')
    },
    destination: (kind, to, { address }) => destinationOf(session, { kind, to, token: address }),
  }
}

/** Checks every row, the fees and the balances. Nothing is stored or sent before `run`. */
export async function planPayroll(context: Context, session: Session, request: PayrollRequest, options: CallOptions) {
  spendKeysOf(session)
  const { journal } = session
  const view = await syncAccount(session, options)
  const tokens = await listTokens(context, options, view)
  const everHeld = tokens.all.filter(({ address }) => view.notes.some(({ token }) => token === address))
  const reader = rowReader(session, tokens, everHeld, request.token)
  const { rows: read, faults: lineFaults, columns, lines } = readRows(request.file, reader, request.columns)
  for (const { line, kind, to, token } of read) {
    try {
      await checkedDestination(session, view, { kind, to, token: token.address })
    } catch (error) {
      lineFaults.push(faultOf(line, error))
    }
  }
  refuseFaults(lineFaults)
  const keys = keysOf(read)
  const batch = await openBatch(session, request.batch ?? DEFAULT_BATCH, keys)
  const cellsAt = new Map(lines.map(({ line, cells }) => [line, cells]))
  const reading = { reader, columns, held: everHeld }
  refuseFaults(
    read
      .filter((_, at) => !batch.stateOf(keys[at] as string))
      .flatMap((row) => paidUnderOtherReading(row, cellsAt.get(row.line) ?? [], reading, batch.isUnaccounted)),
  )
  if (batch.overlapsAnotherFile && request.batch === undefined) {
    throw new GhostError(
      'INVALID_INPUT',
      `Some of these rows were already paid from a different file. If this is a new round, name a new batch, such as this month. If it is that file corrected, name the batch “${DEFAULT_BATCH}”, and those rows are skipped.`,
    )
  }
  const operations = await journal.list()
  const orphan = batch.orphans
    .map((one) => newest(one, operations))
    .find((one) => !isDone(one, view) && one.closed !== 'stopped' && !isDead(one, view))
  if (orphan) {
    throw new GhostError(
      'BUSY',
      `A payment to ${orphan.to} was begun in this batch and may still go through, but its row has changed or is gone. Put the row back, or give up transfer ${orphan.id}.`,
    )
  }

  const held = new Set<string>()
  const rows = read.map((row, at): PayrollRow => {
    const key = keys[at] as string
    const state = batch.stateOf(key)
    if (!state) return { ...row, key, status: 'open', transactions: [] }
    if (!('operation' in state)) return { ...row, key, status: 'paid-before', ...state }
    const operation = newest(state.operation, operations)
    held.add(operation.id)
    return {
      ...row,
      key,
      status: isDone(operation, view) ? 'paid-before' : 'begun',
      transactions: transactionsOf(operation, view),
    }
  })

  const due = rows.filter(({ status }) => status !== 'paid-before')
  const totals = []
  const faults: GhostError[] = []
  for (const token of new Set(due.map((row) => row.token))) {
    const ofToken = due.filter((row) => row.token === token)
    const each = (await quoteFor(session, request, token, options.signal))?.fee ?? 0n
    for (const row of ofToken) {
      try {
        checkFee({ ...row, fee: each }, request.maxFee?.(token))
      } catch (error) {
        faults.push(onLine(row, error))
      }
    }
    const sum = (some: PayrollRow[]) => some.reduce((total, { amount }) => total + amount, 0n)
    totals.push({ token, rows: ofToken.length, amount: sum(ofToken), fee: each * BigInt(ofToken.length) })
    // A row that is paid in part has the notes for its rest.
    const open = ofToken.filter(({ transactions }) => transactions.length === 0)
    const needed = sum(open) + each * BigInt(open.length)
    const free = totalValue(
      freeNotes(
        view,
        operations.filter(({ id }) => !held.has(id)),
        token.address,
      ),
    )
    const show = (amount: bigint) => `${formatAmount(amount, token.decimals)} ${token.symbol}`
    if (needed > free)
      faults.push(
        new GhostError(
          'INSUFFICIENT_BALANCE',
          `The rows and their fees take ${show(needed)}, and the account has ${show(free)} to spend.`,
        ),
      )
  }
  if (faults[0])
    throw new GhostError(faults[0].code, [...faults.map(({ message }) => message), 'Nothing was paid.'].join('\n'))

  /** The row's operation, ready to run: the one that was begun, unless that can never land. */
  async function operationFor(row: PayrollRow, signal?: AbortSignal): Promise<SpendOperation> {
    const state = batch.stateOf(row.key)
    const begun = state && 'operation' in state ? newest(state.operation, await journal.list()) : undefined
    const now = begun && (await syncAccount(session, { signal }))
    if (begun && now && isDone(begun, now)) return begun
    const quote = await quoteFor(session, request, row.token, signal)
    if (begun && now && !isDead(begun, now)) {
      await changeSender(session, begun, quote)
      return newest(begun, await journal.list())
    }
    if (begun) await stopOperation(session, begun)
    return planSpend(session, { kind: row.kind, to: row.to, token: row.token.address, amount: row.amount, quote })
  }

  async function pay(row: PayrollRow, runOptions: CallOptions) {
    const operation = await operationFor(row, runOptions.signal)
    const isOpen = !isDone(operation, await syncAccount(session, runOptions))
    if (isOpen) checkFee({ ...row, fee: costOf(operation).fee }, request.maxFee?.(row.token))
    await batch.save(row.key, { operation })
    await runOperation(
      session,
      operation,
      isOpen ? (operation.quote ? 'relayer' : checkedWallet(request.wallet)) : undefined,
      runOptions,
    )
    const paid = { transactions: transactionsOf(operation, await syncAccount(session)), paidAt: Date.now() }
    await batch.save(row.key, paid)
    Object.assign(row, paid, isOpen && { status: 'paid' })
  }

  return {
    columns,
    rows,
    /** Of the rows that are due, by token. A row that takes several notes pays a fee for each. */
    totals,
    /** Changes each row's status as it goes, and stops at the first failure. Those that were begun come first. */
    async run(optionsFor: (row: PayrollRow) => CallOptions) {
      const unsettled = rows.filter(({ paidAt }) => paidAt === undefined)
      for (const row of unsettled.toSorted((a, b) => Number(a.status === 'open') - Number(b.status === 'open')))
        await pay(row, optionsFor(row)).catch((error) => Promise.reject(onLine(row, error)))
    },
  }
}
