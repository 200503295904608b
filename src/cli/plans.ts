// What every command that moves money shares: its amount, its review, and its receipt.
import type { KnownToken, Plan, Receipt, Transfer } from '../sdk/client/types.ts'
import { parseAmount } from '../sdk/core/amount.ts'
import type { Flags } from './command.ts'
import type { Opened } from './open.ts'
import { amountText, type Facts, factsText, PROGRESS, print, resumable, review, tell } from './terminal.ts'

const TITLES: Record<Transfer['kind'], string> = {
  commit: 'Commit',
  reveal: 'Reveal',
  pay: 'Pay',
  gift: 'Gift',
  claim: 'Claim',
}

/** Reviews a plan and sends it. Undefined after a dry run. */
export async function carryOut(flags: Flags, plan: Plan, facts: Facts): Promise<Receipt | undefined> {
  const { kind, amount, delivered, token, to, reference, fee, relayer, steps, resumed } = plan
  const begun = `This was begun earlier, and ${steps > 0 ? 'goes on from where it stopped' : 'has gone through. Nothing more is sent'}.`
  const shown = {
    [TITLES[kind]]: amountText(amount, token),
    'Already arrived': delivered > 0n ? amountText(delivered, token) : undefined,
    To: to,
    Reference: reference,
    ...facts,
    Relayer: relayer,
    Fee: relayer && amountText(fee, token),
    Transactions: steps,
    Public: plan.becomesPublic,
  }
  if (!(await review(flags, plan, shown, [...(resumed ? [begun] : []), ...plan.warnings]))) return undefined
  return resumable(
    () => plan.send(PROGRESS),
    () => 'Run the same command again to send only what is missing, or see `ghostlight unfinished`.',
  )
}

export const receiptText = ({ kind, amount, token, transactions, reference, link }: Receipt, more: Facts = {}) =>
  factsText({
    Done: `${TITLES[kind]} ${amountText(amount, token)}`,
    Reference: reference,
    'Landed in': transactions.join(' '),
    Link: link,
    ...more,
  })

export async function finish(flags: Flags, plan: Plan, facts: Facts) {
  const receipt = await carryOut(flags, plan, facts)
  if (receipt) print(flags, receipt, receiptText(receipt))
  if (receipt?.link) tell('Anyone who sees this link can take the money, so send it privately.')
  if (receipt?.link && !URL.canParse(receipt.link)) tell('Put the app’s URL in front of it, or give --site next time.')
}

export async function paymentOf({ ghostlight }: Pick<Opened, 'ghostlight'>, amount: string, name: string) {
  const known = await ghostlight.token(name, PROGRESS)
  return { known, token: known.address, amount: parseAmount(amount, known.decimals) }
}

export const isMax = (typed: string) => typed.trim().toLowerCase() === 'max'

export const spendAmountOf = (typed: string, { decimals }: KnownToken) =>
  isMax(typed) ? ('max' as const) : parseAmount(typed, decimals)
