// The bridge's calls that need no private account.

import type { Hex } from 'viem'
import { GhostError } from '../../protocol/error.ts'
import { listTokens } from '../actions/token-list.ts'
import { messageEnds } from '../actions/wallet-bridge.ts'
import { planWalletTransfer } from '../actions/wallet-plan.ts'
import { deployMirror, nextRouteStep, openRoute } from '../contracts/bridge/issuer-route.ts'
import { endsOf, listRoutes, type WarpRoute } from '../contracts/bridge/routes.ts'
import { openBridge } from '../contracts/bridge/sides.ts'
import { checkIssuer } from '../contracts/tokens.ts'
import { withGhostErrors } from '../core/errors.ts'
import { ghostAsset, remoteAsset } from './assets.ts'
import { followMessage, sentMessage, watchMessage } from './bridge-messages.ts'
import { chooseRemote, chooseRoute, publicRoute } from './bridge-routes.ts'
import type { BridgeMessage, Bridging, RoutePlan, WalletBridgePlan } from './bridge-types.ts'
import { type Context, checkedWallet, runCancellable } from './context.ts'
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
  const [here, there] = [ghostAsset(token), await remoteAsset(context.connection, token, route)]
  return {
    ...plan,
    ...(direction === 'in' ? { paidWith: there, arrivesAs: here } : { paidWith: here, arrivesAs: there }),
    ...{ origin: origin.side.chain, destination: destination.side.chain, bridgeFee: transfer.fee },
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
      return { ...receipt, bridgeFee: transfer.fee, message: message as BridgeMessage }
    },
  }
}

async function planRoute(
  context: Context,
  ...[request, options]: Parameters<Bridging['planRoute']>
): Promise<RoutePlan> {
  const { connection } = context
  const bridge = openBridge(connection)
  const [wallet, remote] = [checkedWallet(request.wallet), chooseRemote(bridge, request.chain)]
  const token = (await listTokens(context, options)).find(request.token)
  const { address } = token
  await checkIssuer(connection, address, wallet.account.address, 'owner')
  const next = await nextRouteStep(bridge, address, remote)

  async function send({ signal, onProgress }: NonNullable<typeof options> = {}) {
    if ((await nextRouteStep(bridge, address, remote)) === 'mirror') {
      if (!request.remoteWallet)
        throw new GhostError('WALLET_DISCONNECTED', `The mirror needs a wallet on ${remote.chain.name}: remoteWallet.`)
      onProgress?.({ stage: 'signing', step: 0 })
      await deployMirror(bridge, address, remote, checkedWallet(request.remoteWallet), { signal })
    }
    if (next) onProgress?.({ stage: 'signing', step: next === 'mirror' ? 1 : 0 })
    await openRoute(bridge, address, remote, wallet, { signal })
    const opened = (await listRoutes(bridge)).find(
      (route) => route.kind === 'issuer' && route.token === address && route.domain === remote.domain,
    )
    return publicRoute(bridge, opened as WarpRoute, token)
  }

  return {
    token,
    chain: remote.chain,
    steps: next === 'mirror' ? ['mirror', 'open'] : next ? ['open'] : [],
    send: (sending) => withGhostErrors(connection.chain.id, () => send(sending)),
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
