import { t } from '@lingui/core/macro'
import { Check, Copy, Share } from 'lucide-react'
import { QRCodeSVG } from 'qrcode.react'
import { useState } from 'react'
import type { Token } from '../../sdk/client/internal/network.ts'
import { locale } from '../lib/language.ts'
import { displayAmount, shortenAmount } from './amounts.ts'
import { Button } from './form.tsx'

type Unit = Pick<Token, 'decimals' | 'symbol'>

export const amountText = (amount: bigint, token: Unit) => `${displayAmount(amount, token.decimals)} ${token.symbol}`

/** For balances and lists, never for a review. A long fraction is cut, and the user can ask for the exact value. */
export function ShortAmount({ amount, token, bare }: { amount: bigint; token: Unit; bare?: boolean }) {
  const [isExact, setExact] = useState(false)
  const short = shortenAmount(amount, token.decimals)
  const exact = displayAmount(amount, token.decimals)
  const symbol = bare ? '' : ` ${token.symbol}`
  if (short === amount) return exact + symbol
  return (
    <button
      type="button"
      className="shortened"
      title={isExact ? undefined : t`Show the exact amount: ${exact}`}
      aria-pressed={isExact}
      onClick={() => setExact(!isExact)}
    >
      {isExact ? exact : `${displayAmount(short, token.decimals)}…`}
      {symbol}
    </button>
  )
}

/** For lists only. A review shows an address whole, because look-alikes match at both ends. */
export const shorten = (text: string) => `${text.slice(0, 8)}…${text.slice(-6)}`

export function whenText({ time, block }: { time?: number; block: number }): string {
  return time
    ? new Date(time * 1000).toLocaleString(locale, { dateStyle: 'medium', timeStyle: 'short' })
    : t`Block ${block}`
}

/** With `icon`, the label is only read out. */
export function CopyButton({ text, label, icon }: { text: string; label: string; icon?: boolean }) {
  const [hasCopied, setCopied] = useState<boolean>()
  async function copy() {
    setCopied(
      await navigator.clipboard.writeText(text).then(
        () => true,
        () => false,
      ),
    )
    setTimeout(() => setCopied(undefined), 2000)
  }
  const said = hasCopied === undefined ? label : hasCopied ? t`Copied` : t`Select it to copy`
  return (
    <Button small icon={icon} onClick={copy} aria-live="polite" aria-label={said} title={icon ? said : undefined}>
      {hasCopied ? <Check size={15} aria-hidden /> : <Copy size={15} aria-hidden />}
      {!icon && said}
    </Button>
  )
}

/** An address or a hash, whole, with a button that copies it. */
export const Copyable = ({ text, label }: { text: string; label: string }) => (
  <span className="row nowrap copyable">
    <code>{text}</code>
    <CopyButton icon text={text} label={label} />
  </span>
)

/** Opens the device's share sheet. Where there is none, or it fails, the link is copied. */
function ShareButton({ url }: { url: string }) {
  const [hasCopied, setCopied] = useState(false)
  async function share() {
    try {
      await navigator.share({ url })
    } catch (error) {
      if ((error as Error).name === 'AbortError') return
      await navigator.clipboard.writeText(url).then(
        () => setCopied(true),
        () => {},
      )
    }
  }
  return (
    <>
      <Button small onClick={share}>
        <Share size={15} aria-hidden /> {t`Share`}
      </Button>
      <span className="hint" role="status">
        {hasCopied && t`This browser cannot share, so the link was copied.`}
      </span>
    </>
  )
}

interface ShareableProps {
  text: string
  /** What the text is, in lower case, such as “gift link”. */
  name: string
  qr?: boolean
  clipped?: boolean
}

/** Text to hand to someone: whole, copyable and, with `qr`, scannable. A web link can also be shared. */
export function Shareable({ text, name, qr, clipped }: ShareableProps) {
  return (
    <div className="shareable">
      {qr && <QRCodeSVG value={text} size={200} marginSize={4} title={t`QR code of the ${name}`} />}
      <div className="stack tight">
        <output className={clipped ? 'block clipped' : 'block'} aria-label={name} translate="no">
          {text}
        </output>
        <div className="row">
          <CopyButton text={text} label={t`Copy ${name}`} />
          {/^https?:/.test(text) && <ShareButton key={text} url={text} />}
        </div>
      </div>
    </div>
  )
}
