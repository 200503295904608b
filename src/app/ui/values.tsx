import { Check, Copy } from 'lucide-react'
import { QRCodeSVG } from 'qrcode.react'
import { useState } from 'react'
import type { Token } from '../../sdk/client/internal/network.ts'
import { displayAmount } from './amounts.ts'
import { Button } from './form.tsx'

export const amountText = (amount: bigint, token: Pick<Token, 'decimals' | 'symbol'>) =>
  `${displayAmount(amount, token.decimals)} ${token.symbol}`

/** For lists only. A review shows an address whole, because look-alikes match at both ends. */
export const shorten = (text: string) => `${text.slice(0, 8)}…${text.slice(-6)}`

export function whenText({ time, block }: { time?: number; block: number }): string {
  return time
    ? new Date(time * 1000).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' })
    : `Block ${block}`
}

function CopyButton({ text, label }: { text: string; label: string }) {
  const [outcome, setOutcome] = useState<'Copied' | 'Select it to copy'>()
  async function copy() {
    setOutcome(
      await navigator.clipboard.writeText(text).then(
        () => 'Copied' as const,
        () => 'Select it to copy' as const,
      ),
    )
    setTimeout(() => setOutcome(undefined), 2000)
  }
  return (
    <Button small onClick={copy} aria-live="polite">
      {outcome === 'Copied' ? <Check size={15} aria-hidden /> : <Copy size={15} aria-hidden />}
      {outcome ?? label}
    </Button>
  )
}

/** Text to hand to someone: whole, copyable and, with `qr`, scannable. */
export function Shareable({
  text,
  name,
  qr,
  clipped,
}: {
  text: string
  name: string
  qr?: boolean
  clipped?: boolean
}) {
  return (
    <div className="shareable">
      {qr && <QRCodeSVG value={text} size={200} marginSize={4} title={`QR code of the ${name}`} />}
      <div className="stack tight">
        <output className={clipped ? 'block clipped' : 'block'} aria-label={name}>
          {text}
        </output>
        <CopyButton text={text} label={`Copy ${name}`} />
      </div>
    </div>
  )
}
