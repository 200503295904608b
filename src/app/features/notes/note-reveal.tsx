import { deployment } from '../../../../config.ts'
import { GhostError } from '../../../protocol/error.ts'
import type { OwnedNote } from '../../../sdk/account/notes.ts'
import { parseRecipient } from '../../../sdk/config/recipient.ts'
import { opensAt, refusalBy } from '../../../sdk/contracts/policies/judge.ts'
import type { OperationRequest } from '../../../sdk/operations/kinds/index.ts'
import { APP_NOTE_NEEDS_WALLET } from '../../../sdk/operations/kinds/redeem.ts'
import { APPROVAL_NEEDS_WALLET } from '../../../sdk/operations/kinds/release.ts'
import { check } from '../../lib/action.ts'
import { AmountInput } from '../../ui/amount-input.tsx'
import { parseTypedAmount } from '../../ui/amounts.ts'
import { Button, Field, Form } from '../../ui/form.tsx'
import { Card, Facts } from '../../ui/layout.tsx'
import { amountText } from '../../ui/values.tsx'
import type { AccountState } from '../account/view.tsx'
import { labelFacts } from '../apps/label-text.tsx'
import { drafts } from '../operations/drafts.ts'
import { OperationWizard } from '../operations/wizard.tsx'
import { nowIn, RuleText, ruleOf } from '../rules/rule-text.tsx'
import { useTokens } from '../tokens/tokens.tsx'
import { openRevealOf } from './chosen-note.ts'

/** The reveal of one note: money under a rule, an item or a ticket. */
export function NoteReveal({ account, note }: { account: AccountState; note: OwnedNote }) {
  const { view } = account
  const draft = drafts.note
  const typed = draft.useValue()
  const token = useTokens(view).at(note.token)
  const rule = note.policy && ruleOf(note.policy)
  const asOwner = rule?.kind === 'switch' && nowIn(view) < opensAt(rule, view.checkIns[rule.owner])
  const walletOnly = note.label
    ? APP_NOTE_NEEDS_WALLET
    : (asOwner || rule?.kind === 'witnesses') && APPROVAL_NEEDS_WALLET

  const amount = check(() => {
    const value = note.label || typed.isMax ? undefined : parseTypedAmount(typed.amount, token.decimals)
    if (value && value > note.value)
      throw new GhostError('INSUFFICIENT_BALANCE', 'This is more than is held under this rule.')
    return value
  })
  const to = check(() => {
    const recipient = parseRecipient(typed.to, deployment, note.token)
    const refusal = rule?.kind === 'destinations' && refusalBy(rule, { time: 0, recipient, approvals: [] })
    if (refusal) throw new GhostError('POLICY_REFUSED', refusal)
    return recipient
  })
  const request: OperationRequest = note.label
    ? { kind: 'redeem', leaf: note.leaf, to: typed.to }
    : { kind: 'release', leaf: note.leaf, to: typed.to, amount: typed.isMax ? 'max' : (amount.value ?? 0n), asOwner }

  return (
    <OperationWizard
      draft={draft}
      kind={request.kind}
      account={account}
      token={token}
      request={() => request}
      walletOnly={walletOnly || undefined}
      unfinished={openRevealOf(account, note.leaf)}
    >
      <Card
        title="Details"
        action={
          <Button small onClick={draft.clear}>
            Cancel
          </Button>
        }
      >
        <Facts rows={note.label ? labelFacts(note.label) : { Rule: rule && <RuleText rule={rule} /> }} />
        <Form onSubmit={() => !amount.error && !to.error && draft.update({ reviewing: true })}>
          {!note.label && (
            <AmountInput
              token={token}
              value={typed.amount}
              onChange={(next, isMax) => draft.update({ amount: next, isMax })}
              error={amount.error}
              hint={`Held: ${amountText(note.value, token)}`}
              max={note.value}
            />
          )}
          <Field
            label="Recipient"
            placeholder="0x…"
            value={typed.to}
            onChange={(next) => draft.update({ to: next })}
            error={to.error}
          />
          <Button type="submit">Review</Button>
        </Form>
      </Card>
    </OperationWizard>
  )
}
