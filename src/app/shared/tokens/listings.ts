import { useQuery } from '@tanstack/react-query'
import { deployment } from '../../../../config.ts'
import { type Listing, openRegistry } from '../../../sdk/client/internal/tokens.ts'
import { networkStored, queryClient } from '../runtime.ts'

export const registry = openRegistry(deployment)

const REFRESH_MILLISECONDS = 300_000
const MAX_ICONS = 100

/** Kept, so that listed tokens stay listed while the registry is down. */
const kept = networkStored('localStorage', 'registry-v1', { listings: [] as Listing[] })

// 'static': asking again after each transfer would tell the registry when this browser made one.
const listingsQuery = {
  queryKey: ['registry'],
  async queryFn() {
    kept.update({ listings: (await registry?.list()) ?? [] })
    return true
  },
  staleTime: 'static',
  retryOnMount: false,
} as const

export const reloadListings = () => queryClient.fetchQuery({ ...listingsQuery, staleTime: 0 })

export function useListings() {
  const { error, isPending } = useQuery(listingsQuery)
  return { listings: kept.useValue().listings, error, isPending }
}

export function keepListingsFresh() {
  if (registry) setInterval(() => document.hidden || reloadListings().catch(() => {}), REFRESH_MILLISECONDS)
}

/** By path. All are loaded together, so that the registry cannot tell which token is on screen. */
export function useIcons(): Record<string, string | undefined> {
  const paths = useListings()
    .listings.flatMap(({ icon }) => icon ?? [])
    .slice(0, MAX_ICONS)
  const load = async (path: string) => [path, await registry?.icon(path).catch(() => undefined)] as const
  const { data } = useQuery({
    queryKey: ['icons', paths],
    queryFn: async () => Object.fromEntries(await Promise.all(paths.map(load))),
    staleTime: 'static',
    gcTime: Infinity,
  })
  return data ?? {}
}
