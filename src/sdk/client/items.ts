import { GhostError } from '../../protocol/error.ts'
import { findItem, itemLabel, itemOf, parseItemId, standardOf } from '../contracts/items.ts'
import { parseAddress } from '../core/address.ts'
import { SELF } from '../operations/notes.ts'
import type { Session } from '../operations/session.ts'
import { anonymityWarnings, applicationNotes, classOf, planIssue } from './application-notes.ts'
import { type Context, checkedAmount, checkedWallet, openVault, runCancellable, type SendInTurn } from './context.ts'
import { publicItem } from './subjects.ts'
import type { AccountItems } from './types.ts'

export function accountItems(context: Context, owner: Session, sendInTurn: SendInTurn): AccountItems {
  const { connection } = context
  const { deployment } = connection.network
  const { list, links, planRedeem } = applicationNotes(context, owner, 'item', ({ label }) => {
    const item = itemOf(deployment, label)
    return item && publicItem(item)
  })

  const planCommit: AccountItems['planCommit'] = (asked, options) =>
    runCancellable(context, options, async () => {
      const { address } = checkedWallet(asked.wallet).account
      if (typeof asked.tokenId !== 'bigint') throw new GhostError('INVALID_INPUT', 'An item’s `tokenId` is a bigint.')
      const wanted = {
        collection: parseAddress(String(asked.collection ?? '')),
        id: parseItemId(String(asked.tokenId)),
        amount: checkedAmount(asked.amount ?? 1n),
      }
      if (wanted.amount === 0n) throw new GhostError('INVALID_AMOUNT', 'The amount must be more than zero.')
      const session = openVault(context, owner, 'applications')
      const label = itemLabel(deployment, { ...wanted, standard: await standardOf(connection, wanted.collection) })
      const plan = await planIssue(context, session, { ...asked, label, holders: [asked.holder ?? SELF] }, options)
      // After a commit that has landed, the wallet no longer holds the item.
      if (plan.steps === 0) return plan
      await findItem(connection, address, wanted)
      const others = classOf(await session.scanner.pool(options), label)?.notes ?? 0
      return { ...plan, warnings: anonymityWarnings(deployment, label, others + 1) }
    })

  return {
    planCommit,
    commit: (request, options) => sendInTurn(() => planCommit(request, options), options),
    list,
    links,
    planReveal: planRedeem,
    reveal: (request, options) => sendInTurn(() => planRedeem(request, options), options),
  }
}
