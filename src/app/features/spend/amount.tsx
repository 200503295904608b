import { GhostError } from '../../../protocol/error.ts'
import { parseAmount } from '../../../sdk/core/amount.ts'
import { feesOf, NO_FEES } from '../../../sdk/operations/fees.ts'
import { chooseNotes, freeNotes, maxAmount } from '../../../sdk/operations/select.ts'
import type { Quote } from '../../../sdk/service/relayer.ts'
import { check } from '../../lib/action.ts'
import { AmountInput } from '../../ui/amount-input.tsx'
import { parseTypedAmount } from '../../ui/amounts.ts'
import { amountText } from '../../ui/values.tsx'
import type { AccountState } from '../account/view.tsx'
import type { AppToken } from '../tokens/tokens.tsx'

interface Typed {
  amount: string
  isMax: boolean
}

/** What was typed as a spend's amount. `at` gives what is to arrive, once the fee is known. */
export function spendAmount(
  { view, operations }: AccountState,
  kind: 'reveal' | 'pay' | 'gift',
  token: AppToken,
  typed: Typed,
  isForwarded = false,
) {
  const most = (quote?: Quote) =>
    maxAmount(freeNotes(view, operations, token.address), kind === 'gift' ? 1 : undefined, feesOf(quote, isForwarded))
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
    error: check(() =>
      chooseNotes(view, operations, { token: token.address, amount: at(), fees: NO_FEES, isSingle: kind === 'gift' }),
    ).error,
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
