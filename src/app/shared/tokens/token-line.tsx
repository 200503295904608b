import { Notice } from '../../ui/notice.tsx'
import { shorten } from '../../ui/values.tsx'
import { useIcons } from './listings.ts'
import type { AppToken } from './tokens.tsx'

export function TokenIcon({ token }: { token: AppToken }) {
  const source = useIcons()[token.listing?.icon ?? '']
  if (source) return <img className="token-icon" src={source} alt="" />
  // Drawn by the style sheet, so that the letter is no part of any text.
  return <span className="token-icon" aria-hidden data-letter={[...token.symbol.replace(/^g(?=[A-Z])/, '')][0]} />
}

export function TokenLine({ token }: { token: AppToken }) {
  const { symbol, name, address, listed, listing, lookalikeOf } = token
  const details = listed ? [name, listing?.category, listing?.underlyingChain] : [name, shorten(address)]
  return (
    <span className="row nowrap token-line">
      <TokenIcon token={token} />
      <span>
        <strong>{symbol}</strong> {!listed && <span className="tag">unlisted</span>}{' '}
        {lookalikeOf && <span className="tag">copies {lookalikeOf}</span>}{' '}
        {listing?.enabled === false && <span className="tag">not offered</span>}{' '}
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
        <strong>This is not the listed {lookalikeOf}.</strong> It is another token with a symbol like it, and may be
        worthless.
      </p>
    </Notice>
  )
}
