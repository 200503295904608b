import { useLocation, useNavigate } from '@tanstack/react-router'
import { useEffect, useEffectEvent, useState } from 'react'
import { privateBalances } from '../../../sdk/client/internal/accounts.ts'
import { parsePayee, parsePaymentLink, parseRecipient, parseReference } from '../../../sdk/client/internal/transfers.ts'
import type { FlowViews } from '../../flow/views.ts'
import { OperationWizard } from '../../flow/wizard.tsx'
import { check } from '../../lib/action.ts'
import { AccountGate } from '../../shared/account/gate.tsx'
import { type AccountState, Synced } from '../../shared/account/view.tsx'
import { network } from '../../shared/runtime.ts'
import { TokenPicker } from '../../shared/tokens/token-picker.tsx'
import { type Tokens, useTokens } from '../../shared/tokens/tokens.tsx'
import { amountInputText } from '../../ui/amounts.ts'
import { Button, Field, Form } from '../../ui/form.tsx'
import { Card, Page } from '../../ui/layout.tsx'
import { Notice } from '../../ui/notice.tsx'
import { GiftLink } from '../gifts/gift-link.tsx'
import { AmountField, useSpendAmount } from './amount.tsx'
import { chosenToken } from './chosen-token.ts'
import { spendDrafts } from './drafts.ts'

type Kind = 'reveal' | 'pay' | 'gift'

const PAGES = {
  reveal: { title: 'Reveal', lead: 'Send from your private account to any public address.' },
  pay: { title: 'Pay in private', lead: 'Send to a private address. The amount and the payee stay hidden.' },
  gift: { title: 'Make a gift link', lead: 'Whoever opens the link can claim it, with no account beforehand.' },
}
const RECIPIENT_FIELDS = {
  reveal: {
    label: 'Recipient',
    placeholder: '0x…',
    hint: 'A new address, with no tie to your wallet, hides the most.',
  },
  pay: { label: 'Private address', placeholder: 'ghost1…' },
}

const VIEWS: Record<Kind, FlowViews> = {
  reveal: {},
  pay: {
    facts: (operation) => ({
      Reference: operation.kind === 'pay' && operation.reference && <bdi>{operation.reference}</bdi>,
    }),
  },
  gift: {
    destination: () => 'Whoever opens the link first',
    result: ({ account, status }) => (
      <GiftLink
        activity={account.view.activity.find(({ spent, gift }) => gift && spent === status.deliveries[0]?.leaf)}
      />
    ),
  },
}

/** Fills the form from a payment request in the address bar. Returns why it could not. */
function usePaymentRequest(kind: Kind, tokens: Tokens) {
  const { searchStr } = useLocation()
  const navigate = useNavigate()
  const [problem, setProblem] = useState<string>()
  const take = useEffectEvent(() => {
    const { value: request, error } = check(() => parsePaymentLink(location.hash, network))
    const token = tokens.find(request?.token ?? '')
    setProblem(
      error ?? (request?.token && !token ? 'This payment request names a token that does not exist here.' : undefined),
    )
    const amount = token && request?.amount ? amountInputText(request.amount, token.decimals) : ''
    if (request)
      spendDrafts.pay.update({
        to: request.to,
        token: token?.address ?? '',
        amount,
        isMax: false,
        reference: '',
        reviewing: false,
        operation: '',
      })
    navigate({ to: '/pay', replace: true })
  })
  useEffect(() => {
    // On the way to another page's link, this page still sees that link's query.
    if (kind === 'pay' && searchStr && location.hash.startsWith('#/pay')) take()
  }, [kind, searchStr])
  return problem
}

function SpendWizard({ kind, account }: { kind: Kind; account: AccountState }) {
  const { session, view } = account
  const draft = spendDrafts[kind]
  const typed = draft.useValue()
  const tokens = useTokens(view)
  const requestProblem = usePaymentRequest(kind, tokens)
  const balances = privateBalances(view)
  const token = chosenToken(tokens, typed.token, balances)
  const to = check(() => {
    if (kind === 'gift') return ''
    return kind === 'pay' ? parsePayee(session, typed.to) : parseRecipient(typed.to, network.deployment, token.address)
  })
  const reference = check(() => parseReference(typed.reference))
  const target = to.value === undefined ? undefined : { kind, to: to.value, reference: reference.value }
  const amount = useSpendAmount(account, token, typed, target, { isSingle: kind === 'gift' })
  // The token is fixed by the first keystroke, so that money arriving meanwhile cannot change the default under it.
  const edit = (changes: Partial<typeof typed>) => draft.update({ token: token.address, ...changes })

  return (
    <OperationWizard
      draft={draft}
      kind={kind}
      account={account}
      token={token}
      request={(quote) => ({
        kind,
        token: token.address,
        to: typed.to,
        amount: amount.at(quote),
        reference: typed.reference,
      })}
      views={VIEWS[kind]}
    >
      <Card>
        {requestProblem && (
          <Notice tone="error">
            <p>{requestProblem}</p>
          </Notice>
        )}
        <Form onSubmit={() => !amount.error && !to.error && !reference.error && edit({ reviewing: true })}>
          <TokenPicker
            tokens={tokens}
            token={token}
            held={balances}
            onChange={(next) => edit({ token: next, isMax: false })}
          />
          <AmountField token={token} amount={amount} edit={edit} />
          {kind !== 'gift' && (
            <Field
              {...RECIPIENT_FIELDS[kind]}
              value={typed.to}
              onChange={(next) => edit({ to: next })}
              error={to.error}
            />
          )}
          {kind === 'pay' && (
            <Field
              label="Reference (optional)"
              value={typed.reference}
              onChange={(next) => edit({ reference: next })}
              error={reference.error}
              hint="Such as an invoice’s number, of up to 12 bytes: 12 plain letters or digits. The payee sees it, and the public does not."
            />
          )}
          <Button type="submit">Review</Button>
        </Form>
      </Card>
    </OperationWizard>
  )
}

const SpendPage = ({ kind }: { kind: Kind }) => (
  <Page key={kind} {...PAGES[kind]}>
    <AccountGate spending>
      {(session) => <Synced session={session}>{(account) => <SpendWizard kind={kind} account={account} />}</Synced>}
    </AccountGate>
  </Page>
)

export const RevealPage = () => <SpendPage kind="reveal" />
export const PayPage = () => <SpendPage kind="pay" />
export const GiftPage = () => <SpendPage kind="gift" />
