import { t } from '@lingui/core/macro'
import { privateBalances } from '../../../sdk/client/internal/accounts.ts'
import type { FlowViews } from '../../flow/views.ts'
import { OperationWizard } from '../../flow/wizard.tsx'
import { AccountGate } from '../../shared/account/gate.tsx'
import { type AccountState, Synced } from '../../shared/account/view.tsx'
import { TokenPicker } from '../../shared/tokens/token-picker.tsx'
import { useTokens } from '../../shared/tokens/tokens.tsx'
import { Button, Form } from '../../ui/form.tsx'
import { Card, Page } from '../../ui/layout.tsx'
import { GiftLink } from '../gifts/gift-link.tsx'
import { AmountField, useSpendAmount } from '../spend/amount.tsx'
import { chosenToken } from '../spend/chosen-token.ts'
import { giftDraft, type TypedSend } from './drafts.ts'

const giftViews: FlowViews = {
  destination: () => t`Whoever opens the link first`,
  headline: ({ account, status }) => (
    <GiftLink
      activity={account.view.activity.find(({ spent, gift }) => gift && spent === status.deliveries[0]?.leaf)}
    />
  ),
}

function GiftWizard({ account }: { account: AccountState }) {
  const typed = giftDraft.useValue()
  const tokens = useTokens(account.view)
  const balances = privateBalances(account.view)
  const token = chosenToken(tokens, typed.token, balances)
  const amount = useSpendAmount(account, token, typed, { kind: 'gift', to: '' }, { isSingle: true })
  const edit = (changes: Partial<TypedSend>) => giftDraft.update({ token: token.address, ...changes })
  return (
    <OperationWizard
      draft={giftDraft}
      kind="gift"
      account={account}
      token={token}
      request={(quote) => ({ kind: 'gift', token: token.address, amount: amount.at(quote) })}
      views={giftViews}
    >
      <Card>
        <Form onSubmit={() => !amount.error && edit({ reviewing: true })}>
          <TokenPicker
            tokens={tokens}
            token={token}
            held={balances}
            onChange={(next) => edit({ token: next, isMax: false })}
          />
          <AmountField token={token} amount={amount} edit={edit} />
          <Button type="submit">{t`Review`}</Button>
        </Form>
      </Card>
    </OperationWizard>
  )
}

export const GiftPage = () => (
  <Page title={t`Make a gift link`} lead={t`Whoever opens the link can claim it, with or without an account.`}>
    <AccountGate spending>
      {(session) => <Synced session={session}>{(account) => <GiftWizard account={account} />}</Synced>}
    </AccountGate>
  </Page>
)
