// Transfers over the bridge from a wallet, which are public on both chains.
import { type Address, encodeFunctionData, erc20Abi, type Hex, isAddressEqual, keccak256, parseEventLogs } from 'viem'
import { GhostError } from '../../protocol/error.ts'
import type { Scanner } from '../account/scanner.ts'
import { approveExactly } from '../chain/approve.ts'
import { type FollowOptions, follow, isTransactionGone } from '../chain/follow.ts'
import { checkNotTokenContract } from '../chain/token-contract.ts'
import { type SentTransaction, send, type Wallet } from '../chain/wallet.ts'
import { decodeMessage, MAILBOX, ROUTER, toWord } from '../contracts/bridge/hyperlane.ts'
import { mailboxLogOf, messageStage } from '../contracts/bridge/messages.ts'
import { checkCollateral, checkRoute, type Direction, endsOf, type WarpRoute } from '../contracts/bridge/routes.ts'
import { type Bridge, onSide } from '../contracts/bridge/sides.ts'
import { cancellable } from '../core/async.ts'
import { normalizeError } from '../core/errors.ts'
import { newId } from '../operations/plan.ts'
import { checkRecipient } from '../operations/recipients.ts'
import { hasMovement, type WalletAction } from './wallet-action.ts'
import type { Landed, WalletTransferOf } from './wallet-journal.ts'

export interface TransferRequest {
  route: WarpRoute
  direction: Direction
  amount: bigint
  sender: Address
  recipient: string
}

/** Plain data, to be stored before and after each step, so that it can be followed after a reload. */
export interface Transfer extends TransferRequest {
  id: string
  /** Unix milliseconds. */
  createdAt: number
  recipient: Address
  /** The most that is paid to the bridge, in the coin of the chain that it starts on. */
  fee: bigint
  /** Each chain's newest block when it was planned. */
  after: { origin: number; destination: number }
  /** Set before the wallet is asked. From then on it may be sent, whatever this device hears back. */
  offered?: boolean
  sent?: SentTransaction
  /** Unix milliseconds at which its message was first seen. */
  dispatchedAt?: number
}

type BridgeOrder = Pick<WalletTransferOf<'bridge'>, 'route' | 'direction' | 'amount' | 'sender'>

/** Checks the route, the wallet's balances and the collateral, and returns the fee. */
async function checkTransfer(bridge: Bridge, request: BridgeOrder): Promise<bigint> {
  const { route, direction, amount, sender } = request
  const { side, token } = endsOf(bridge, request).origin
  const state = await checkRoute(bridge, route, direction)
  checkCollateral(route, state, direction, amount)
  const [held, coin] = await onSide(side, () =>
    Promise.all([
      side.client.readContract({ abi: erc20Abi, address: token, functionName: 'balanceOf', args: [sender] }),
      side.client.getBalance({ address: sender }),
    ]),
  )
  if (amount > held)
    throw new GhostError('INSUFFICIENT_BALANCE', `This is more than your wallet holds on ${side.chain.name}.`, {
      retryable: true,
      details: { available: held },
    })
  if (coin <= state.fees[direction])
    throw new GhostError(
      'INSUFFICIENT_GAS',
      `Your wallet has too little ${side.chain.nativeCurrency.symbol} on ${side.chain.name} for the fees.`,
      { retryable: true },
    )
  return state.fees[direction]
}

export async function quoteBridge(bridge: Bridge, order: BridgeOrder) {
  const fee = await checkTransfer(bridge, order)
  const { side } = endsOf(bridge, order).destination
  return { fee, destinationBlock: Number(await onSide(side, () => side.client.getBlockNumber())) }
}

/** The two chains of a landed transfer's message. */
export function messageEnds(bridge: Bridge, transfer: WalletTransferOf<'bridge'>, { block }: Landed) {
  const { origin, destination } = endsOf(bridge, transfer)
  return [
    { side: origin.side, fromBlock: block },
    { side: destination.side, fromBlock: transfer.destinationBlock },
  ] as const
}

/** Undefined if a reorg has removed the message. */
export const bridgeStage = (bridge: Bridge, transfer: WalletTransferOf<'bridge'>, landed: Landed) =>
  messageStage(landed.messageId as Hex, ...messageEnds(bridge, transfer, landed))

export function bridgeAction(bridge: Bridge, transfer: WalletTransferOf<'bridge'>): WalletAction {
  const { sender, to, amount } = transfer
  const { origin, destination } = endsOf(bridge, transfer)
  function isEqual(message: Hex) {
    const { sender: router, destination: domain, transfer: body } = decodeMessage(message)
    return (
      router === origin.router && domain === destination.side.domain && body?.recipient === to && body.amount === amount
    )
  }
  return {
    link: origin.side,
    async candidates(fromBlock) {
      const read = mailboxLogOf(origin.side, fromBlock)
      // Callers share a reading, so the first may have begun before this call.
      const { dispatches } = await read().then(read)
      return [...dispatches.values()]
        .filter(({ block, message }) => block >= fromBlock && isEqual(message))
        .map(({ transaction }) => transaction)
    },
    effectIn({ logs }) {
      const dispatch = parseEventLogs({ abi: MAILBOX, eventName: 'Dispatch', logs }).find(
        ({ address, args }) => isAddressEqual(address, origin.side.mailbox) && isEqual(args.message),
      )
      return dispatch && { messageId: keccak256(dispatch.args.message) }
    },
    isBySender: (receipt) =>
      isAddressEqual(receipt.from, sender) || hasMovement(receipt, { token: origin.token, from: sender, amount }),
    async prepare(wallet, options) {
      await checkNotTokenContract(destination.side, to)
      const fee = await checkTransfer(bridge, transfer)
      if (fee > transfer.fee)
        throw new GhostError('FEE_CHANGED', 'The bridge’s fee has risen. Review the transfer again.')
      // A mirror is its own router, and burns without an allowance.
      if (origin.token !== origin.router)
        await approveExactly(
          origin.side,
          wallet,
          { token: origin.token, spender: origin.router, amount },
          options,
          () => options.onProgress?.({ stage: 'approving' }),
        )
      const args = [destination.side.domain, toWord(to), amount] as const
      const data = encodeFunctionData({ abi: ROUTER, functionName: 'transferRemote', args })
      return { to: origin.router, data, value: fee }
    },
  }
}

