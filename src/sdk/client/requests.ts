import { encodePrivateAddress } from '../../protocol/address.ts'
import { GhostError } from '../../protocol/error.ts'
import { type PaymentRequest, paymentLink } from '../actions/links.ts'
import { listRequests, removeRequest, requestStatus, saveRequest } from '../actions/payment-requests.ts'
import { listTokens } from '../actions/token-list.ts'
import { parseReference } from '../operations/kinds/pay.ts'
import type { Session } from '../operations/session.ts'
import { type Context, checkedAmount, runCancellable, withSyncedView } from './context.ts'
import type { PrivateAccount } from './types.ts'

export function accountRequests(
  context: Context,
  session: Session,
): Pick<PrivateAccount, 'requestPayment' | 'requests'> {
  const linkFor = (request: Omit<PaymentRequest, 'to'>) =>
    paymentLink(context.site, context.connection.network, { ...request, to: encodePrivateAddress(session.keys) })
  return {
    requestPayment: (asked = {}, options) =>
      runCancellable(context, options, async () => {
        const amount = asked.amount === undefined ? undefined : checkedAmount(asked.amount)
        const reference = parseReference(asked.reference)
        if (amount === 0n) throw new GhostError('INVALID_AMOUNT', 'The amount must be more than zero.')
        if (asked.token === undefined) {
          if (!amount && !reference) return linkFor({})
          throw new GhostError(
            'INVALID_INPUT',
            `A request ${amount ? 'for an amount' : 'with a reference'} needs its token.`,
          )
        }
        const token = (await listTokens(context, options)).find(asked.token).address
        if (reference) await saveRequest(session, { reference, token, amount })
        return linkFor({ token, amount, reference })
      }),

    requests: {
      list: (options) =>
        withSyncedView(session, options, async (view, tokens) =>
          (await listRequests(session)).map((request) => ({
            ...request,
            ...requestStatus(request, view),
            token: tokens.at(request.token),
            link: linkFor(request),
          })),
        ),
      remove: (request, options) =>
        runCancellable(context, options, async () => {
          const token = (await listTokens(context, options)).find(request?.token).address
          await removeRequest(session, { reference: parseReference(request.reference) ?? '', token })
        }),
    },
  }
}
