import { transactionsOf } from '../account/merges.ts'
import { giftLink } from '../actions/links.ts'
import type { Session } from '../operations/session.ts'
import { type Context, withSyncedView } from './context.ts'
import type { CallOptions, HistoryItem } from './types.ts'

export const readHistory = (context: Context, session: Session, options?: CallOptions): Promise<HistoryItem[]> =>
  withSyncedView(session, options, ({ activity, settledBlock }, tokens) =>
    activity.map((item) => {
      const { id, kind, token, amount, fee, counterparty, block, time, transaction, reference, gift } = item
      return {
        ...{ id, kind, token: tokens.at(token), amount, fee, counterparty, block, time, transaction },
        transactions: transactionsOf(item),
        ...(block > settledBlock && { confirming: true }),
        ...(item.merged && { merge: { notes: item.merged } }),
        ...(reference && { reference }),
        ...(gift && {
          gift: { status: gift.status, link: giftLink(context.site, session.connection.network, gift.entropy) },
        }),
      }
    }),
  )
