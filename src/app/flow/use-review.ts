import type { Address } from 'viem'
import { useAccount } from 'wagmi'
import type { Session } from '../../sdk/client/internal/accounts.ts'
import {
  networkFeeOf,
  type OperationRequest,
  planTransfer,
  type Quote,
  type Review,
} from '../../sdk/client/internal/transfers.ts'
import type { Route } from './route.ts'
import { usePricedPlan } from './use-priced-plan.ts'

/** What the user asks for. It is given the quote, since “Max” leaves room for the fee. */
export type RequestFor = (quote: Quote | undefined) => Promise<OperationRequest> | OperationRequest

/** Plans a request at the route's current price. A commit has no route. Nothing is stored or sent. */
export function useReview(session: Session, request: RequestFor, route: Route | undefined, token: Address) {
  const { address: submitter } = useAccount()
  return usePricedPlan(route, token, [submitter], async (quote): Promise<Review & { networkFee?: bigint }> => {
    const review = await planTransfer(session, await request(quote), { quoteFor: () => quote, submitter })
    return quote || review.status.isDone ? review : { ...review, networkFee: await networkFeeOf(session, review) }
  })
}
