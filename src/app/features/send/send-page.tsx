import { t } from '@lingui/core/macro'
import { Link, useLocation } from '@tanstack/react-router'
import { EyeOff, Globe } from 'lucide-react'
import { useRef, useState } from 'react'
import { privateBalances } from '../../../sdk/client/internal/accounts.ts'
import { parseDestination } from '../../../sdk/client/internal/contacts.ts'
import { parseReference } from '../../../sdk/client/internal/transfers.ts'
import { OperationWizard } from '../../flow/wizard.tsx'
import { check } from '../../lib/action.ts'
import { AccountGate } from '../../shared/account/gate.tsx'
import { type AccountState, Synced } from '../../shared/account/view.tsx'
import { network } from '../../shared/runtime.ts'
import { TokenPicker } from '../../shared/tokens/token-picker.tsx'
import { useTokens } from '../../shared/tokens/tokens.tsx'
import { Button, Field, Form } from '../../ui/form.tsx'
import { Card, Page } from '../../ui/layout.tsx'
import { Notice } from '../../ui/notice.tsx'
import { amountText } from '../../ui/values.tsx'
import { AmountField, useSpendAmount } from '../spend/amount.tsx'
import { chosenToken } from '../spend/chosen-token.ts'
import { type Commit, CommitFirst, CommitOffer } from './commit-first.tsx'
import { revealDraft, type SendDraft, sendDraft, type TypedSend } from './drafts.ts'
import { RecipientField } from './recipient-field.tsx'
import { fieldsFor, RequestPreview, useOpenedRequest } from './request.tsx'
import { useRecipient } from './use-recipient.ts'
import { sendViews } from './views.tsx'

function KindOfTransfer({ kind, name }: { kind: 'pay' | 'reveal'; name?: string }) {
  const Icon = kind === 'pay' ? EyeOff : Globe
  return (
    <span className="transfer-kind" role="status">
      {name && (
        <strong>
          <bdi>{name}</bdi>
        </strong>
      )}{' '}
      <span className={kind === 'pay' ? 'tag plain' : 'tag'}>
        <Icon size={12} aria-hidden /> {kind === 'pay' ? t`Private payment` : t`Public reveal`}
      </span>{' '}
      {kind === 'pay'
        ? t`The amount and the recipient stay hidden.`
        : t`Everyone will see the amount and this address. A new address hides the most.`}
    </span>
  )
}

function SendWizard({ account, draft }: { account: AccountState; draft: SendDraft }) {
  const typed = draft.useValue()
  const tokens = useTokens(account.view)
  useOpenedRequest(tokens)
  const balances = privateBalances(account.view)
  const token = chosenToken(tokens, typed.token, balances)
  const { destination, known, name, ...recipient } = useRecipient(account, typed.to, token.address)
  const kind = destination?.kind ?? (/^\s*0x/i.test(typed.to) ? 'reveal' : 'pay')
  const reference = check(() => (kind === 'pay' ? parseReference(typed.reference) : undefined))
  const target = destination && { kind, to: destination.to, reference: reference.value }
  const amount = useSpendAmount(account, token, typed, target, {})
  const [commit, setCommit] = useState<Commit>()
  const [committed, setCommitted] = useState<string>()
  const funding = useRef<HTMLDivElement>(null)
  // The token is fixed by the first keystroke, so that money arriving meanwhile cannot change the default under it.
  const edit = (changes: Partial<TypedSend>) => draft.update({ token: token.address, problem: '', ...changes })

  /** The fields that a link fills in. Undefined for a plain address or name. */
  function fieldsOfLink(text: string) {
    if (!/^\s*ethereum:|#\//i.test(text)) return undefined
    return check(() => fieldsFor(parseDestination(text, network), tokens))
  }
  const typedLink = fieldsOfLink(typed.to)
  function enterRecipient(to: string) {
    // A link that is typed letter by letter is whole only when the form is submitted.
    const isKeystroke = to.slice(0, -1) === typed.to || to === typed.to.slice(0, -1)
    edit(
      (!isKeystroke && fieldsOfLink(to)?.value) || {
        to,
        ...(typed.isRequested && { reference: '', isRequested: false }),
      },
    )
  }
  /** After the form has focused its error, since the way on lies below it. */
  const showFunding = () => setTimeout(() => funding.current?.focus(), 50)
  function review() {
    if (typedLink) return typedLink.value && edit(typedLink.value)
    if (destination && amount.missing && amount.error) return showFunding()
    if (destination && !amount.error && !reference.error) edit({ to: destination.to, reviewing: true })
  }
  function onCommitted(done: Commit) {
    setCommit(undefined)
    setCommitted(amountText(done.amount, done.token))
    review()
  }

  return (
    <>
      {committed && !typed.operation && typed.to && (
        <Notice tone="success">
          <p>{t`${committed} is now in your private account.`}</p>
        </Notice>
      )}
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
          reference: kind === 'pay' ? typed.reference : undefined,
        })}
        views={sendViews(account.view, tokens)}
        form={{ steps: [t`Details`], current: 0, depth: Number(!!commit), onStep: () => setCommit(undefined) }}
      >
        <div className="stack" inert={!!commit}>
          <Card>
            {typed.problem && (
              <Notice tone="error">
                <p>{typed.problem}</p>
              </Notice>
            )}
            <Form onSubmit={review}>
              <RecipientField
                value={typed.to}
                known={known}
                error={recipient.error ?? typedLink?.error}
                echo={destination && <KindOfTransfer kind={kind} name={name} />}
                onChange={enterRecipient}
              />
              <TokenPicker
                tokens={tokens}
                token={token}
                held={balances}
                onChange={(next) => edit({ token: next, isMax: false })}
              />
              <AmountField token={token} amount={amount} edit={edit} />
              {amount.missing > 0n && !commit && (
                <p className="hint short">{t`Your private balance does not cover this. You can add money below.`}</p>
              )}
              {destination?.kind === 'pay' && (
                <Field
                  label={t`Reference (optional)`}
                  value={typed.reference}
                  onChange={(next) => edit({ reference: next })}
                  error={reference.error}
                  hint={t`Up to 12 plain letters or digits. Only you and the recipient see it.`}
                />
              )}
              {!commit && <Button type="submit" primary={!amount.missing}>{t`Review`}</Button>}
            </Form>
          </Card>
        </div>
        {(commit || amount.missing > 0n) && (
          <div ref={funding} className="step" tabIndex={-1}>
            {commit && (
              <CommitFirst account={account} commit={commit} onChange={setCommit} onDone={() => onCommitted(commit)} />
            )}
            {!commit && (
              <CommitOffer
                key={token.address}
                account={account}
                token={token}
                missing={amount.missing}
                onCommit={(next) => {
                  setCommit(next)
                  showFunding()
                }}
              />
            )}
          </div>
        )}
        <div className="row ways">
          <Link to="/gift">{t`Send a gift link`}</Link>
          <Link to="/batch">{t`Pay a list`}</Link>
          <Link to="/contacts">{t`Contacts`}</Link>
        </div>
      </OperationWizard>
    </>
  )
}

export function SendPage() {
  const isReveal = useLocation().pathname === '/reveal'
  return (
    <Page title={t`Send`}>
      <RequestPreview />
      <AccountGate spending>
        {(session) => (
          <Synced session={session}>
            {(account) => (
              <SendWizard key={String(isReveal)} account={account} draft={isReveal ? revealDraft : sendDraft} />
            )}
          </Synced>
        )}
      </AccountGate>
    </Page>
  )
}
