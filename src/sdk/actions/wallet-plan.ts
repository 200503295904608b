// Turns a request for a mint, a payment, an unwrap or a bridge transfer into a plan, or finds the transfer that it repeats.

import { type Address, getAddress } from 'viem'
import { GhostError } from '../../protocol/error.ts'
import { checkNothingPending } from '../chain/wallet.ts'
import type { Direction, WarpRoute } from '../contracts/bridge/routes.ts'
import { openBridge } from '../contracts/bridge/sides.ts'
import { checkIssuer, publicBalance } from '../contracts/tokens.ts'
import { keyReused } from '../core/idempotency-key.ts'
import { DAY } from '../core/time.ts'
import { checkBalance } from '../operations/commit-steps.ts'
import { checkExactForKey, newId } from '../operations/plan.ts'
import { checkRecipient } from '../operations/recipients.ts'
import { findLanded, readProgress, type WalletProgress } from './wallet-attempts.ts'
import { bridgeStage, largestBridgeAmount, quoteBridge } from './wallet-bridge.ts'
import {
  damagedRecord,
  isSameOrder,
  openWalletJournal,
  type WalletServices,
  type WalletTransfer,
  type WalletTransferOf,
  walletStore,
} from './wallet-journal.ts'
import { fromReleasedFile, releasedAttempt, releasedFileName } from './wallet-released.ts'
import { actionOf, beingSent, type Sendable } from './wallet-send.ts'

/** How far back equal transfers are looked for where no record names them. */
export const RECENT_BLOCKS = 10_000

export type WalletRequest = {
  sender: Address
  to: string
  amount: bigint | 'max'
  idempotencyKey?: string
  /** Plans as if a damaged record were empty. Sending then sets that record aside. */
  discardDamaged?: boolean
} & (
  | { kind: 'mint'; token: Address }
  | { kind: 'payment'; token: Address }
  | { kind: 'unwrap'; token: Address; wrapper: Address }
  | { kind: 'bridge'; route: WarpRoute; direction: Direction }
)

type Order = WalletRequest & { token: Address; to: Address }

export interface PlannedWalletTransfer<T extends WalletTransfer = WalletTransfer> extends Sendable {
  transfer: T
  state: WalletProgress['state']
  /** Whether the request continues an earlier transfer. */
  resumed: boolean
}

/** A token's first supply has this key. It holds a line feed, which no user's key does. */
export const launchKey = (token: Address, supply: bigint) => `${token}\n${supply}`

/** A deployment ends once the supply exists, so its mint may never be reported. Once mined, it is no later mint's first attempt. */
export const isLaunchMint = ({ idempotencyKey, token, amount }: WalletTransfer) =>
  idempotencyKey === launchKey(token, amount)

/** A transfer that arrived, and was last asked for over a day ago, is not what an equal request means. */
async function isLongOver(services: WalletServices, transfer: WalletTransfer, progress: WalletProgress) {
  if (progress.state !== 'landed' || Date.now() - transfer.triedAt <= 1000 * DAY) return false
  // A contract wallet executes whenever its owners get to it, so the day begins when a call has seen that.
  if (!transfer.landed && transfer.attempts.some(({ isProposal }) => isProposal)) return false
  if (transfer.kind !== 'bridge') return true
  return (await bridgeStage(openBridge(services.connection), transfer, progress.landed)) === 'delivered'
}

/** Checks a transfer that is still to be sent, and reads its amount and fee. */
async function draft({ connection }: WalletServices, order: Order): Promise<WalletTransfer> {
  const { sender, token, to, idempotencyKey } = order
  const isMax = order.amount === 'max'
  const largest = () =>
    order.kind === 'bridge'
      ? largestBridgeAmount(openBridge(connection), order)
      : publicBalance(connection, token, sender)
  const amount = order.amount === 'max' ? await largest() : order.amount
  if (amount <= 0n && isMax) throw new GhostError('INSUFFICIENT_BALANCE', 'Your wallet holds none of this token.')
  if (amount <= 0n) throw new GhostError('INVALID_AMOUNT', 'The amount must be more than zero.')
  const common = {
    // Two plans with one key share an entry.
    id: idempotencyKey === undefined ? newId() : `key:${idempotencyKey}`,
    ...{ idempotencyKey, createdAt: Date.now(), triedAt: Date.now(), sender, token, to, amount, isMax },
    // The first attempt sets the block.
    ...{ afterBlock: 0, attempts: [] },
  }
  if (order.kind === 'mint') {
    await checkIssuer(connection, token, sender, 'minter')
    return { kind: 'mint', ...common }
  }
  if (order.kind === 'payment') {
    await checkBalance(connection, token, sender, amount)
    return { kind: 'payment', ...common }
  }
  if (order.kind === 'unwrap') {
    await checkBalance(connection, token, sender, amount)
    return { kind: 'unwrap', ...common, wrapper: order.wrapper }
  }
  const { route, direction } = order
  const quote = await quoteBridge(openBridge(connection), { route, direction, amount, sender, to })
  return { kind: 'bridge', ...common, route, direction, ...quote }
}

