// Lets a form check an amount as it is typed, without planning the transfer.
import type { Address } from 'viem'
import type { AccountView } from '../../account/view.ts'
import type { SpendShape } from '../../actions/available.ts'
import { findRepeated } from '../../operations/matching.ts'
import type { Forwarding, Operation } from '../../operations/operation.ts'
import { chooseNotes, pricingFor } from '../../operations/select.ts'
import type { Session } from '../../operations/session.ts'

interface Account {
  session: Session
  view: AccountView
  operations: Operation[]
}

/** Where a spend goes. `to` is in its canonical form, and empty for a gift. */
export type SpendTarget = { to: string } & (
  | { kind: 'reveal' | 'gift' }
  | { kind: 'pay'; reference?: string }
  | { kind: 'forward'; forwarding: Forwarding }
)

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
  chooseNotes(view, operations, { ...asked, pricing: pricingFor(view, asked.token), isSingle })
}