/** Checks the route, the recipient, the balance and the collateral. Nothing is sent yet. */
export async function planTransfer(bridge: Bridge, request: TransferRequest, scanner: Scanner): Promise<Transfer> {
  if (request.amount <= 0n) throw new GhostError('INVALID_AMOUNT', 'The amount must be more than zero.')
  const { origin, destination } = endsOf(bridge, request)
  const readers = { connection: bridge.connection, scanner }
  const recipient = await checkRecipient(readers, request.recipient, request.route.token)
  const fee = await checkTransfer(bridge, request)
  const [from, to] = await Promise.all(
    [origin, destination].map(({ side }) => onSide(side, async () => Number(await side.client.getBlockNumber()))),
  )
  const [id, createdAt] = [newId(), Date.now()]
  return { ...request, id, createdAt, recipient, fee, after: { origin: from as number, destination: to as number } }
}

/** The transfer's message, found by what it says: a wallet can change a transaction's hash, or never tell it. */
export async function messageOf(bridge: Bridge, transfer: Transfer): Promise<Hex | undefined> {
  const { origin, destination } = endsOf(bridge, transfer)
  const { dispatches } = await mailboxLogOf(origin.side, transfer.after.origin)()
  return [...dispatches.values()].find(({ block, message }) => {
    const { sender, destination: domain, transfer: body } = decodeMessage(message)
    const isOurs =
      sender === origin.router &&
      domain === destination.side.domain &&
      body?.recipient === transfer.recipient &&
      body.amount === transfer.amount
    return isOurs && block > transfer.after.origin
  })?.id
}

/** Undefined until it is sent. */
export async function transferStatus(bridge: Bridge, transfer: Transfer) {
  const id = transfer.offered ? await messageOf(bridge, transfer) : undefined
  if (!id) return undefined
  const { origin, destination } = endsOf(bridge, transfer)
  const ends = [
    { ...origin, fromBlock: transfer.after.origin },
    { ...destination, fromBlock: transfer.after.destination },
  ] as const
  return { id, stage: (await messageStage(id, ...ends)) ?? 'sent' }
}

export interface SendOptions extends FollowOptions {
  save(transfer: Transfer): unknown
  onStage?(stage: 'checking' | 'approving' | 'signing' | 'confirming'): void
}

/**
 * Approves and sends, with a wallet on the chain that it starts on, and returns once its message exists. Called again
 * while the wallet still holds an unanswered request, it asks a second time, and both could be sent.
 */
export async function sendTransfer(
  bridge: Bridge,
  given: Transfer,
  wallet: Wallet,
  options: SendOptions,
): Promise<Transfer> {
  let transfer = given
  const { signal, onStage } = options
  const { origin, destination } = endsOf(bridge, transfer)
  const landed = async () => !!transfer.offered && !!(await messageOf(bridge, transfer))
  async function update(changes: Partial<Transfer>) {
    transfer = { ...transfer, ...changes }
    await options.save(transfer)
  }

  await onSide(origin.side, async () => {
    onStage?.('checking')
    if (await landed()) return
    if (!transfer.sent) {
      if (wallet.account.address !== transfer.sender)
        throw new GhostError('WRONG_WALLET', `This was planned from ${transfer.sender}. Switch your wallet to it.`, {
          retryable: true,
        })
      await checkNotTokenContract(destination.side, transfer.recipient)
      const fee = await checkTransfer(bridge, transfer)
      if (fee > transfer.fee)
        throw new GhostError('FEE_CHANGED', 'The bridge’s fee has risen. Give this up, and plan it again.')
      // A mirror is its own router, and burns without an allowance.
      if (origin.token !== origin.router)
        await approveExactly(
          origin.side,
          wallet,
          { token: origin.token, spender: origin.router, amount: transfer.amount },
          options,
          () => onStage?.('approving'),
        )
      if (await landed()) return
      const { offered } = transfer
      await update({ offered: true })
      onStage?.('signing')
      const data = encodeFunctionData({
        abi: ROUTER,
        functionName: 'transferRemote',
        args: [destination.side.domain, toWord(transfer.recipient), transfer.amount],
      })
      const sent = await cancellable(
        send(origin.side, wallet, { to: origin.router, data, value: fee }, signal),
        signal,
      ).catch(async (error) => {
        if (['WALLET_REFUSED', 'CONTRACT_REFUSED', 'WRONG_CHAIN'].includes(normalizeError(error).code))
          await update({ offered })
        throw error
      })
      await update({ sent })
    }
    onStage?.('confirming')
    await follow(origin.side, transfer.sent as SentTransaction, landed, options).catch(async (error) => {
      if (isTransactionGone(error)) await update({ sent: undefined })
      throw error
    })
  })
  await update({ dispatchedAt: transfer.dispatchedAt ?? Date.now() })
  return transfer
}
