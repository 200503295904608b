import './ticket-sheet.css'
import { t } from '@lingui/core/macro'
import { QRCodeSVG } from 'qrcode.react'
import { useEffect, useEffectEvent } from 'react'
import { createPortal } from 'react-dom'
import type { IssuedTicket } from '../../../sdk/client/internal/applications.ts'
import { numberText } from './label-text.tsx'

/** Opens the print dialog, with the tickets in place of the page. Nothing of it shows on a screen. */
export function TicketSheet({ tickets, onDone }: { tickets: IssuedTicket[]; onDone(): void }) {
  const done = useEffectEvent(onDone)
  useEffect(() => {
    print()
    // Not on `afterprint`, which a phone may send before it has drawn the pages.
    const listening = new AbortController()
    for (const event of ['pointerdown', 'keydown']) addEventListener(event, () => done(), { signal: listening.signal })
    return () => listening.abort()
  }, [])
  return createPortal(
    <ul className="ticket-sheet">
      {tickets.map(({ number, name, issuer, link = '' }) => (
        <li key={number}>
          <div className="stack tight">
            <strong className="ticket-number">{numberText(number)}</strong>
            <strong className="ticket-name">{name}</strong>
            <p>{t`Admits one, once. Scan the code to use it, and let nobody else see it.`}</p>
            <p>
              {t`Issuer`} <code>{issuer}</code>
            </p>
          </div>
          <QRCodeSVG value={link} level="M" marginSize={4} />
        </li>
      ))}
    </ul>,
    document.body,
  )
}
