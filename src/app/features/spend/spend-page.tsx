import { useLocation, useNavigate } from '@tanstack/react-router'
import { useEffect, useEffectEvent, useState } from 'react'
import { privateBalances } from '../../../sdk/account/view.ts'
import { parsePaymentLink } from '../../../sdk/actions/links.ts'
import { NATIVE } from '../../../sdk/config/deployment.ts'
import { parseRecipient } from '../../../sdk/config/recipient.ts'
import { parsePayee } from '../../../sdk/operations/recipients.ts'
import { check } from '../../lib/action.ts'
import { network } from '../../runtime.ts'
import { amountInputText } from '../../ui/amounts.ts'
import { Button, Field, Form } from '../../ui/form.tsx'
import { Card, Page } from '../../ui/layout.tsx'
import { Notice } from '../../ui/notice.tsx'
import { AccountGate } from '../account/gate.tsx'
import { type AccountState, Synced } from '../account/view.tsx'
import { drafts } from '../operations/drafts.ts'
import { OperationWizard } from '../operations/wizard.tsx'
import { TokenPicker } from '../tokens/token-picker.tsx'
import { type Tokens, useTokens } from '../tokens/tokens.tsx'
import { AmountField, spendAmount } from './amount.tsx'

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
      drafts.pay.update({
        to: request.to,
        token: token?.address ?? '',
        amount,
        isMax: false,
        reviewing: false,
        operation: '',
      })
    navigate({ to: '/pay', replace: true })
  })
  useEffect(() => {
    if (kind === 'pay' && searchStr) take()
  }, [kind, searchStr])
  return problem
}

function SpendWizard({ kind, account }: { kind: Kind; account: AccountState }) {
  const { session, view } = account
  const draft = drafts[kind]
  const typed = draft.useValue()
  const tokens = useTokens(view)
  const requestProblem = usePaymentRequest(kind, tokens)
  const balances = privateBalances(view)
  const token =
    tokens.find(typed.token) ??
    tokens.at((tokens.shown.find(({ address }) => balances.has(address)) ?? tokens.shown[0])?.address ?? NATIVE)
  const amount = spendAmount(account, kind, token, typed)
  const to = check(() =>
    kind === 'pay'
      ? parsePayee(session, typed.to)
      : kind === 'reveal' && parseRecipient(typed.to, network.deployment, token.address),
  )
  // The token is fixed by the first keystroke, so that money arriving meanwhile cannot change the default under it.
  const edit = (changes: Partial<typeof typed>) => draft.update({ token: token.address, ...changes })

  return (
    <OperationWizard
      draft={draft}
      kind={kind}
      account={account}
      token={token}
      request={(quote) => ({ kind, token: token.address, to: typed.to, amount: amount.at(quote) })}
    >
      <Card>
        {requestProblem && (
          <Notice tone="error">
            <p>{requestProblem}</p>
          </Notice>
        )}
        <Form onSubmit={() => !amount.error && !to.error && edit({ reviewing: true })}>
          <TokenPicker
            tokens={tokens}
            token={token}
            held={balances}
            onChange={(next) => edit({ token: next, isMax: false })}
          />
          <AmountField token={token} typed={typed} amount={amount} edit={edit} />
          {kind !== 'gift' && (
            <Field
              {...RECIPIENT_FIELDS[kind]}
              value={typed.to}
              onChange={(next) => edit({ to: next })}
              error={to.error}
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
