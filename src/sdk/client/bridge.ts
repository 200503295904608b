// The bridge's calls that need no private account.

import type { Hex } from 'viem'
import { GhostError } from '../../protocol/error.ts'
import { listTokens } from '../actions/token-list.ts'
import { messageEnds } from '../actions/wallet-bridge.ts'
import { planWalletTransfer } from '../actions/wallet-plan.ts'
import { endsOf, listRoutes } from '../contracts/bridge/routes.ts'
import { openBridge } from '../contracts/bridge/sides.ts'
import { ghostAsset, remoteAsset } from './assets.ts'
import { followMessage, sentMessage, watchMessage } from './bridge-messages.ts'
import { planRoute } from './bridge-open.ts'
import { chooseRoute, publicRoute } from './bridge-routes.ts'
import type { BridgeMessage, Bridging, WalletBridgePlan } from './bridge-types.ts'
import { type Context, runCancellable } from './context.ts'
import { checkedSpendAmount } from './transfers.ts'
import { publicWalletPlan, walletOrder } from './wallet-transfers.ts'

async function planBridge(
  context: Context,
  ...[request, options]: Parameters<Bridging['planBridge']>
): Promise<WalletBridgePlan> {
  const { direction, wait } = request
  if (direction !== 'in' && direction !== 'out')
    throw new GhostError('INVALID_INPUT', 'A bridge transfer’s direction is in or out.')
  const bridge = openBridge(context.connection)
  const token = (await listTokens(context, options)).find(request.token)
  const route = chooseRoute(bridge, await listRoutes(bridge), token, request.chain)
  const order = { ...walletOrder(request), route, direction, amount: checkedSpendAmount(request.amount) }
  const planned = await planWalletTransfer(context, { kind: 'bridge', ...order })
  const { transfer } = planned
  const { origin, destination } = endsOf(bridge, transfer)
  const plan = publicWalletPlan(context, planned, token, request)
  const fees = { bridgeFee: transfer.fee, tokenFee: transfer.tokenFee ?? 0n }
  const [here, there] = [ghostAsset(token), await remoteAsset(context.connection, token, route)]
  return {
    ...plan,
    ...(direction === 'in' ? { paidWith: there, arrivesAs: here } : { paidWith: here, arrivesAs: there }),
    ...{ origin: origin.side.chain, destination: destination.side.chain, ...fees },
    async send(sending) {
      let message: BridgeMessage | undefined
      const receipt = await plan.send({
        ...sending,
        async afterwards(first, landAgain) {
          for (let landed = first; ; landed = await landAgain()) {
            const sent = sentMessage(landed.messageId as Hex, ...messageEnds(bridge, transfer, landed))
            message = await watchMessage(bridge, sent, { ...sending, wait })
            if (message) return
          }
        },
      })
      return { ...receipt, ...fees, message: message as BridgeMessage }
    },
  }
}

export function bridging(context: Context): Bridging {
  const calls: Bridging = {
    bridgeRoutes: (options) =>
      runCancellable(context, options, async () => {
        const bridge = openBridge(context.connection)
        const tokens = await listTokens(context, options)
        return (await listRoutes(bridge)).map((route) => publicRoute(bridge, route, tokens.at(route.token)))
      }),
    planBridge: (request, options) => runCancellable(context, options, () => planBridge(context, request, options)),
    bridgeIn: async (request, options) =>
      (await calls.planBridge({ ...request, direction: 'in' }, options)).send(options),
    bridgeOut: async (request, options) =>
      (await calls.planBridge({ ...request, direction: 'out' }, options)).send(options),
    followMessage: (message, options) =>
      runCancellable(context, options, async () =>
        followMessage(openBridge(context.connection), message, { ...options }),
      ),
    planRoute: (request, options) => runCancellable(context, options, () => planRoute(context, request, options)),
    openRoute: async (request, options) => (await calls.planRoute(request, options)).send(options),
  }
  return calls
}
