import { GhostError, parseAmount } from '../../../sdk/client/internal/basics.ts'
import {
  checkSpendable,
  mostSpendable,
  type Quote,
  type SpendShape,
  type SpendTarget,
} from '../../../sdk/client/internal/transfers.ts'
import { check } from '../../lib/action.ts'
import type { AccountState } from '../../shared/account/view.tsx'
import type { AppToken } from '../../shared/tokens/tokens.tsx'
import { AmountInput } from '../../ui/amount-input.tsx'
import { parseTypedAmount } from '../../ui/amounts.ts'
import { amountText } from '../../ui/values.tsx'

interface Typed {
  amount: string
  isMax: boolean
}

/** What was typed as a spend's amount. `target` is undefined until the rest of the form is valid. */
export function spendAmount(
  account: AccountState,
  token: AppToken,
  typed: Typed,
  target: SpendTarget | undefined,
  shape: SpendShape,
) {
  const most = (quote?: Quote) => mostSpendable(account, token.address, shape, quote)
  /** What is to arrive, once the fee is known. */
  function at(quote?: Quote): bigint {
    // Max wrote its own text, in which a point is always a decimal point.
    const asked = (typed.isMax ? parseAmount : parseTypedAmount)(typed.amount, token.decimals)
    // Max leaves room for the fee, but never grows past what was on screen.
    const amount = typed.isMax && most(quote) < asked ? most(quote) : asked
    if (amount === 0n && quote)
      throw new GhostError('INSUFFICIENT_BALANCE', 'The relayer’s fee would take all of your balance.')
    return amount
  }
  return {
    at,
    max: most(),
    error: check(() => checkSpendable(account, { token: token.address, amount: at() }, shape, target)).error,
  }
}

interface Props {
  token: AppToken
  typed: Typed
  amount: ReturnType<typeof spendAmount>
  edit(changes: Typed): void
}

export const AmountField = ({ token, typed, amount: { max, error }, edit }: Props) => (
  <AmountInput
    token={token}
    value={typed.amount}
    onChange={(amount, isMax) => edit({ amount, isMax })}
    error={error}
    hint={`Available: ${amountText(max, token)}. A relayer’s fee ${typed.isMax ? 'comes out of this' : 'comes on top'}.`}
    max={max}
  />
)
