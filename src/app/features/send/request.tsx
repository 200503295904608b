// A request link or an `ethereum:` URI, on its way into the Send form.
import { t } from '@lingui/core/macro'
import { useLocation, useNavigate } from '@tanstack/react-router'
import { useEffect, useEffectEvent } from 'react'
import { GhostError } from '../../../sdk/client/internal/basics.ts'
import type { Destination } from '../../../sdk/client/internal/contacts.ts'
import { parsePaymentLink } from '../../../sdk/client/internal/transfers.ts'
import { check } from '../../lib/action.ts'
import { network } from '../../shared/runtime.ts'
import { CopyWarning } from '../../shared/tokens/token-line.tsx'
import { type Tokens, usePool, useTokens } from '../../shared/tokens/tokens.tsx'
import { amountInputText } from '../../ui/amounts.ts'
import { Figure } from '../../ui/headline.tsx'
import { Card, Facts } from '../../ui/layout.tsx'
import { Notice } from '../../ui/notice.tsx'
import { amountText } from '../../ui/values.tsx'
import { sendTo, type TypedSend } from './drafts.ts'

/** The form's fields for what a link asks. An amount that was typed for another token is not carried over. */
export function fieldsFor(
  { to, token: address, amount, reference = '' }: Omit<Destination, 'kind'>,
  tokens: Tokens,
): Partial<TypedSend> {
  const payee = { to, reference, isRequested: true }
  if (!address) return payee
  const token = tokens.find(address)
  if (!token) throw new GhostError('INVALID_INPUT', t`This payment request names a token that does not exist here.`)
  return { ...payee, token: address, amount: amount ? amountInputText(amount, token.decimals) : '', isMax: false }
}

/** The query of the Send page. On the way to another page's link, the page still sees that link's query. */
function useQueryText() {
  const { searchStr } = useLocation()
  return /^#\/(pay|send)\b/.test(location.hash) ? searchStr : ''
}

/** The only query that is no request: a token's page names its token. */
const namedToken = (query: string) => /^\?token=(0x[0-9a-f]{40})$/i.exec(query)?.[1]

/** Fills the form from the address bar. A bad link empties it, so that an earlier payment cannot pass for the link's. */
export function useOpenedRequest(tokens: Tokens) {
  const query = useQueryText()
  const { pathname } = useLocation()
  const navigate = useNavigate()
  const take = useEffectEvent(() => {
    const token = namedToken(query)
    const { value, error } = check(() =>
      token ? { token } : fieldsFor(parsePaymentLink(location.hash, network), tokens),
    )
    sendTo(value ?? { problem: error })
    navigate({ to: pathname, replace: true })
  })
  useEffect(() => {
    if (query) take()
  }, [query])
}

/** What a link asks for, shown before the visitor has set up or unlocked an account. */
export function RequestPreview() {
  const query = useQueryText()
  const isRequest = !!query && !namedToken(query)
  const pool = usePool(isRequest)
  const tokens = useTokens(pool.data)
  if (!isRequest) return null
  const { value: request, error } = check(() => parsePaymentLink(location.hash, network))
  if (!request)
    return (
      <Notice tone="error">
        <p>{error}</p>
      </Notice>
    )
  const token = tokens.find(request.token ?? '')
  const open =
    token?.symbol ??
    (request.token ? (pool.data ? t`A token that does not exist here` : '…') : t`An amount of your choice`)
  return (
    <Card title={t`You are asked to pay`}>
      {token && <CopyWarning token={token} />}
      <div className="lead">
        <Facts
          rows={{
            [t`Amount`]: <Figure>{token && request.amount ? amountText(request.amount, token) : open}</Figure>,
            [t`Reference`]: request.reference && <bdi>{request.reference}</bdi>,
            [t`Unlisted token`]: token && !token.listed && <code>{token.address}</code>,
          }}
        />
      </div>
      <p className="hint">{t`A request does not show who made it, so check where you got it. Nothing is sent until you confirm.`}</p>
    </Card>
  )
}
