import { GhostError } from '../../protocol/error.ts'
import { requestMark } from '../../protocol/marks.ts'
import type { Policy } from '../../protocol/tag.ts'
import type { IssuedNote } from '../account/issued-notes.ts'
import type { AccountView } from '../account/view.ts'
import { checkIn } from '../actions/approvals.ts'
import { giftLink } from '../actions/links.ts'
import { reminderCalendar } from '../actions/reminder.ts'
import type { TokenList } from '../actions/token-list.ts'
import { chainTime } from '../chain/time.ts'
import { opensAt } from '../contracts/policies/judge.ts'
import { decodeRule, encodeRule, type Rule } from '../contracts/policies/rules.ts'
import { parseIdempotencyKey } from '../core/idempotency-key.ts'
import { canStillLand, findRepeated } from '../operations/matching.ts'
import { openLink, type Session, signerOf, syncAccount } from '../operations/session.ts'
import { type Context, checkedWallet, type SendInTurn, withSyncedView, withWallet } from './context.ts'
import { checkedCount, planPolicyCommit } from './policies.ts'
import { inheritedNote, planRelease, shutBy } from './release.ts'
import { findNote, noteId } from './subjects.ts'
import { commitRequest } from './transfers.ts'
import type { AccountHeirs, Heirs, Inheritance } from './types.ts'

type HeirNote = IssuedNote & Required<Pick<IssuedNote, 'link' | 'policy'>>
type Commit = Awaited<ReturnType<typeof commitRequest>>['request']

/** The account's commits for heirs, emptied ones included. */
export const heirNotes = ({ issuedNotes }: AccountView) =>
  issuedNotes.filter((note): note is HeirNote => !!note.link && !!note.policy)

/**
 * A switch's policy holds the time of its commit. A repeated request takes the first attempt's time, since with a new one
 * it would be another transfer, and commit again.
 */
async function switchFor(session: Session, view: AccountView, request: Commit, period: number): Promise<Policy> {
  const { network, client } = session.connection
  const { deployment } = network
  const { token, amount, payer, idempotencyKey } = request
  const startingAt = (start: number) => encodeRule(deployment, { kind: 'switch', owner: payer, start, period })
  function startingAs({ policy }: { policy?: Policy }) {
    const rule = policy && decodeRule(deployment, policy)
    return rule?.kind === 'switch' ? startingAt(rule.start) : undefined
  }
  const stored = (await session.journal.list()).flatMap((one) => (one.kind === 'commit' && one.forHeir ? one : []))
  const mark =
    idempotencyKey === undefined ? undefined : requestMark(session.keys.viewKey, parseIdempotencyKey(idempotencyKey))
  const earlier = mark
    ? [...heirNotes(view), ...stored.filter((one) => canStillLand(one, view))].find((one) => one.mark === mark)
    : stored.find((one) =>
        findRepeated([one], { ...one, token, amount, payer, policy: startingAs(one) }, view, deployment),
      )
  return (earlier && startingAs(earlier)) ?? startingAt(Math.ceil((await chainTime(client)) / 60) * 60)
}

export function accountHeirs(context: Context, session: Session, sendInTurn: SendInTurn): AccountHeirs {
  const { network } = context.connection

  function notesIn(view: AccountView) {
    signerOf(session)
    return heirNotes(view).filter(({ policy }) => decodeRule(network.deployment, policy).kind === 'switch')
  }

  function describe(note: HeirNote, { checkIns }: AccountView, tokens: TokenList): Inheritance {
    const rule = decodeRule(network.deployment, note.policy) as Extract<Rule, { kind: 'switch' }>
    return {
      ...{ id: noteId(note), token: tokens.at(note.token), amount: note.link.left },
      link: giftLink(context.site, network, note.link.entropy),
      ...{ owner: rule.owner, period: rule.period, opensAt: opensAt(rule, checkIns[rule.owner]) },
    }
  }

  const get: AccountHeirs['get'] = (id, options) =>
    withSyncedView(session, options, (view, tokens) =>
      describe(findNote(notesIn(view), id, 'money for an heir'), view, tokens),
    )

  const planCommit: AccountHeirs['planCommit'] = (asked, options) =>
    withSyncedView(session, options, async (view, tokens) => {
      const { token, request } = await commitRequest(context, asked, tokens, view)
      const policy = await switchFor(session, view, request, checkedCount(asked.period, 'period'))
      const commit = { session, token, wallet: asked.wallet, request: { ...request, policy, forHeir: true } }
      return planPolicyCommit(context, commit, options)
    })

  const planTakeBack: AccountHeirs['planTakeBack'] = (asked, options) =>
    withSyncedView(session, options, async (ownView) => {
      const wallet = checkedWallet(asked.wallet)
      const { amount = 'max', to = wallet.account.address, idempotencyKey } = asked
      const request = { amount, to, idempotencyKey, wallet } as const
      const link = await openLink(context, findNote(notesIn(ownView), asked.id, 'money for an heir').link.entropy)
      const view = await syncAccount(link, options)
      const note = await inheritedNote(link, view, request)
      const owner = await shutBy(link, view, note)
      if (owner && owner !== wallet.account.address)
        throw new GhostError('WRONG_WALLET', `Only ${owner} can take this back. Switch your wallet to it.`, {
          retryable: true,
        })
      return planRelease(context, { session: link, view, note }, request, options)
    })

  return {
    planCommit,
    commit: (request, options) => sendInTurn(() => planCommit(request, options), options),
    list: (options) =>
      withSyncedView(session, options, (view, tokens) =>
        notesIn(view).flatMap((note) => (note.link.left > 0n ? describe(note, view, tokens) : [])),
      ),
    get,
    async reminder(id, options) {
      const inheritance = await get(id, options)
      return reminderCalendar(inheritance.opensAt, inheritance.period)
    },
    planTakeBack,
    takeBack: (request, options) => sendInTurn(() => planTakeBack(request, options), options),
  }
}

export const heirs = (context: Context): Heirs => ({
  checkIn: (request, options) =>
    withWallet(context, request, options, (wallet, reporting) =>
      checkIn(context, wallet, wallet.account.address, reporting),
    ),
})
