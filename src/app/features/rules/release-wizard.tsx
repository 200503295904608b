import { t } from '@lingui/core/macro'
import { deployment } from '../../../../config.ts'
import type { OwnedNote } from '../../../sdk/client/internal/accounts.ts'
import { GhostError } from '../../../sdk/client/internal/basics.ts'
import { APPROVAL_NEEDS_WALLET, opensAt, refusalBy } from '../../../sdk/client/internal/policies.ts'
import { parseRecipient } from '../../../sdk/client/internal/transfers.ts'
import type { FlowViews } from '../../flow/views.ts'
import { OperationWizard } from '../../flow/wizard.tsx'
import { check } from '../../lib/action.ts'
import { nowIn } from '../../lib/chain-time.ts'

import type { AccountState } from '../../shared/account/view.tsx'
import { useTokens } from '../../shared/tokens/tokens.tsx'
import { AmountInput } from '../../ui/amount-input.tsx'
import { parseTypedAmount } from '../../ui/amounts.ts'
import { amountText } from '../../ui/values.tsx'
import { noteDraft, openRevealOf } from '../notes/chosen-note.ts'
import { NoteForm } from '../notes/note-form.tsx'
import { AwaitApprovals } from './await-approvals.tsx'
import { RuleText, ruleOf } from './rule-text.tsx'
import { ruleViews } from './views.tsx'

const releaseViews: FlowViews = { ...ruleViews, approval: (props) => <AwaitApprovals {...props} /> }

/** Reveals money that is under a rule. */
export function ReleaseWizard({ account, note }: { account: AccountState; note: OwnedNote }) {
  const { view } = account
  const typed = noteDraft.useValue()
  const token = useTokens(view).at(note.token)
  const rule = note.policy && ruleOf(note.policy)
  const asOwner = rule?.kind === 'switch' && nowIn(view) < opensAt(rule, view.checkIns[rule.owner])

  function amount() {
    if (typed.isMax) return 'max'
    const value = parseTypedAmount(typed.amount, token.decimals)
    if (value > note.value) throw new GhostError('INSUFFICIENT_BALANCE', t`This is more than is held under this rule.`)
    return value
  }
  const held = amountText(note.value, token)
  const amountError = check(amount).error
  const to = check(() => {
    const recipient = parseRecipient(typed.to, deployment, note.token)
    const refusal = rule?.kind === 'destinations' && refusalBy(rule, { time: 0, recipient, approvals: [] })
    if (refusal) throw new GhostError('POLICY_REFUSED', refusal)
  })
  return (
    <OperationWizard
      draft={noteDraft}
      kind="release"
      account={account}
      token={token}
      request={() => ({ kind: 'release', leaf: note.leaf, to: typed.to, amount: amount(), asOwner })}
      views={releaseViews}
      walletOnly={asOwner || rule?.kind === 'witnesses' ? APPROVAL_NEEDS_WALLET : undefined}
      unfinished={openRevealOf(account, note.leaf)}
      isInPage
    >
      <NoteForm
        facts={{ [t`Rule`]: rule && <RuleText rule={rule} /> }}
        recipientError={to.error}
        hasError={!!amountError}
      >
        <AmountInput
          large
          token={token}
          value={typed.amount}
          onChange={(next, isMax) => noteDraft.update({ amount: next, isMax })}
          error={amountError}
          hint={t`Held: ${held}`}
          max={note.value}
        />
      </NoteForm>
    </OperationWizard>
  )
}
