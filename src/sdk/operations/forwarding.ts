// A forwarder obeys every instruction that its key signed, and its key depends only on the note. So an instruction
// from an abandoned attempt can send on the money of a later spend of the same note.
import { zeroAddress } from 'viem'
import { GhostError } from '../../protocol/error.ts'
import { FORWARD_ACTIONS, forwarderAddress, type Instruction } from '../../protocol/forwarder.ts'
import type { ForwardingResult } from '../account/deliveries.ts'
import type { ChainLink, Connection } from '../chain/connection.ts'
import { requireContract } from '../config/deployment.ts'
import { checkAmongOthers, checkCollateral, listRoutes } from '../contracts/bridge/routes.ts'
import { openBridge, sideOf } from '../contracts/bridge/sides.ts'
import type { Forwarding } from './operation.ts'
import { type Session, signerOf } from './session.ts'

export const PLAIN_TRANSFER: Forwarding = { action: 'transfer', via: zeroAddress, domain: 0, coin: 0n }

export const reachedTarget = (result: ForwardingResult, to: string, { action, domain }: Forwarding) =>
  result.to === to && result.action === action && result.domain === domain

export function sentElsewhere({ to, action }: ForwardingResult): GhostError {
  const how = { transfer: 'sent', bridge: 'bridged and sent', unwrap: 'unwrapped and sent' }[action]
  return new GhostError(
    'NOTE_UNAVAILABLE',
    `This money did not go where this transfer asked. It was ${how} to ${to}, under another instruction that this account signed.`,
    { reason: 'MISDIRECTED', details: { recipient: to } },
  )
}

/** The chain on which a forwarder's recipient is paid. */
export const arrivalChain = (connection: Connection, { action, domain }: Forwarding): ChainLink =>
  action === 'bridge' ? sideOf(openBridge(connection), domain) : connection

/** Refuses to bridge `amount` unless the route works now. A stored plan can be older than the route's last change. */
export async function checkForwarding(connection: Connection, { action, via, domain }: Forwarding, amount: bigint) {
  if (action !== 'bridge') return
  const bridge = openBridge(connection)
  const routes = await listRoutes(bridge)
  const route = routes.find((other) => other.router === via && other.domain === domain)
  if (!route) throw new GhostError('ROUTE_UNSAFE', 'This deployment no longer has the route of this transfer.')
  checkCollateral(route, await checkAmongOthers(bridge, routes, route), 'out', amount)
}

export const forwarderFactory = ({ connection }: Session) =>
  requireContract(connection.network.deployment, 'FORWARDER_FACTORY_ADDRESS')

export const forwarderFor = async (session: Session, nullifier: bigint) =>
  forwarderAddress(forwarderFactory(session), await signerOf(session).forwarderOwner(nullifier))

type Order = Pick<Instruction, 'token' | 'recipient' | 'amount' | 'deadline'> & Partial<Instruction>

export function instruct(session: Session, nullifier: bigint, { action, via, domain }: Forwarding, order: Order) {
  const defaults = { relayer: zeroAddress, fee: 0n, nonce: 0n }
  const instruction = { action: FORWARD_ACTIONS.indexOf(action), via, domain, ...defaults, ...order }
  const signingDomain = { chainId: session.connection.chain.id, factory: forwarderFactory(session) }
  return signerOf(session).signInstruction(nullifier, signingDomain, instruction)
}
