// What items, tickets and passes share: making their notes, listing them, and spending one.

import { encodePrivateAddress } from '../../protocol/address.ts'
import { GhostError } from '../../protocol/error.ts'
import { type Label, labelTagOf } from '../../protocol/label.ts'
import type { IssuedNote } from '../account/issued-notes.ts'
import type { OwnedNote } from '../account/notes.ts'
import type { PoolView } from '../account/view.ts'
import { giftLink } from '../actions/links.ts'
import type { Review } from '../actions/transfers.ts'
import type { Deployment } from '../config/deployment.ts'
import { itemOf } from '../contracts/items.ts'
import { keyReused } from '../core/idempotency-key.ts'
import { MAX_TITLE_LENGTH, parseName } from '../core/text.ts'
import { LINK, SELF } from '../operations/notes.ts'
import { type Session, signerOf, syncAccount } from '../operations/session.ts'
import { type Context, checkedWallet, openVault, runCancellable } from './context.ts'
import { findNote, noteId, unitOf } from './subjects.ts'
import { reviewOperation } from './transfers.ts'
import type { CallOptions, Holder, IssueRequest, LinkRevealRequest, Plan, RedeemRequest } from './types.ts'

const SMALL_ANONYMITY_SET = 10

export const checkedTitle = (name: string) => parseName(String(name ?? ''), 'name', MAX_TITLE_LENGTH)

export const classOf = ({ classes }: PoolView, label: Label) => {
  const wanted = labelTagOf(label)
  return classes.find(({ tag }) => tag === wanted)
}

/** Says so if a note with this label hides poorly. `count` includes the note itself. */
export function anonymityWarnings(deployment: Deployment, label: Label, count: number): string[] {
  const item = itemOf(deployment, label)
  if (item?.standard === 721)
    return [
      'A unique item identifies its note: anyone can match its reveal to its commit. Only who holds it in between is hidden.',
    ]
  if (count >= SMALL_ANONYMITY_SET) return []
  const others = item ? 'commits of the same item and amount' : 'of this name'
  return [
    count <= 1
      ? `There are no other ${item ? others : `notes ${others}`} yet, so this one can be recognised.`
      : `It hides among only ${count} ${others}.`,
  ]
}

/** A key that was used for other holders would otherwise report these as served. */
function checkSameHolders({ keys }: Session, { operation, status, view }: Review) {
  if (operation.kind !== 'issue') return
  const own = encodePrivateAddress(keys)
  for (const [at, holder] of operation.holders.entries()) {
    const delivery = status.deliveries.find(({ mark }) => mark === operation.steps[at]?.mark)
    if (!delivery) continue
    const served = delivery.to ?? (view.notes.some(({ leaf }) => leaf === delivery.leaf) ? own : LINK)
    if (served !== (holder === SELF ? own : holder)) throw keyReused('was used for other holders')
  }
}

/** Plans a note with `label` for each holder. `session` is on the applications' or the passes' vault. */
export async function planIssue(
  context: Context,
  session: Session,
  { label, holders, wallet, idempotencyKey }: Omit<IssueRequest, 'name'> & { label: Label },
  options?: CallOptions,
): Promise<Plan> {
  if (!Array.isArray(holders))
    throw new GhostError('INVALID_INPUT', 'Give the holders as a list. Each is “self”, “link” or a private address.')
  const payer = checkedWallet(wallet).account.address
  const request = {
    kind: 'issue',
    label,
    holders: holders.map((one: Holder) => String(one)),
    payer,
    idempotencyKey,
  } as const
  const token = unitOf(session.connection.network.deployment, label)
  const { plan, review } = await reviewOperation(context, { session, request, token, wallet }, options)
  checkSameHolders(session, review)
  // The usual warnings are about amounts of money.
  return { ...plan, warnings: [] }
}

/** Plans the reveal of an item, or the use of a ticket. */
export async function planRedeem(
  context: Context,
  { session, note }: { session: Session; note: OwnedNote },
  asked: LinkRevealRequest,
  options?: CallOptions,
): Promise<Plan> {
  const { deployment } = session.connection.network
  const label = note.label as Label
  const request = {
    kind: 'redeem',
    leaf: note.leaf,
    to: String(asked.to ?? ''),
    idempotencyKey: asked.idempotencyKey,
  } as const
  const redeem = { ...asked, session, request, token: unitOf(deployment, label), wallet: checkedWallet(asked.wallet) }
  const { plan, review } = await reviewOperation(context, redeem, options)
  if (!review.privacy) return plan
  const warnings = anonymityWarnings(deployment, label, classOf(review.view, label)?.notes ?? 1)
  if (review.privacy.warnings.includes('submitter-committed'))
    warnings.push('The wallet that sends this has made commits, which links them. Use one with no tie to you.')
  return { ...plan, warnings }
}

/** The calls for one application's notes. `read` gives a note's public form, or undefined for another application's. */
export function applicationNotes<T>(
  context: Context,
  owner: Session,
  what: string,
  read: (note: OwnedNote | IssuedNote, view: PoolView) => T | undefined,
) {
  const synced = async (options?: CallOptions) => {
    const session = openVault(context, owner, 'applications')
    return { session, view: await syncAccount(session, options) }
  }

  return {
    list: (options?: CallOptions) =>
      runCancellable(context, options, async () => {
        const { view } = await synced(options)
        return view.notes.flatMap((note) => {
          const subject = !note.spend && read(note, view)
          const anonymitySet = view.classes.find(({ tag }) => tag === note.tag)?.notes ?? 1
          return subject ? [{ id: noteId(note), ...subject, anonymitySet }] : []
        })
      }),

    links: (options?: CallOptions) =>
      runCancellable(context, options, async () => {
        signerOf(owner)
        const { session, view } = await synced(options)
        return view.issuedNotes.flatMap((note) => {
          const [subject, { link }] = [read(note, view), note]
          if (!subject || !link?.left) return []
          return [{ ...subject, link: giftLink(context.site, session.connection.network, link.entropy) }]
        })
      }),

    planRedeem: (asked: RedeemRequest, options?: CallOptions) =>
      runCancellable(context, options, async () => {
        const { session, view } = await synced(options)
        const note = findNote(
          view.notes.filter((one) => read(one, view)),
          asked.note,
          what,
        )
        return planRedeem(context, { session, note }, asked, options)
      }),
  }
}
