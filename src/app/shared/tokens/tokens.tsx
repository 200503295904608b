import { t } from '@lingui/core/macro'
import { useQuery } from '@tanstack/react-query'
import { useMemo } from 'react'
import type { Address } from 'viem'
import { useAccount } from 'wagmi'
import { chainConfig, tokenConfigs } from '../../../../config.ts'
import type { PoolView } from '../../../sdk/client/internal/accounts.ts'
import { NATIVE } from '../../../sdk/client/internal/network.ts'
import { type KnownToken, type Listing, lookalikeFinder, publicBalance } from '../../../sdk/client/internal/tokens.ts'
import { shorten } from '../../ui/values.tsx'
import { batchingConnection, networkStored, pollUnlessIdle, scanner } from '../runtime.ts'
import { useListings } from './listings.ts'

export interface AppToken extends KnownToken {
  listing?: Listing
}

const added = networkStored('localStorage', 'tokens-v1', { addresses: [] as Address[] })

/** Tokens that the user knows from their private account. No node is asked for the wallet's balance of one. */
const addedInPrivate = networkStored('localStorage', 'private-tokens-v1', { addresses: [] as Address[] })

const addTo = (list: typeof added) => (address: Address) =>
  list.update({ addresses: [...new Set([...list.get().addresses, address])] })

export const addToken = addTo(added)
export const addPrivateToken = addTo(addedInPrivate)

export function hideToken(address: Address) {
  for (const list of [added, addedInPrivate])
    list.update({ addresses: list.get().addresses.filter((other) => other !== address) })
}

export const usePool = (enabled = true) =>
  useQuery({
    enabled,
    queryKey: ['pool'],
    queryFn: () => scanner.pool({ onBeat: true }),
    refetchInterval: pollUnlessIdle,
  })

/** Those that the registry does not order come first, as the settings have them. */
function allTokens(pool: PoolView | undefined, listings: Listing[]) {
  const byAddress = new Map(listings.map((listing) => [listing.address, listing]))
  const configured = new Set(Object.values(tokenConfigs).map(({ address }) => address))
  const deployed = [{ ...chainConfig.nativeCurrency, address: NATIVE }, ...(pool?.tokens ?? [])]
  const tokens = [...Object.values(tokenConfigs), ...deployed.filter(({ address }) => !configured.has(address))].map(
    (token): AppToken & { deployer?: Address } => {
      const listing = byAddress.get(token.address)
      return { ...token, listing, listed: configured.has(token.address) || !!listing }
    },
  )
  const order = ({ listing }: AppToken) => listing?.sortOrder ?? Number.MIN_SAFE_INTEGER
  const listed = tokens.filter((token) => token.listed).sort((a, b) => order(a) - order(b))
  const original = lookalikeFinder(listed.map(({ symbol }) => symbol))
  const unlisted = tokens
    .filter((token) => !token.listed)
    .map((token) => ({ ...token, lookalikeOf: original(token.symbol) }))
  return new Map([...listed, ...unlisted].map((token) => [token.address as string, token]))
}

/** A registry can list thousands. */
const WATCHED_LISTINGS = 24

export type Tokens = ReturnType<typeof useTokens>

/** `shown` are the listed tokens and the user's own choices. */
export function useTokens(pool: PoolView | undefined) {
  const { addresses } = added.useValue()
  const inPrivate = addedInPrivate.useValue().addresses
  const { address: wallet } = useAccount()
  const { listings } = useListings()
  const all = useMemo(() => allTokens(pool, listings), [pool, listings])
  const isPublic = (address: Address) => {
    const token = all.get(address)
    return !!token && (token.listed || addresses.includes(address) || (!!wallet && token.deployer === wallet))
  }
  const isShown = (address: Address) => isPublic(address) || (all.has(address) && inPrivate.includes(address))
  const find = (address: string): AppToken | undefined => all.get(address)
  const shown: AppToken[] = [...all.values()].filter(({ address }) => isShown(address))
  const watched = new Set(
    [
      ...shown.filter(({ listed, listing }) => listed && listing?.enabled !== false).slice(0, WATCHED_LISTINGS),
      ...shown.filter(({ listed, address }) => !listed && isPublic(address)),
    ].map(({ address }) => address),
  )
  return {
    shown,
    /** Whether lists ask for the wallet's balance of it. The node sees that, so private holdings play no part. */
    isWatched: (address: Address) => watched.has(address),
    find,
    isShown,
    /** Whether asking a node about the token says nothing of what the private account holds. */
    isPublic,
    /** A reorg can take away the token of a stored operation. */
    at: (address: Address): AppToken =>
      find(address) ?? { address, name: t`Unknown token`, symbol: t`base units`, decimals: 0, listed: false },
  }
}

export function usePublicBalance(token: Address, wanted: boolean) {
  const { address } = useAccount()
  return useQuery({
    queryKey: ['balance', token, address],
    queryFn: () => publicBalance(batchingConnection, token, address as Address),
    enabled: wanted && !!address,
    refetchInterval: pollUnlessIdle,
  })
}

export function tokenLabel({ symbol, name, listed, address }: AppToken) {
  const short = shorten(address)
  return listed ? `${symbol} · ${name}` : t`${symbol} · unlisted, ${short}`
}

/** The same tokens, narrowed to those at `addresses`. */
export const onlyTokens = (tokens: Tokens, addresses: string[]): Tokens => ({
  ...tokens,
  shown: tokens.shown.filter(({ address }) => addresses.includes(address)),
  find: (address) => (addresses.includes(address) ? tokens.find(address) : undefined),
})
