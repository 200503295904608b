import { useQuery } from '@tanstack/react-query'
import type { Address } from 'viem'
import { relayerConfig } from '../../../config.ts'
import { type Forwarding, openRelayer, type SpendOperation } from '../../sdk/client/internal/transfers.ts'
import { network, networkStored } from '../shared/runtime.ts'

/** How a spend is to be sent. */
export interface Route {
  by: 'relayer' | 'other' | 'wallet'
  /** The other relayer's, once it is given. */
  url: string
  gasDrop: bigint
  /** Through a forwarder, whose gas drop is the bridge's fee and no choice of the user's. */
  forwards?: boolean
}

/** The user's own relayer is remembered. Sending by wallet never is, so that it stays a decision. */
export const preferred = networkStored('localStorage', 'relayer-v1', { url: '' })

export const siteRelayer = relayerConfig?.baseUrl

export function defaultRoute(): Route {
  const { url } = preferred.get()
  return { by: url ? 'other' : siteRelayer ? 'relayer' : 'wallet', url, gasDrop: 0n }
}

export const withForwarding = (route: Route, forwarding: Forwarding | undefined): Route =>
  forwarding ? { ...route, gasDrop: forwarding.coin, forwards: true } : route

export function routeOf({ quote }: SpendOperation): Route {
  if (!quote) return { ...defaultRoute(), by: 'wallet' }
  const isSite = quote.url === siteRelayer
  return { by: isSite ? 'relayer' : 'other', url: isSite ? preferred.get().url : quote.url, gasDrop: quote.gasDrop }
}

/** A quote is renewed this long before it expires, which leaves time for the proof. */
const RENEW_EARLY_MILLISECONDS = 120_000
const RENEW_AFTER = { least: 10_000, most: 300_000 }

/** The route's price, kept fresh. `isReady` without a quote means a wallet. */
export function useQuote(route: Route | undefined, token: Address) {
  const url = route && { relayer: siteRelayer, other: route.url, wallet: undefined }[route.by]
  const { data, error, refetch } = useQuery({
    queryKey: ['quote', url, token, String(route?.gasDrop), route?.forwards],
    queryFn: ({ signal }) => openRelayer(network, url).quote(token, route?.gasDrop, signal, route?.forwards),
    enabled: !!url,
    gcTime: 0,
    refetchInterval({ state }) {
      const left = 1000 * (state.data?.expiresAt ?? 0) - state.dataUpdatedAt - RENEW_EARLY_MILLISECONDS
      return state.data ? Math.min(Math.max(left, RENEW_AFTER.least), RENEW_AFTER.most) : false
    },
  })
  const quote = url && !error ? data : undefined
  return {
    quote,
    error: url ? error : null,
    refetch,
    isReady: !!quote || !route || route.by === 'wallet',
    isWaiting: !!url && !data && !error,
  }
}
