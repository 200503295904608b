// What must come before the last button: an explicit yes, or a wallet.

import { t } from '@lingui/core/macro'
import type { Token } from '../../sdk/client/internal/network.ts'
import { approvalRequestOf } from '../../sdk/client/internal/policies.ts'
import {
  HIGH_FEE_PERCENT,
  isHighFee,
  isSpend,
  type Operation,
  type OperationKind,
  quoteOf,
  type Review,
  sumOf,
} from '../../sdk/client/internal/transfers.ts'
import { amountText } from '../ui/values.tsx'
import type { Risk } from './views.ts'

export const isCommitKind = (kind: OperationKind) => kind === 'commit' || kind === 'wrap' || kind === 'issue'

/** The relayer's fees of all planned steps, including those whose note has been spent elsewhere since. */
export const plannedFee = (operation: Operation) => (isSpend(operation) ? sumOf(operation.steps, ({ fee }) => fee) : 0n)

type Plan = Pick<Review, 'operation' | 'status'>

/** A transfer that awaits approvals is only stored for now, and a finished one has nothing left to send. */
export const needsWallet = ({ operation, status }: Plan) =>
  !status.isDone && !quoteOf(operation) && !approvalRequestOf(operation)

/** The risks of who sends a plan, and at what fee. Those that the user accepted with `agreed` are left out. */
export function senderRisks({ operation, status }: Plan, token: Token, agreed?: Operation): Risk[] {
  if (!isSpend(operation) || status.isDone) return []
  if (!operation.quote) {
    if (agreed && !quoteOf(agreed)) return []
    const warning = t`Your wallet will be shown in public as the sender, which links it to this transfer.`
    return [{ warning, yes: t`Send it from my wallet anyway` }]
  }
  const { fee, amount } = status
  const isHigh = isHighFee(fee, amount)
  const agreedFee = agreed && plannedFee(agreed)
  if (agreedFee === undefined ? !isHigh : fee <= agreedFee) return []
  const [arrives, agreedText, feeText] = [
    amountText(amount, token),
    amountText(agreedFee ?? 0n, token),
    amountText(fee, token),
  ]
  const percent = String(HIGH_FEE_PERCENT)
  const warning = isHigh
    ? t`The fee is more than ${percent}% of the ${arrives} that arrives.`
    : t`The fee is higher than the ${agreedText} that you agreed to.`
  return [{ warning, yes: t`Pay a fee of ${feeText}` }]
}
