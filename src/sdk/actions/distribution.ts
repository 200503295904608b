// Pays a list of public addresses from a wallet, one transaction for each row. A row is a wallet transfer whose key says
// what it pays, so sorting or extending the list, or running it again, pays nobody twice.
import { type Address, type Hex, zeroAddress } from 'viem'
import { GhostError, withDetails } from '../../protocol/error.ts'
import type { Wallet } from '../chain/wallet.ts'
import type { Token } from '../config/deployment.ts'
import { parseRecipient } from '../config/recipient.ts'
import { checkIssuer, tokenState } from '../contracts/tokens.ts'
import { normalizeError } from '../core/errors.ts'
import { parseName } from '../core/text.ts'
import { SUPPLY_LIMIT } from '../core/token-details.ts'
import { checkBalance } from '../operations/commit-steps.ts'
import type { Stage } from '../operations/progress.ts'
import { checkRecipient } from '../operations/recipients.ts'
import { sumOf } from '../operations/status.ts'
import type { ColumnChoices } from './batch/columns.ts'
import { type Fault, faultOf, invalid, refuseFaults } from './batch/faults.ts'
import { identifyRows } from './batch/record.ts'
import { type Notation, type RowReader, readRows } from './batch/rows.ts'
import { movementsOf } from './wallet-action.ts'
import { findLanded } from './wallet-attempts.ts'
import { openWalletJournal, type WalletServices, type WalletTransfer } from './wallet-journal.ts'
import { planWalletTransfer, RECENT_BLOCKS } from './wallet-plan.ts'
import { actionOf, sendWalletTransfer } from './wallet-send.ts'

export const MAX_DISTRIBUTION_ROWS = 500
const MAX_NAME_LENGTH = 64

export interface DistributionOrder extends Pick<Notation, 'decimalComma'> {
  sender: Address
  token: Token
  file: Uint8Array
  source: 'wallet' | 'mint'
  name?: string
  columns?: ColumnChoices
}

export interface DistributionRow {
  line: number
  to: Address
  amount: bigint
  /** `begun`: the wallet was asked for it, and the chain does not show it yet. */
  status: 'open' | 'begun' | 'paid-before' | 'paid'
  transaction?: Hex
}

function rowReader({ connection }: WalletServices, token: Token, others: Token[]): RowReader<Token> {
  const namesOf = ({ symbol, address }: Token) => [symbol.toLowerCase(), address.toLowerCase()]
  // The other tokens' names are known, so that a row that asks for one is refused and not paid in this token.
  const known = new Set([token, ...others].flatMap(namesOf))
  return {
    chainId: connection.chain.id,
    isToken: (name) => known.has(name.toLowerCase()),
    token(name) {
      if (name === '' || namesOf(token).includes(name.toLowerCase())) return token
      throw invalid(`It names another token than ${token.symbol}.`)
    },
    destination(kind, to) {
      if (kind === 'pay') throw invalid('It has a private address. Pay those with a batch from your private account.')
      return parseRecipient(to, connection.network.deployment, token.address)
    },
  }
}

/** The parser's own advice names the batch command's flags, which a distribution does not have. */
function withoutFlags({ line, message, question }: Fault): Fault {
  if (!question) return { line, message }
  if (question.about === 'decimalMark')
    return {
      line,
      message: `“${question.example}” could have thousands or decimals. Remove the mark, or add a zero at the end.`,
    }
  if (question.about === 'remark')
    return { line, message: `It has “${question.example}” beside its address and amount. Remove that.` }
  return { line, message: 'It is unclear which columns to read. Keep only the addresses and the amounts.' }
}

async function readList(services: WalletServices, { token, file, columns, decimalComma }: DistributionOrder) {
  const { chainConfig, tokenConfigs } = services.connection.network.deployment
  const others = [...Object.values(tokenConfigs), { ...chainConfig.nativeCurrency, address: zeroAddress }]
  const { rows, faults } = readRows(file, rowReader(services, token, others), columns, { decimalComma })
  if (rows.length > MAX_DISTRIBUTION_ROWS)
    throw invalid(
      `The list has ${rows.length} rows, and a distribution takes at most ${MAX_DISTRIBUTION_ROWS}. Split it.`,
    )
  const pool = await services.scanner.pool()
  for (const { line, to } of rows)
    await checkRecipient(services, to, token.address, pool).catch((error) => faults.push(faultOf(line, error)))
  refuseFaults(faults.map(withoutFlags))
  return rows
}

async function checkFunds({ connection }: WalletServices, { source, token, sender }: DistributionOrder, total: bigint) {
  if (source === 'wallet') return checkBalance(connection, token.address, sender, total)
  await checkIssuer(connection, token.address, sender, 'minter')
  const { publicSupply = 0n, privateSupply = 0n } = (await tokenState(connection, token.address)) ?? {}
  if (publicSupply + privateSupply + total >= SUPPLY_LIMIT)
    throw new GhostError('INVALID_AMOUNT', 'This is more than any token can have.')
}

