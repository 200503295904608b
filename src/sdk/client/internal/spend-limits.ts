// Lets a form check an amount as it is typed, without planning the transfer.
import type { Address } from 'viem'
import type { AccountView } from '../../account/view.ts'
import { feesOf, NO_FEES } from '../../operations/fees.ts'
import { findRepeated } from '../../operations/matching.ts'
import type { Forwarding, Operation } from '../../operations/operation.ts'
import { chooseNotes, freeNotes, maxAmount } from '../../operations/select.ts'
import type { Session } from '../../operations/session.ts'
import type { Quote } from '../../service/relayer.ts'

interface Account {
  session: Session
  view: AccountView
  operations: Operation[]
}

export interface SpendShape {
  /** Whether one note must cover it all, as for a gift. */
  isSingle?: boolean
  isForwarded?: boolean
}

/** Where a spend goes. `to` is in its canonical form, and empty for a gift. */
export type SpendTarget = { to: string } & (
  | { kind: 'reveal' | 'gift' }
  | { kind: 'pay'; reference?: string }
  | { kind: 'forward'; forwarding: Forwarding }
)

/** The most that a new transfer can deliver, after the fees in `quote`. */
export const mostSpendable = ({ view, operations }: Account, token: Address, shape: SpendShape, quote?: Quote) =>
  maxAmount(freeNotes(view, operations, token), shape.isSingle ? 1 : undefined, feesOf(quote, !!shape.isForwarded))

/** Throws unless the free notes cover the amount. A repeat of an unfinished transfer passes, since it needs only the rest. */
export function checkSpendable(
  { session, view, operations }: Account,
  asked: { token: Address; amount: bigint },
  { isSingle }: SpendShape,
  target: SpendTarget | undefined,
) {
  const operation: Operation | undefined = target && {
    ...asked,
    ...target,
    id: '',
    mark: '0x',
    createdAt: 0,
    steps: [],
  }
  if (operation && findRepeated(operations, operation, view, session.connection.network.deployment)) return
  chooseNotes(view, operations, { ...asked, fees: NO_FEES, isSingle })
}
