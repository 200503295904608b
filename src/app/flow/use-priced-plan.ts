import { keepPreviousData, useQuery } from '@tanstack/react-query'
import { useState } from 'react'
import type { Address } from 'viem'
import { stringify } from '../../sdk/client/internal/basics.ts'
import type { Quote } from '../../sdk/client/internal/transfers.ts'
import { type Route, useQuote } from './route.ts'

/** Keeps a plan in step with the route's quote, and with the values in `inputs`. */
export function usePricedPlan<T>(
  route: Route | undefined,
  token: Address,
  inputs: unknown[],
  plan: (quote: Quote | undefined) => Promise<T>,
) {
  const { quote, isReady, isWaiting, ...quoting } = useQuote(route, token)
  // A plan is for one screen. One left over from an earlier screen would be for another amount, or already done.
  const [screenId] = useState(() => crypto.randomUUID())
  const planning = useQuery({
    queryKey: ['private', 'plan', screenId, stringify([quote, inputs])],
    queryFn: () => plan(quote),
    enabled: isReady,
    gcTime: 0,
    refetchOnWindowFocus: false,
    structuralSharing: false,
    placeholderData: keepPreviousData,
  })
  const error = quoting.error ?? planning.error
  const isPossible = !error && (isReady || isWaiting)
  return {
    quote,
    plan: isPossible ? planning.data : undefined,
    /** The last plan stays on screen while the next is made, but must not be confirmed. */
    isCurrent: isReady && !planning.isFetching && !planning.isPlaceholderData,
    isQuoting: isWaiting,
    isPlanning: isPossible && !planning.data,
    error,
    hasQuoteFailed: !!quoting.error,
    retry: quoting.error ? quoting.refetch : planning.refetch,
  }
}
