// Transfers over the bridge from a wallet, which are public on both chains.
import { type Address, encodeFunctionData, erc20Abi, type Hex, isAddressEqual, keccak256, parseEventLogs } from 'viem'
import { GhostError } from '../../protocol/error.ts'
import { approveExactly } from '../chain/approve.ts'
import { checkNotTokenContract } from '../chain/token-contract.ts'
import { isContractWallet } from '../chain/wallet.ts'
import { type BridgeFees, type Ends, mostToBridge, quoteFees } from '../contracts/bridge/fees.ts'
import { decodeMessage, MAILBOX, ROUTER, toWord } from '../contracts/bridge/hyperlane.ts'
import { mailboxLogOf, messageStage } from '../contracts/bridge/messages.ts'
import { checkCollateral, checkRoute, endsOf } from '../contracts/bridge/routes.ts'
import { type Bridge, onSide } from '../contracts/bridge/sides.ts'
import { publicBalance } from '../contracts/tokens.ts'
import { formatAmount } from '../core/amount.ts'
import type { WalletAction } from './wallet-action.ts'
import type { Landed, WalletTransferOf } from './wallet-journal.ts'

type BridgeOrder = Pick<WalletTransferOf<'bridge'>, 'route' | 'direction' | 'amount' | 'sender' | 'to'>

/** A key has its address on every chain. A contract wallet may not exist on the other, or be someone else's to create. */
async function checkOwnAddress({ origin, destination }: Ends, address: Address) {
  if (!(await onSide(origin.side, () => isContractWallet(origin.side, { address })))) return
  if (await onSide(destination.side, () => destination.side.client.getCode({ address }))) return
  const chainName = destination.side.chain.name
  throw new GhostError(
    'INVALID_ADDRESS',
    `This contract wallet does not exist on ${chainName}, so money sent to its address there could be lost. Choose a recipient that you control on that chain.`,
  )
}

/** Checks the route, the wallet's balances and the collateral, and returns the fees. The node sees `to`. */
async function checkTransfer(bridge: Bridge, request: BridgeOrder): Promise<BridgeFees> {
  const { route, direction, amount, sender, to } = request
  const ends = endsOf(bridge, request)
  const { side, token } = ends.origin
  const state = await checkRoute(bridge, route, direction)
  checkCollateral(route, state, direction, amount)
  const [held, coin] = await onSide(side, () =>
    Promise.all([publicBalance(side, token, sender), side.client.getBalance({ address: sender })]),
  )
  if (amount > held)
    throw new GhostError('INSUFFICIENT_BALANCE', `This is more than your wallet holds on ${side.chain.name}.`, {
      retryable: true,
      details: { available: held },
    })
  const fees = await quoteFees(ends, to, amount)
  if (amount + fees.tokenFee > held)
    throw new GhostError(
      'INSUFFICIENT_BALANCE',
      `This route adds a fee of ${formatAmount(fees.tokenFee, state.decimals)} in the token itself, and your wallet on ${side.chain.name} cannot pay both. Send less.`,
      { retryable: true, details: { available: await mostToBridge(ends, to, held) } },
    )
  if (coin <= fees.fee)
    throw new GhostError(
      'INSUFFICIENT_GAS',
      `Your wallet has too little ${side.chain.nativeCurrency.symbol} on ${side.chain.name} for the fees.`,
      { retryable: true },
    )
  return fees
}

/** The largest transfer that the wallet can pay for, with the route's fee. */
export async function largestBridgeAmount(bridge: Bridge, order: Omit<BridgeOrder, 'amount' | 'to'>): Promise<bigint> {
  const ends = endsOf(bridge, order)
  const { side, token } = ends.origin
  const held = await onSide(side, () => publicBalance(side, token, order.sender))
  // Where nothing can be sent, planning the whole balance says why.
  return (await mostToBridge(ends, order.sender, held)) || held
}

export async function quoteBridge(bridge: Bridge, order: BridgeOrder) {
  const ends = endsOf(bridge, order)
  if (isAddressEqual(order.to, order.sender)) await checkOwnAddress(ends, order.sender)
  // The node learns the recipient only once the user has confirmed.
  const fees = await checkTransfer(bridge, { ...order, to: order.sender })
  const { side } = ends.destination
  return { ...fees, destinationBlock: Number(await onSide(side, () => side.client.getBlockNumber())) }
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
      isAddressEqual(receipt.from, sender) ||
      // The router takes its fee together with the amount, and the fee may have changed since the plan.
      parseEventLogs({ abi: erc20Abi, eventName: 'Transfer', logs: receipt.logs }).some(
        ({ address, args }) => isAddressEqual(address, origin.token) && args.from === sender && args.value >= amount,
      ),
    async prepare(wallet, options) {
      await checkNotTokenContract(destination.side, to)
      const { fee, tokenFee } = await checkTransfer(bridge, transfer)
      if (fee > transfer.fee || tokenFee > (transfer.tokenFee ?? 0n))
        throw new GhostError('FEE_CHANGED', 'The bridge’s fee has risen. Review the transfer again.')
      // A mirror is its own router, and burns without an allowance. A fee may need one all the same.
      if (origin.token !== origin.router || tokenFee > 0n)
        await approveExactly(
          origin.side,
          wallet,
          { token: origin.token, spender: origin.router, amount: amount + tokenFee },
          options,
          () => options.onProgress?.({ stage: 'approving' }),
        )
      const args = [destination.side.domain, toWord(to), amount] as const
      const data = encodeFunctionData({ abi: ROUTER, functionName: 'transferRemote', args })
      return { to: origin.router, data, value: fee }
    },
  }
}
