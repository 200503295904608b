import { t } from '@lingui/core/macro'
import { Trans } from '@lingui/react/macro'
import type { CSSProperties, ReactNode } from 'react'
import { Notice } from '../../ui/notice.tsx'
import { shorten } from '../../ui/values.tsx'
import { useIcons } from './listings.ts'
import type { AppToken } from './tokens.tsx'

function TokenIcon({ token }: { token: AppToken }) {
  const source = useIcons()[token.listing?.icon ?? '']
  if (source) return <img className="token-icon" src={source} alt="" />
  const colour = { '--hue': (Number(BigInt(token.address) % 360n) + 280) % 360 } as CSSProperties
  // Drawn by the style sheet, so that the letter is no part of any text.
  const [letter] = token.symbol.replace(/^g(?=[A-Z])/, '')
  return <span className="token-icon" aria-hidden data-letter={letter} style={colour} />
}

/** What a user must know before they trust a token's symbol. */
export const TokenTags = ({ token: { listed, lookalikeOf } }: { token: AppToken }) => (
  <>
    {!listed && <span className="tag">{t`unlisted`}</span>}{' '}
    {lookalikeOf && <span className="tag bad">{t`copies ${lookalikeOf}`}</span>}
  </>
)

/** `children` stands in for the symbol, such as a link. `brief` leaves the listing's category and chain out. */
export function TokenLine({ token, brief, children }: { token: AppToken; brief?: boolean; children?: ReactNode }) {
  const { symbol, name, address, listed, listing } = token
  const details = listed
    ? [name, ...(brief ? [] : [listing?.category, listing?.underlyingChain])]
    : [name, shorten(address)]
  return (
    <span className="row nowrap token-line">
      <TokenIcon token={token} />
      <span>
        <strong>{children ?? symbol}</strong> <TokenTags token={token} />{' '}
        {listing?.enabled === false && <span className="tag">{t`not offered`}</span>}{' '}
        <span className="hint">{details.filter(Boolean).join(' · ')}</span>
      </span>
    </span>
  )
}

export function CopyWarning({ token: { lookalikeOf } }: { token: AppToken }) {
  if (!lookalikeOf) return null
  return (
    <Notice tone="warning">
      <p>
        <Trans>
          <strong>This is not the listed {lookalikeOf}.</strong> It is another token with a symbol like it, and may be
          worthless.
        </Trans>
      </p>
    </Notice>
  )
}