async function readReleasedFile(services: WalletServices, order: Order) {
  if (order.kind !== 'bridge' || order.amount === 'max' || order.idempotencyKey !== undefined) return {}
  const name = releasedFileName({ ...order, amount: order.amount })
  const bytes = await walletStore(services).get(name)
  const released = bytes && fromReleasedFile(bytes, name)
  return { released, releasedFile: bytes && { name, isDamaged: !released } }
}

/** With the record gone, only the chain can tell the user that this was sent before. */
async function describeDamage(services: WalletServices, transfer: WalletTransfer) {
  const action = actionOf(services, transfer)
  await checkNothingPending(action.link, transfer.sender)
  const afterBlock = Math.max(0, Number(await action.link.client.getBlockNumber()) - RECENT_BLOCKS)
  const newestFirst = { ...action, candidates: async (from: number) => (await action.candidates(from)).reverse() }
  const equal = await findLanded(newestFirst, { ...transfer, afterBlock, attempts: [releasedAttempt(undefined)] }, [])
  return { equalTransaction: equal?.transaction }
}

/** Nothing is stored or sent. */
export async function planWalletTransfer<Request extends WalletRequest>(services: WalletServices, request: Request) {
  type Planned = PlannedWalletTransfer<WalletTransferOf<Request['kind']>>
  const asked: WalletRequest = request
  checkExactForKey(asked)
  const token = asked.kind === 'bridge' ? asked.route.token : asked.token
  const to = await checkRecipient(services, asked.to, token)
  const order: Order = { ...asked, token, to, sender: getAddress(asked.sender) }
  const key = order.idempotencyKey
  const journal = openWalletJournal(services, order.sender)
  await journal.checkKey(key)
  const [stored, { released, releasedFile }] = [await journal.read(), await readReleasedFile(services, order)]
  const isDamaged = !stored || !!releasedFile?.isDamaged
  if (isDamaged && !order.discardDamaged) throw damagedRecord()
  const all = stored ?? []
  if (released?.attempts.length && !all.some(({ id }) => id === released.id)) all.push(released)

  const repeated = all.filter((other) =>
    key === undefined
      ? !other.isReported && !beingSent.has(other.id) && isSameOrder(other, order)
      : other.idempotencyKey === key,
  )
  for (const earlier of repeated.reverse()) {
    if (!isSameOrder(earlier, order)) throw keyReused()
    const progress = await readProgress(actionOf(services, earlier), earlier, all)
    if (key === undefined && (await isLongOver(services, earlier, progress))) continue
    const { state } = progress
    const canStillLand = progress.state !== 'unsent' || progress.isRepeat || progress.isWalletBusy
    // The balance may have changed since.
    if (order.amount === 'max' && !canStillLand) continue
    if (key === undefined && isLaunchMint(earlier)) {
      if (state === 'landed' || !canStillLand) continue
    } else if (key === undefined && earlier.idempotencyKey !== undefined) {
      if (!canStillLand) continue
      throw new GhostError(
        'INVALID_INPUT',
        `An interrupted transfer that equals this one has the key “${earlier.idempotencyKey}”. Repeat that one as it was before you send this.`,
      )
    }
    // It keeps its amount, since an earlier attempt may still land, but it takes today's fee.
    const fresh = state === 'unsent' && (await draft(services, { ...order, amount: earlier.amount }))
    const transfer =
      fresh && fresh.kind === 'bridge' ? { ...earlier, fee: fresh.fee, tokenFee: fresh.tokenFee } : earlier
    return { transfer, state, resumed: true, damage: isDamaged ? {} : undefined, releasedFile } as Planned
  }
  const transfer = await draft(services, order)
  const damage = isDamaged ? await describeDamage(services, transfer) : undefined
  return { transfer, state: 'unsent', resumed: false, damage, releasedFile } as Planned
}