/** `earlier` are this distribution's transfers. The chain is asked too, since another device keeps its own record. */
async function warningsFor(
  { connection }: WalletServices,
  { token, sender }: DistributionOrder,
  rows: DistributionRow[],
  earlier: WalletTransfer[],
) {
  const since = Math.max(0, Number(await connection.client.getBlockNumber()) - RECENT_BLOCKS)
  const accounted = new Set(rows.map(({ transaction }) => transaction))
  const recent = (await movementsOf(connection, token.address, since)).filter(
    ({ args, transactionHash }) => [sender, zeroAddress].includes(args.from) && !accounted.has(transactionHash),
  )
  const warning = (applies: (row: DistributionRow) => boolean, say: (lines: string) => string) => {
    const lines = rows.filter((row) => row.status === 'open' && applies(row)).map(({ line }) => line)
    return lines.length > 0 ? [say(lines.join(', '))] : []
  }
  return [
    ...warning(
      (row) => recent.some(({ args }) => args.to === row.to && args.value === row.amount),
      (lines) =>
        `The addresses of these lines got the same amount a short while ago, and would get it again: ${lines}.`,
    ),
    ...warning(
      (row) => earlier.some(({ to, amount }) => to === row.to && amount !== row.amount),
      (lines) =>
        `This distribution has sent another amount to the addresses of these lines, and now pays each in full: ${lines}.`,
    ),
    ...warning(
      (row) => rows.some((other) => other !== row && other.to === row.to),
      (lines) => `These lines pay someone whom another line pays too: ${lines}.`,
    ),
  ]
}

export interface DistributionSendOptions {
  signal?: AbortSignal
  /** The user says that the wallet holds no request for the rows that were `begun` when this was planned. */
  askAgain?: boolean
  onProgress?(progress: { stage: Stage; line: number }): void
}

/** Checks every row and the funds. Nothing is stored or sent before `send`, which updates `rows` as it goes. */
export async function planDistribution(services: WalletServices, order: DistributionOrder) {
  const { sender, token, source } = order
  const name = parseName(order.name ?? 'default', 'distribution’s name', MAX_NAME_LENGTH)
  // No user's key holds a line feed.
  const prefix = `distribution\n${token.address}\n${name.toLowerCase()}\n`
  const journal = openWalletJournal(services, sender)
  const listed = identifyRows(await readList(services, order))
  const all = await journal.list()

  const entries: { row: DistributionRow; idempotencyKey: string; stored?: WalletTransfer }[] = []
  for (const { row: read, id } of listed) {
    const idempotencyKey = prefix + id
    const stored = all.find((transfer) => transfer.idempotencyKey === idempotencyKey)
    // A key outlasts a discarded record, and is shared by this device's wallets.
    if (!stored && (await journal.userOfKey(idempotencyKey)))
      refuseFaults([
        {
          line: read.line,
          message:
            'Another wallet began this row, or its record is lost. Check whether it was paid, and remove it from the list.',
        },
      ])
    const landed = stored && (await findLanded(actionOf(services, stored), stored, all))
    const status = landed ? 'paid-before' : stored ? 'begun' : 'open'
    const row = { line: read.line, to: read.to as Address, amount: read.amount, status } as const
    entries.push({ row: { ...row, transaction: landed?.transaction }, idempotencyKey, stored })
  }
  const rows = entries.map(({ row }) => row)
  const totalOf = (...statuses: DistributionRow['status'][]) =>
    sumOf(rows, ({ status, amount }) => (statuses.includes(status) ? amount : 0n))
  if (totalOf('open') > 0n) await checkFunds(services, order, totalOf('open'))
  const earlier = all.filter(({ idempotencyKey }) => idempotencyKey?.startsWith(prefix))

  /** Stops at the first row that fails, since a wallet that has refused one should not be asked for the next. */
  async function send(wallet: Wallet, { signal, askAgain, onProgress }: DistributionSendOptions = {}) {
    for (const { row, idempotencyKey, stored } of entries) {
      if (row.status === 'paid' || (row.status === 'paid-before' && stored?.isReported)) continue
      const { line, to, amount } = row
      try {
        const request = { sender, token: token.address, to, amount, idempotencyKey }
        // A row that was begun keeps its source, since its earlier request may still land.
        const planned = stored
          ? { transfer: stored }
          : await planWalletTransfer(services, { kind: source === 'mint' ? 'mint' : 'payment', ...request })
        const { transaction } = await sendWalletTransfer(services, planned, wallet, {
          signal,
          askAgain: askAgain && !!stored,
          onProgress: ({ stage }) => onProgress?.({ stage, line }),
        })
        Object.assign(row, { transaction, status: row.status === 'paid-before' ? row.status : 'paid' })
      } catch (cause) {
        const hasAttempt = (await journal.read().catch(() => []))?.some((one) => one.idempotencyKey === idempotencyKey)
        if (hasAttempt && row.status === 'open') row.status = 'begun'
        const error = normalizeError(cause)
        throw withDetails(error, {}, `Line ${line}: ${error.message}`)
      }
    }
    return rows
  }

  return {
    name,
    rows,
    total: totalOf('open', 'begun'),
    warnings: await warningsFor(services, order, rows, earlier),
    send,
  }
}
