import { plural, t } from '@lingui/core/macro'
import { Download, Printer } from 'lucide-react'
import { useState } from 'react'
import { type IssuedTicket, ticketsCsv } from '../../../sdk/client/internal/applications.ts'
import { saveFile } from '../../lib/files.ts'
import { Button } from '../../ui/form.tsx'
import { TicketSheet } from './ticket-sheet.tsx'

/** Exports tickets, and prints those that are behind an unused link. */
export function TicketActions({ tickets }: { tickets: IssuedTicket[] }) {
  const [isPrinting, setPrinting] = useState(false)
  if (tickets.length === 0) return null
  const printable = tickets.filter(({ link }) => link)
  return (
    <div className="stack tight">
      <div className="row">
        {printable.length > 0 && (
          <Button small onClick={() => setPrinting(true)}>
            <Printer size={15} aria-hidden />
            {plural(printable.length, { one: 'Print # ticket', other: 'Print # tickets' })}
          </Button>
        )}
        <Button small onClick={() => saveFile('ghostlight-tickets.csv', 'text/csv', ticketsCsv(tickets))}>
          <Download size={15} aria-hidden /> {t`Export CSV`}
        </Button>
      </div>
      {printable.length > 0 && <p className="hint">{t`Whoever sees the sheet or the file can use these tickets.`}</p>}
      {isPrinting && <TicketSheet tickets={printable} onDone={() => setPrinting(false)} />}
    </div>
  )
}
