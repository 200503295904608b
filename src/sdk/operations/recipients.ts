// The one check of every address that is to be paid. It reads whole lists, so that no node learns the address.
import type { Address } from 'viem'
import { decodePrivateAddress, encodePrivateAddress } from '../../protocol/address.ts'
import { GhostError } from '../../protocol/error.ts'
import type { PoolView } from '../account/view.ts'
import type { Token } from '../config/deployment.ts'
import { lostThere, parseRecipient } from '../config/recipient.ts'
import { type IssuerRoute, listIssuerRoutes, mirrorAddresses } from '../contracts/bridge/issuer-route.ts'
import { remoteChains } from '../contracts/bridge/sides.ts'
import { itemOf } from '../contracts/items.ts'
import { listWrappings } from '../contracts/wrappers.ts'
import type { Services, Session } from './session.ts'

type Readers = Pick<Services, 'connection' | 'scanner' | 'tokenScanner'>

interface KnownContracts {
  /** What each address is, in words. */
  descriptions: Map<Address, string>
  tokens: Token[]
  routes: IssuerRoute[]
}

async function listContracts({ connection, tokenScanner }: Readers, view: PoolView): Promise<KnownContracts> {
  const { deployment } = connection.network
  const [{ tokens }, wrappings, routes] = await Promise.all([
    tokenScanner?.pool() ?? view,
    listWrappings(connection),
    listIssuerRoutes(connection),
  ])
  const groups: Record<string, Address[]> = {
    'a collection’s contract': view.classes.flatMap(({ label }) => itemOf(deployment, label)?.collection ?? []),
    'a token’s contract': [...tokens.map(({ address }) => address), ...wrappings.map(({ underlying }) => underlying)],
    'a token’s wrapper': wrappings.map(({ wrapper }) => wrapper),
    'a bridge router': routes.map(({ router }) => router),
  }
  const entries = Object.entries(groups).flatMap(([what, list]) => list.map((address) => [address, what] as const))
  return { descriptions: new Map(entries), tokens, routes }
}

/** An issuer can name any address as a route's mirror, so only a true mirror counts. Others could block an address. */
async function describeMirror({ connection }: Readers, { tokens, routes }: KnownContracts, address: Address) {
  for (const { token, domain, router } of routes.filter(({ mirror }) => mirror === address)) {
    const remote = remoteChains(connection.network.deployment).find((side) => side.domain === domain)
    const details = tokens.find((other) => other.address === token)
    if (remote && details && (await mirrorAddresses(remote, router, details)).includes(address))
      return `a token’s contract on ${remote.chain.name}`
  }
}

/** The lists are read once for each view, so that the rows of a batch share them. */
const listsByView = new WeakMap<PoolView, Promise<KnownContracts>>()

/** Returns the checksummed address, or throws INVALID_ADDRESS if `token` would be lost there. */
export async function checkRecipient(readers: Readers, input: string, token: Address, synced?: PoolView) {
  const address = parseRecipient(input, readers.connection.network.deployment, token)
  const view = synced ?? (await readers.scanner.pool())
  const lists = listsByView.get(view) ?? listContracts(readers, view)
  listsByView.set(view, lists)
  const known = await lists
  const description = known.descriptions.get(address) ?? (await describeMirror(readers, known, address))
  if (description) throw lostThere(description)
  return address
}

/** Looks up the public address that `input` names. It is asynchronous, so that a name can stand for an address. */
export const resolveRecipient = async ({ connection }: Readers, input: string, token: Address): Promise<Address> =>
  parseRecipient(String(input ?? ''), connection.network.deployment, token)

/** The canonical form of a private address that is not the account's own. */
export function parsePayee({ keys }: Pick<Session, 'keys'>, input: string): string {
  const payee = decodePrivateAddress(String(input ?? ''))
  if (payee.owner === keys.owner) throw new GhostError('INVALID_ADDRESS', 'This is your own private address.')
  return encodePrivateAddress(payee)
}

/** Like `resolveRecipient`, for a private address. */
export const resolvePayee = async (session: Session, input: string) => parsePayee(session, input)
