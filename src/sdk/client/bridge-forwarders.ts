// What a private bridge transfer, a private unwrap and sending on share: all of them go through a forwarder.

import { GhostError } from '../../protocol/error.ts'
import { blockBefore } from '../contracts/bridge/messages.ts'
import { checkAmongOthers, listRoutes } from '../contracts/bridge/routes.ts'
import { openBridge, sideOf } from '../contracts/bridge/sides.ts'
import { listWrappings } from '../contracts/wrappers.ts'
import { PLAIN_TRANSFER } from '../operations/forwarding.ts'
import type { Forwarding } from '../operations/operation.ts'
import { type Session, syncAccount } from '../operations/session.ts'
import { sumOf } from '../operations/status.ts'
import type { ForwardingEvent } from '../sync/events.ts'
import { remoteAsset, underlyingAsset } from './assets.ts'
import { followMessage, sentMessage } from './bridge-messages.ts'
import { chooseRoute } from './bridge-routes.ts'
import type { Arriving, BridgeOptions, BridgeRequest } from './bridge-types.ts'
import type { KnownToken, Receipt } from './types.ts'

export type Way = Arriving & { forwarding: Forwarding }

/** Reads every route to the chain, so that no node learns which token is about to leave the account. */
export async function bridgeForwarding(
  { connection }: Session,
  token: KnownToken,
  chain: BridgeRequest['chain'],
): Promise<Way> {
  const bridge = openBridge(connection)
  const routes = await listRoutes(bridge)
  const route = chooseRoute(bridge, routes, token, chain)
  const { fees } = await checkAmongOthers(bridge, routes, route)
  return {
    forwarding: { action: 'bridge', via: route.router, domain: route.domain, coin: fees.out },
    arrivesAs: await remoteAsset(connection, token, route),
  }
}

export async function unwrapForwarding({ connection }: Session, token: KnownToken): Promise<Way> {
  const wrapping = (await listWrappings(connection)).find((other) => other.token === token.address)
  if (!wrapping) throw new GhostError('INVALID_INPUT', `${token.symbol} wraps no other token.`)
  return {
    forwarding: { ...PLAIN_TRANSFER, action: 'unwrap', via: wrapping.wrapper },
    arrivesAs: underlyingAsset(token, wrapping.underlying),
  }
}

/** What the forwarders of a transfer have sent on. It throws while any of its money still waits in one. */
export async function forwardingsOf(session: Session, { transactions }: Receipt): Promise<ForwardingEvent[]> {
  const ours = (await syncAccount(session, { onBeat: true })).forwarded.filter(({ spend }) =>
    transactions.includes(spend.transaction),
  )
  const waiting = sumOf(ours, ({ left }) => left)
  if (waiting === 0n) return ours.flatMap(({ sent }) => sent)
  throw new GhostError(
    'RELAY_FAILED',
    'This money was revealed but not yet sent on. It waits at an address that only this account controls.',
    { reason: 'NOT_FORWARDED', details: { waiting } },
  )
}

/** `createdAt` stands in for the event's time where the node gives none. */
export async function followForwarding(
  { connection }: Session,
  { messageId, block, time }: ForwardingEvent,
  { domain, createdAt }: { domain: number; createdAt: number },
  options: BridgeOptions & { wait?: boolean },
) {
  const bridge = openBridge(connection)
  const remote = sideOf(bridge, domain)
  // The money has left, so a chain that does not answer is no failure. Its whole log is read later instead.
  const fromBlock = await blockBefore(remote, time ?? createdAt / 1000).catch(() => 0)
  const message = sentMessage(messageId, { side: bridge.home, fromBlock: block }, { side: remote, fromBlock })
  return followMessage(bridge, { ...message, isPrivate: true }, options)
}
