import { t } from '@lingui/core/macro'
import { GhostError, parseAmount } from '../../../sdk/client/internal/basics.ts'
import {
  availableOf,
  chargesOf,
  checkSpendable,
  type Forwarding,
  type Quote,
  type SpendTarget,
} from '../../../sdk/client/internal/transfers.ts'
import { defaultRoute, type Route, useQuote, withForwarding } from '../../flow/route.ts'
import { check } from '../../lib/action.ts'
import type { AccountState } from '../../shared/account/view.tsx'
import type { AppToken } from '../../shared/tokens/tokens.tsx'
import { AmountInput } from '../../ui/amount-input.tsx'
import { amountInputText, parseTypedAmount } from '../../ui/amounts.ts'
import { amountText } from '../../ui/values.tsx'
import { dustText } from './dust.ts'

interface Typed {
  token: string
  amount: string
  isMax: boolean
  route?: Route
}

/** What was typed as a spend's amount. `target` is undefined until the rest of the form is valid. */
export function useSpendAmount(
  account: AccountState,
  token: AppToken,
  typed: Typed,
  target: SpendTarget | undefined,
  { isSingle, forwarding }: { isSingle?: boolean; forwarding?: Forwarding },
) {
  const shape = { isSingle, isForwarded: !!forwarding }
  // The default token is one that the account holds, so the relayer is asked only once the user has begun.
  const route = withForwarding(typed.route ?? defaultRoute(), forwarding)
  const { quote: formQuote } = useQuote(typed.token ? route : undefined, token.address)
  const most = (quote?: Quote) => availableOf(account, token.address, quote, shape).amount
  /** What is to arrive, once the fee is known. */
  function at(quote?: Quote): bigint {
    // Max wrote its own text, in which a point is always a decimal point.
    const asked = (typed.isMax ? parseAmount : parseTypedAmount)(typed.amount, token.decimals)
    // Max leaves room for the fee, but never grows past what was on screen.
    const amount = typed.isMax && most(quote) < asked ? most(quote) : asked
    if (amount === 0n && quote)
      throw new GhostError('INSUFFICIENT_BALANCE', t`The relayer’s fee would take all of your balance.`)
    return amount
  }
  const shown = typed.isMax && formQuote ? check(() => at(formQuote)).value : undefined
  const available = availableOf(account, token.address, formQuote, shape)
  const asked = typed.isMax ? 0n : (check(at).value ?? 0n)
  // The notes of an unfinished transfer are free again once it is finished or given up, so they are not missing.
  const lacking = asked - availableOf({ ...account, operations: [] }, token.address, formQuote, shape).amount
  return {
    at,
    /** How much more a commit must bring, with the fee for spending its note. */
    missing: lacking > 0n ? lacking + chargesOf(formQuote, true).fee : 0n,
    /** Max follows the fee once that is known. */
    text: shown === undefined ? typed.amount : amountInputText(shown, token.decimals),
    max: most(),
    available,
    isFeeUnknown: !formQuote && route.by !== 'wallet',
    error: check(() => checkSpendable(account, { token: token.address, amount: at() }, shape, target)).error,
  }
}

interface Props {
  token: AppToken
  amount: ReturnType<typeof useSpendAmount>
  edit(changes: Pick<Typed, 'amount' | 'isMax'>): void
}

export function AmountField({ token, amount: { text, max, available, isFeeUnknown, error }, edit }: Props) {
  const { amount, fee, dust } = available
  const [balance, most, feeText] = [
    amountText(amount + dust.amount, token),
    amountText(amount, token),
    amountText(fee, token),
  ]
  const afterFee = fee > 0n ? t`Available: ${most}, after the relayer’s fee of ${feeText}.` : t`Available: ${most}.`
  const hint = isFeeUnknown
    ? t`Balance: ${balance}, before the relayer’s fee.`
    : `${afterFee} ${dustText(dust, token) ?? ''}`
  return (
    <AmountInput
      large
      token={token}
      value={text}
      onChange={(next, isMax) => edit({ amount: next, isMax })}
      error={error}
      hint={hint}
      max={max}
    />
  )
}
