// What every command that moves money shares: its amount, its review, and its receipt.
import { type ChainLink, PRIVACY_RATINGS } from '../sdk/client/internal/cli.ts'
import { parseAmount } from '../sdk/client/shared-exports.ts'
import type { Idempotent, KnownToken, Plan, Receipt, Sending, Transfer } from '../sdk/client/types.ts'
import type { Flags } from './command.ts'
import { maxFeeIn, type Opened, openWallet, senderOf } from './open.ts'
import { policyText, subjectText } from './subjects.ts'
import { amountText, coinText, type Facts, factsText, PROGRESS, print, resumable, review, tell } from './terminal.ts'

const TITLES: Record<Transfer['kind'], string> = {
  commit: 'Commit',
  reveal: 'Reveal',
  pay: 'Pay',
  gift: 'Gift',
  claim: 'Claim',
}

function titleOf({ kind, ticket, pass, merge }: Transfer): string {
  if (merge) return 'Merge'
  if (ticket) return kind === 'commit' ? 'Issue' : 'Use'
  return pass ? 'Grant' : TITLES[kind]
}

/** What a review shows of any plan, around the command's own `facts`. */
export function planFacts(plan: Omit<Plan, 'send'>, facts: Facts = {}): Facts {
  const { delivered, token, to, reference, policy, fee, relayer, steps, merges, dust } = plan
  return {
    [titleOf(plan)]: subjectText(plan),
    'Already arrived': delivered > 0n ? amountText(delivered, token) : undefined,
    To: to,
    Reference: reference,
    Policy: policy && policyText(policy),
    ...facts,
    Relayer: relayer,
    Fee: relayer && amountText(fee, token),
    Transactions:
      merges && !plan.merge ? `${steps}: ${merges} to merge your notes in private, then one to send` : steps,
    Dust:
      dust &&
      `${amountText(dust.amount, token)} stays, in ${dust.notes === 1 ? 'a note that is' : `${dust.notes} notes that are`} not worth the fee`,
    Public: plan.becomesPublic,
    Privacy: plan.privacy && PRIVACY_RATINGS[plan.privacy.rating],
  }
}

/** Reviews a plan and sends it. Undefined after a dry run. */
export async function carryOut(flags: Flags, plan: Plan, facts: Facts): Promise<Receipt | undefined> {
  const { steps, resumed } = plan
  const begun = `This was begun earlier, and ${steps > 0 ? 'goes on from where it stopped' : 'has gone through. Nothing more is sent'}.`
  const shown = planFacts(plan, facts)
  if (!(await review(flags, plan, shown, [...(resumed ? [begun] : []), ...plan.warnings]))) return undefined
  return resumable(
    () => plan.send(PROGRESS),
    () => 'Run the same command again to send only what is missing, or see `ghostlight unfinished`.',
  )
}

export const receiptText = (receipt: Receipt, more: Facts = {}) =>
  factsText({
    Done: `${titleOf(receipt)} ${subjectText(receipt)}`,
    Reference: receipt.reference,
    'Landed in': receipt.transactions.join(' '),
    Link: receipt.link,
    ...Object.fromEntries((receipt.links ?? []).map((link, at) => [`Link ${at + 1}`, link])),
    ...more,
  })

export function tellIfRelative(link: string) {
  if (!URL.canParse(link)) tell('Put the app’s URL in front of it, or give --site next time.')
}

export async function finish(flags: Flags, plan: Plan, facts: Facts) {
  const receipt = await carryOut(flags, plan, facts)
  if (!receipt) return
  print(flags, receipt, receiptText(receipt))
  const link = receipt.link ?? receipt.links?.[0]
  if (!link) return
  const what = receipt.links ? 'a link can take what it holds' : 'this link can take the money'
  tell(`Anyone who sees ${what}${receipt.policy ? ' once it opens' : ''}, so send it privately.`)
  tellIfRelative(link)
}

/** Plans a spend with the sender, the fee limit, the gas drop and the key that the flags give, then reviews and sends it. */
export async function finishSpend(
  flags: Flags,
  link: ChainLink,
  token: KnownToken,
  planner: (sending: Sending & Idempotent & { gasDrop: bigint }) => Promise<Plan>,
) {
  const sender = await senderOf(flags, link)
  const gasDrop = parseAmount(flags.gasDrop ?? '0', link.chain.nativeCurrency.decimals, { allowZero: true })
  const plan = await planner({ ...sender, gasDrop, maxFee: maxFeeIn(flags, token), idempotencyKey: flags.key })
  await finish(flags, plan, {
    Wallet: sender.wallet?.account?.address,
    'Gas drop': plan.gasDrop > 0n ? coinText(plan.gasDrop, link.chain) : undefined,
  })
}

export async function commitRequestOf(
  flags: Flags,
  { ghostlight, context }: Opened,
  typedAmount: string,
  name: string,
) {
  const token = await ghostlight.token(name, PROGRESS)
  const amount = spendAmountOf(typedAmount, token)
  return {
    token: token.address,
    amount,
    idempotencyKey: flags.key,
    wallet: await openWallet(flags, context.connection),
  }
}

export async function paymentOf({ ghostlight }: Pick<Opened, 'ghostlight'>, amount: string, name: string) {
  const known = await ghostlight.token(name, PROGRESS)
  return { known, token: known.address, amount: parseAmount(amount, known.decimals) }
}

const isMax = (typed: string) => typed.trim().toLowerCase() === 'max'

export const spendAmountOf = (typed: string, { decimals }: KnownToken) =>
  isMax(typed) ? ('max' as const) : parseAmount(typed, decimals)
