import { plural, t } from '@lingui/core/macro'
import { privateBalances } from '../../../sdk/client/internal/accounts.ts'
import { availableOf, isSpend, sourcesOf } from '../../../sdk/client/internal/transfers.ts'
import type { FlowViews } from '../../flow/views.ts'
import { OperationWizard } from '../../flow/wizard.tsx'
import { AccountGate } from '../../shared/account/gate.tsx'
import { type AccountState, Synced } from '../../shared/account/view.tsx'
import { TokenPicker } from '../../shared/tokens/token-picker.tsx'
import { type AppToken, useTokens } from '../../shared/tokens/tokens.tsx'
import { countText } from '../../ui/amounts.ts'
import { Button, Form } from '../../ui/form.tsx'
import { Figure } from '../../ui/headline.tsx'
import { Card, Page } from '../../ui/layout.tsx'
import { amountText } from '../../ui/values.tsx'
import { chosenToken } from '../spend/chosen-token.ts'
import { dustText } from '../spend/dust.ts'
import { mergeDraft } from './draft.ts'

const viewsFor = ({ view }: AccountState, token: AppToken): FlowViews => ({
  subject(operation) {
    if (!isSpend(operation)) return undefined
    const [count, amount] = [sourcesOf(operation.steps).length, amountText(operation.amount, token)]
    return {
      [t`Merges`]: <Figure>{plural(count, { one: '# note', other: '# notes' })}</Figure>,
      [t`Into`]: t`One note of ${amount}`,
      [t`Dust`]: dustText(availableOf({ view, operations: [] }, token.address, operation.quote).dust, token),
    }
  },
  destination: () => t`Your private account`,
  standing: () => t`All of the money is still in your private balance, less the fees so far.`,
})

function notesText(notes: number, canSpendMany: boolean, { symbol }: AppToken) {
  if (!canSpendMany) return t`This deployment spends one note at a time, so it cannot merge notes.`
  if (notes === 0) return t`There is nothing to merge: you have no notes of ${symbol} to spend.`
  if (notes === 1) return t`There is nothing to merge: you have one note of ${symbol} to spend.`
  const count = countText(notes)
  return notes > 4
    ? t`Your ${symbol} is in ${count} notes. You see the cost before anything is sent.`
    : t`Your ${symbol} is in ${count} notes. One transaction can spend up to four, so merging them is not needed.`
}

function MergeWizard({ account }: { account: AccountState }) {
  const typed = mergeDraft.useValue()
  const tokens = useTokens(account.view)
  const balances = privateBalances(account.view)
  const token = chosenToken(tokens, typed.token, balances)
  const { notes } = availableOf(account, token.address)
  const { canSpendMany } = account.view
  return (
    <OperationWizard
      draft={mergeDraft}
      kind="merge"
      account={account}
      token={token}
      request={() => ({ kind: 'merge', token: token.address })}
      views={viewsFor(account, token)}
    >
      <Card>
        <Form onSubmit={() => mergeDraft.update({ token: token.address, reviewing: true })}>
          <TokenPicker
            tokens={tokens}
            token={token}
            held={balances}
            onChange={(next) => mergeDraft.update({ token: next })}
          />
          <p>{notesText(notes, canSpendMany, token)}</p>
          <Button type="submit" disabled={notes < 2 || !canSpendMany}>
            {t`Review`}
          </Button>
        </Form>
      </Card>
    </OperationWizard>
  )
}

export const MergePage = () => (
  <Page
    title={t`Merge notes`}
    lead={t`Each payment that you receive is a note. Join them now, in private, so that a later transfer takes one transaction.`}
  >
    <AccountGate spending>
      {(session) => <Synced session={session}>{(account) => <MergeWizard account={account} />}</Synced>}
    </AccountGate>
  </Page>
)
