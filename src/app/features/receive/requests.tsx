import { t } from '@lingui/core/macro'
import { useQuery } from '@tanstack/react-query'
import { useState } from 'react'
import { encodePrivateAddress, privateBalances, storageId } from '../../../sdk/client/internal/accounts.ts'
import { GhostError } from '../../../sdk/client/internal/basics.ts'
import {
  listRequests,
  newReference,
  removeRequest,
  requestStatus,
  type SavedRequest,
  saveRequest,
} from '../../../sdk/client/internal/contacts.ts'
import { parseReference, paymentLink } from '../../../sdk/client/internal/transfers.ts'
import { check, useAction } from '../../lib/action.ts'
import type { AccountState } from '../../shared/account/view.tsx'
import { network } from '../../shared/runtime.ts'
import { TokenPicker } from '../../shared/tokens/token-picker.tsx'
import { type AppToken, type Tokens, useTokens } from '../../shared/tokens/tokens.tsx'
import { AmountInput } from '../../ui/amount-input.tsx'
import { parseTypedAmount } from '../../ui/amounts.ts'
import { Modal } from '../../ui/dialog.tsx'
import { Button, Field, Form } from '../../ui/form.tsx'
import { Figure } from '../../ui/headline.tsx'
import { Card } from '../../ui/layout.tsx'
import { ErrorNotice } from '../../ui/notice.tsx'
import { amountText, Shareable } from '../../ui/values.tsx'
import { chosenToken } from '../spend/chosen-token.ts'

const PAGE_SIZE = 20

type Request = Omit<SavedRequest, 'createdAt'>

interface RequestProps {
  account: AccountState
  request: Request
  token: AppToken
}

function askedText({ amount }: Request, token: AppToken) {
  const { symbol } = token
  return amount ? amountText(amount, token) : t`Any amount of ${symbol}`
}

function Status({ account, request, token }: RequestProps) {
  const { received, isPaid } = requestStatus(request, account.view)
  const paid = amountText(received, token)
  if (isPaid) return <span className="tag good">{received === request.amount ? t`Paid` : t`Paid: ${paid}`}</span>
  return received > 0n ? (
    <span className="tag">{t`${paid} so far`}</span>
  ) : (
    <span className="tag plain">{t`Not paid yet`}</span>
  )
}

function RequestDialog({ onRemove, onClose, ...props }: RequestProps & { onRemove(): void; onClose(): void }) {
  const { account, request, token } = props
  const { reference } = request
  const link = paymentLink(location.href, network, { ...request, to: encodePrivateAddress(account.session.keys) })
  return (
    <Modal title={t`Request ${reference}`} onClose={onClose}>
      <div className="stack tight centred">
        <Figure>{askedText(request, token)}</Figure>
        <p role="status">
          <Status {...props} />
        </p>
      </div>
      <Shareable name={t`request link`} text={link} qr clipped />
      <Button quiet onClick={onRemove}>{t`Remove from this list`}</Button>
    </Modal>
  )
}

function RequestForm({
  account,
  tokens,
  onSaved,
}: {
  account: AccountState
  tokens: Tokens
  onSaved(request: Request): Promise<void>
}) {
  const [chosen, setChosen] = useState('')
  const [text, setText] = useState('')
  const [typedReference, setReference] = useState('')
  const balances = privateBalances(account.view)
  const token = chosenToken(tokens, chosen, balances)
  const amount = check(() => (text.trim() ? parseTypedAmount(text, token.decimals) : undefined))
  const reference = check(() => {
    const parsed = parseReference(typedReference)
    if (parsed && requestStatus({ reference: parsed, token: token.address }, account.view).received > 0n)
      throw new GhostError(
        'INVALID_INPUT',
        t`You have been paid with this reference before, which would count for this request too. Choose a new one.`,
      )
    return parsed
  })
  const saving = useAction(async () => {
    if (amount.error || reference.error) return
    const request = { reference: reference.value ?? newReference(), token: token.address, amount: amount.value }
    await saveRequest(account.session, request)
    await onSaved(request)
    setText('')
    setReference('')
  })
  function enterAmount(next: string) {
    // The token is fixed by the first keystroke, so that money arriving meanwhile cannot change it.
    setChosen(token.address)
    setText(next)
  }
  return (
    <Form onSubmit={saving.run}>
      <TokenPicker tokens={tokens} token={token} held={balances} onChange={setChosen} />
      <AmountInput
        large
        label={t`Amount (optional)`}
        token={token}
        value={text}
        onChange={enterAmount}
        error={amount.error}
      />
      <Field
        label={t`Reference (optional)`}
        value={typedReference}
        onChange={setReference}
        error={reference.error}
        hint={t`Up to 12 plain letters or digits, such as an invoice’s number. Without one, the request gets a random one.`}
      />
      <ErrorNotice error={saving.error} />
      <Button type="submit" disabled={saving.busy}>{t`Create a request link`}</Button>
    </Form>
  )
}

export function Requests({ account }: { account: AccountState }) {
  const { session } = account
  const tokens = useTokens(account.view)
  const [open, setOpen] = useState<Request>()
  const [limit, setLimit] = useState(PAGE_SIZE)
  const { data: requests = [], refetch } = useQuery({
    queryKey: ['private', 'requests', storageId(session.keys.viewKey)],
    queryFn: () => listRequests(session),
  })
  const show = (request?: Request) => refetch().then(() => setOpen(request))
  const removing = useAction((_, request: Request) => removeRequest(session, request).then(() => show()))
  return (
    <>
      <Card>
        <RequestForm account={account} tokens={tokens} onSaved={show} />
      </Card>
      <ErrorNotice error={removing.error} />
      {requests.length > 0 && (
        <Card title={t`Your requests`}>
          <ul className="list" aria-label={t`Your requests`}>
            {requests.slice(0, limit).map((request) => {
              const token = tokens.at(request.token)
              return (
                <li key={request.reference + request.token}>
                  <div>
                    <strong>{askedText(request, token)}</strong>
                    <p className="hint">
                      <bdi>{request.reference}</bdi> <Status account={account} request={request} token={token} />
                    </p>
                  </div>
                  <Button small onClick={() => setOpen(request)}>{t`Show`}</Button>
                </li>
              )
            })}
          </ul>
          {requests.length > limit && <Button onClick={() => setLimit(limit + PAGE_SIZE)}>{t`Show more`}</Button>}
        </Card>
      )}
      {open && (
        <RequestDialog
          account={account}
          request={open}
          token={tokens.at(open.token)}
          onRemove={() => removing.run(open)}
          onClose={() => setOpen(undefined)}
        />
      )}
    </>
  )
}
