import type { Address } from 'viem'
import { GhostError } from '../../protocol/error.ts'
import type { Policy as EncodedPolicy } from '../../protocol/tag.ts'
import type { OwnedNote } from '../account/notes.ts'
import { type AccountView, ruledNotes } from '../account/view.ts'
import { listTokens, type TokenList } from '../actions/token-list.ts'
import { chainTime } from '../chain/time.ts'
import { checkPolicyCode, listedPolicies, parsePolicyParams, tryPolicy } from '../contracts/policies/custom.ts'
import { opensAt } from '../contracts/policies/judge.ts'
import { decodeRule, encodeRule, type Rule } from '../contracts/policies/rules.ts'
import { ruleWarnings } from '../contracts/policies/warnings.ts'
import { parseAddress } from '../core/address.ts'
import { displayable } from '../core/text.ts'
import type { Session } from '../operations/session.ts'
import { type Context, runCancellable, type SendInTurn, withSyncedView } from './context.ts'
import { planRelease } from './release.ts'
import { findNote, noteId } from './subjects.ts'
import { commitRequest, publicPlan } from './transfers.ts'
import type {
  AccountPolicies,
  CallOptions,
  KnownToken,
  NewPolicy,
  Plan,
  Policies,
  PolicyNote,
  WithWallet,
} from './types.ts'

const MAX_PARAM_TYPES_LENGTH = 256

const invalid = (message: string) => new GhostError('INVALID_POLICY', message)

/** A date or a text would otherwise be encoded as something that the caller never meant. */
export function checkedCount(value: number, name: string): number {
  if (Number.isSafeInteger(value) && value >= 0) return value
  throw invalid(`\`${name}\` must be a whole number. Times are Unix seconds, and periods are seconds.`)
}

function checkedAddresses(list: readonly string[], name: string): Address[] {
  if (!Array.isArray(list)) throw invalid(`\`${name}\` must be a list of addresses.`)
  return list.map((address) => parseAddress(String(address)))
}

const customPolicy = ({ policyId, policyParams = '0x' }: { policyId: string; policyParams?: string }) => ({
  policyId: parseAddress(String(policyId ?? '')),
  policyParams: parsePolicyParams(String(policyParams)),
})

function ruleFrom(policy: NewPolicy): Rule {
  switch (policy?.kind) {
    case 'timelock':
      return {
        kind: policy.kind,
        notBefore: checkedCount(policy.notBefore ?? 0, 'notBefore'),
        notAfter: checkedCount(policy.notAfter ?? 0, 'notAfter'),
      }
    case 'destinations':
      return { kind: policy.kind, allowed: [...new Set(checkedAddresses(policy.allowed, 'allowed'))] }
    case 'witnesses':
      return {
        kind: policy.kind,
        threshold: checkedCount(policy.threshold, 'threshold'),
        witnesses: checkedAddresses(policy.witnesses, 'witnesses'),
      }
    case 'custom':
      return { kind: policy.kind, ...customPolicy(policy) }
    default:
      throw invalid('A policy’s kind is timelock, destinations, witnesses or custom. For a switch, commit for an heir.')
  }
}

interface PolicyCommit extends WithWallet {
  session: Session
  token: KnownToken
  request: Awaited<ReturnType<typeof commitRequest>>['request'] & { policy: EncodedPolicy; forHeir?: boolean }
}

/** Plans a commit under a policy, with the warnings that the policy calls for. */
export async function planPolicyCommit(context: Context, asked: PolicyCommit, options?: CallOptions): Promise<Plan> {
  const { connection } = context
  const plan = await publicPlan(context, asked, options)
  if (plan.steps === 0) return plan
  const rule = decodeRule(connection.network.deployment, asked.request.policy)
  if (rule.kind === 'custom') await checkPolicyCode(connection, rule.policyId)
  return { ...plan, warnings: [...ruleWarnings(rule, await chainTime(connection.client)), ...plan.warnings] }
}

export const findPolicyNote = ({ notes }: AccountView, id: string) =>
  findNote(
    notes.filter(({ policy }) => policy),
    id,
    'note under a policy',
  )

/** Whether the note is the account's own commit, or what is left of one. */
function isOwn(view: AccountView, note: OwnedNote): boolean {
  const parent = view.notes.find(({ leaf }) => leaf === note.parents[0])
  return parent
    ? isOwn(view, parent)
    : view.deliveries.some(({ kind, leaf }) => kind === 'commit' && leaf === note.leaf)
}

export function accountPolicies(context: Context, session: Session, sendInTurn: SendInTurn): AccountPolicies {
  const { client, network } = context.connection

  async function describer(view: AccountView, tokens: TokenList) {
    const now = await chainTime(client)
    return (note: OwnedNote): PolicyNote => {
      const policy = decodeRule(network.deployment, note.policy as EncodedPolicy)
      const { notBefore = 0, notAfter = 0 } = policy.kind === 'timelock' ? policy : {}
      const opening = policy.kind === 'switch' ? opensAt(policy, view.checkIns[policy.owner]) : notBefore
      const isExpired = notAfter > 0 && now > notAfter
      return {
        ...{ id: noteId(note), token: tokens.at(note.token), amount: note.value, policy },
        status: note.spend ? 'revealed' : isExpired ? 'expired' : now < opening ? 'locked' : 'held',
        ...(opening > 0 && { opensAt: opening }),
        received: !isOwn(view, note),
      }
    }
  }

  const planCommit: AccountPolicies['planCommit'] = (asked, options) =>
    withSyncedView(session, options, async (view, tokens) => {
      const policy = encodeRule(network.deployment, ruleFrom(asked.policy))
      const { token, request } = await commitRequest(context, asked, tokens, view)
      return planPolicyCommit(
        context,
        { session, token, wallet: asked.wallet, request: { ...request, policy } },
        options,
      )
    })

  const planReveal: AccountPolicies['planReveal'] = (asked, options) =>
    withSyncedView(session, options, (view) =>
      planRelease(context, { session, view, note: findPolicyNote(view, asked.note) }, asked, options),
    )

  return {
    planCommit,
    commit: (request, options) => sendInTurn(() => planCommit(request, options), options),
    list: (options) =>
      withSyncedView(session, options, async (view, tokens) => ruledNotes(view).map(await describer(view, tokens))),
    get: (id, options) =>
      withSyncedView(session, options, async (view, tokens) =>
        (await describer(view, tokens))(findPolicyNote(view, id)),
      ),
    planReveal,
    reveal: (request, options) => sendInTurn(() => planReveal(request, options), options),
  }
}

export const policies = (context: Context): Policies => ({
  listed: (options) =>
    runCancellable(context, options, async () =>
      (await listedPolicies(context.connection)).map(({ policy, name, paramTypes }) => ({
        address: policy,
        name,
        paramTypes: displayable(paramTypes, MAX_PARAM_TYPES_LENGTH),
      })),
    ),
  test: (request, options) =>
    runCancellable(context, options, async () => {
      const token = (await listTokens(context, options)).find(request.token)
      return tryPolicy(context.connection, customPolicy(request), token.address)
    }),
})
