// Reveals one note that is under a policy. What is left of it stays under that policy.
import type { Address } from 'viem'
import { GhostError } from '../../../protocol/error.ts'
import type { AccountView } from '../../account/view.ts'
import { chainTime } from '../../chain/time.ts'
import { decodeRule } from '../../contracts/policies/rules.ts'
import { DAY } from '../../core/time.ts'
import { chosenNote, freeNote } from '../chosen-note.ts'
import { chargesOf } from '../fees.ts'
import type { OperationOf, SpendStep } from '../operation.ts'
import { checkRecipient, resolveRecipient } from '../recipients.ts'
import { checkRule } from '../rule-check.ts'
import type { Session } from '../session.ts'
import { proveStep, spendCall } from '../spend.ts'
import { spendStatus } from '../status.ts'
import { planFromNote } from '../steps.ts'
import { amountFields, type Kind, PRIVATE_BALANCE, type SpendAmount } from './kind.ts'

/** How long approvals can be gathered and used. */
const APPROVAL_DAYS = 30
const extraGas = 150_000n

export const APPROVAL_NEEDS_WALLET =
  'An approval fixes the fee and the deadline, and a relayer holds neither for long, so a wallet sends this.'

export interface Request {
  leaf: bigint
  amount: SpendAmount
  to: string
  /** Under a dead man's switch: with the owner's approval, instead of waiting for the switch to open. */
  asOwner?: boolean
}

/** Anyone can put a contract on the lists by wrapping it, and that must not shut a rule's only way out. */
async function checkAllowedRecipient(
  session: Session,
  view: AccountView,
  { to, token, policy }: OperationOf<'release'>,
) {
  const rule = decodeRule(session.connection.network.deployment, policy)
  const check = (address: string) => checkRecipient(session, address, token, view)
  return check(to).catch(async (error) => {
    if (error.code !== 'INVALID_ADDRESS' || rule.kind !== 'destinations') throw error
    const others = await Promise.allSettled(rule.allowed.map(check))
    return others.some(({ status }) => status === 'fulfilled') ? Promise.reject(error) : (to as Address)
  })
}

export const release: Kind<Request, OperationOf<'release'>> = {
  extraGas,

  async resolve(session, view, { leaf, amount, to, asOwner }, base) {
    const { token, policy, nullifier } = chosenNote(view, leaf)
    if (!policy) throw new GhostError('INVALID_INPUT', 'This money is under no rule. Reveal it from the balance.')
    const { client, network } = session.connection
    const rule = decodeRule(network.deployment, policy)
    const needsApproval = rule.kind === 'witnesses' || (rule.kind === 'switch' && asOwner)
    const deadline = BigInt((Math.ceil((await chainTime(client)) / DAY) + APPROVAL_DAYS) * DAY)
    return {
      kind: 'release',
      ...base,
      ...amountFields(amount),
      ...{ token, leaf, policy },
      to: await resolveRecipient(session, to, token),
      ...(needsApproval && { approval: { deadline, nullifier } }),
      steps: [],
    }
  },

  async plan(input) {
    const { session, view, operation, status, quote } = input
    if (operation.approval && quote) throw new GhostError('POLICY_REFUSED', APPROVAL_NEEDS_WALLET)
    const note = await freeNote(session, view, operation)
    const to = await checkAllowedRecipient(session, view, operation)
    const { fee } = chargesOf(quote, true)
    const amount = operation.isMax ? note.value - fee : operation.amount
    const delivers = amount - status.delivered
    if (delivers <= 0n || delivers + fee > note.value) {
      const what = fee > 0n ? 'This and the relayer’s fee are' : 'This is'
      throw new GhostError('INSUFFICIENT_BALANCE', `${what} more than is held under this rule.`)
    }
    const planning = { ...input, operation: { ...operation, amount }, payout: { recipient: () => to } }
    const planned = await planFromNote(planning, note, delivers)
    if (!planned.approval) await checkRule(session, planned, planned.steps.at(-1) as SpendStep, note)
    return planned
  },

  // The recipient is not asked whether it is a token: the rule may leave this money no other way out.
  async build(session, operation, step, options) {
    const { submission } = await proveStep(session, operation, step, {
      ...options,
      check: (note) => checkRule(session, operation, step, note),
      deadline: async () => operation.approval?.deadline ?? options.deadline(),
    })
    return spendCall(session, step, submission, options, { extraGas })
  },

  status: spendStatus,

  describe: ({ approval }) => ({
    category: 'reveal',
    name: 'Reveal',
    source: PRIVATE_BALANCE,
    becomesPublic:
      'The recipient, the token, the amount, who sends it and the whole rule. It hides only among money under the very same rule.',
    walletOnly: approval && APPROVAL_NEEDS_WALLET,
  }),
}
