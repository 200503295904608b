// Transfers over the bridge from a wallet, which are public on both chains.
import { encodeFunctionData, erc20Abi, type Hex, isAddressEqual, keccak256, parseEventLogs } from 'viem'
import { GhostError } from '../../protocol/error.ts'
import { approveExactly } from '../chain/approve.ts'
import { checkNotTokenContract } from '../chain/token-contract.ts'
import { decodeMessage, MAILBOX, ROUTER, toWord } from '../contracts/bridge/hyperlane.ts'
import { mailboxLogOf, messageStage } from '../contracts/bridge/messages.ts'
import { checkCollateral, checkRoute, endsOf } from '../contracts/bridge/routes.ts'
import { type Bridge, onSide } from '../contracts/bridge/sides.ts'
import { hasMovement, type WalletAction } from './wallet-action.ts'
import type { Landed, WalletTransferOf } from './wallet-journal.ts'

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
