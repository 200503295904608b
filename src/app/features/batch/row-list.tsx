import { t } from '@lingui/core/macro'
import { ChevronLeft, ChevronRight } from 'lucide-react'
import { useState } from 'react'
import type { BatchRow } from '../../../sdk/client/types.ts'
import { sdkText } from '../../lib/sdk-text.ts'
import { countText } from '../../ui/amounts.ts'
import { Button, Field } from '../../ui/form.tsx'
import { amountText } from '../../ui/values.tsx'
import { isPaid } from './figures.ts'
import { isOwnFault } from './stops.ts'

const PAGE_ROWS = 10

function Status({ row, isActive }: { row: BatchRow; isActive: boolean }) {
  if (isPaid(row)) return <span className="tag good">{t`paid`}</span>
  if (isActive) return <span className="tag plain">{t`paying`}</span>
  if (row.mayStillArrive) return <span className="tag">{t`may still arrive`}</span>
  return row.error && isOwnFault(row.error) && <span className="tag bad">{t`failed`}</span>
}

function Row({ row, isActive }: { row: BatchRow; isActive: boolean }) {
  const { line, name, to, kind, amount, delivered, token, transactions, error } = row
  const [fee, arrived] = [amountText(row.fee, token), amountText(delivered, token)]
  const notes = [
    name && t`Line ${line}`,
    kind === 'pay' ? t`Private` : t`Public`,
    row.fee > 0n && t`Fee ${fee}`,
    delivered > 0n && !isPaid(row) && t`${arrived} has arrived`,
  ]
  return (
    <li aria-current={isActive || undefined}>
      <div className="row spread">
        <span>
          <strong>{name ? <bdi>{name}</bdi> : t`Line ${line}`}</strong> <Status row={row} isActive={isActive} />
        </span>
        <span className="figure">{amountText(amount, token)}</span>
      </div>
      <code>{to}</code>
      <p className="hint">{notes.filter(Boolean).join(' · ')}</p>
      {error && isOwnFault(error) && !isActive && <p className="field-error">{sdkText(error.message)}</p>}
      {transactions.length > 0 && (
        <details>
          <summary className="hint">{t`Transactions`}</summary>
          <code>{transactions.join('\n')}</code>
        </details>
      )}
    </li>
  )
}

const matches = ({ line, name = '', to }: BatchRow, query: string) =>
  /^\d{1,5}$/.test(query) ? line === Number(query) : `${name} ${to}`.toLowerCase().includes(query)

/** Every row in full, a page at a time. Until the user turns a page, it shows the one with `activeLine`. */
export function RowList({ rows, activeLine }: { rows: BatchRow[]; activeLine?: number }) {
  const [query, setQuery] = useState('')
  const [chosenPage, setPage] = useState<number>()
  const found = rows.filter((row) => matches(row, query.trim().toLowerCase()))
  const lastPage = Math.max(0, Math.ceil(found.length / PAGE_ROWS) - 1)
  const active = found.findIndex(({ line }) => line === activeLine)
  const page = Math.min(chosenPage ?? Math.floor(Math.max(0, active) / PAGE_ROWS), lastPage)
  const start = page * PAGE_ROWS
  const shown = found.slice(start, start + PAGE_ROWS)
  const [first, last, count] = [countText(start + 1), countText(start + shown.length), countText(found.length)]
  function search(text: string) {
    setQuery(text)
    setPage(undefined)
  }
  return (
    <div className="stack tight">
      {rows.length > PAGE_ROWS && (
        <>
          <Field type="search" label={t`Find a name, an address or a line`} value={query} onChange={search} />
          <div className="row spread nowrap">
            <Button small icon aria-label={t`Previous rows`} disabled={page === 0} onClick={() => setPage(page - 1)}>
              <ChevronLeft size={18} aria-hidden />
            </Button>
            <span className="hint" role="status">
              {found.length > 0 ? t`${first}–${last} of ${count}` : t`No row matches.`}
            </span>
            <Button small icon aria-label={t`Next rows`} disabled={page === lastPage} onClick={() => setPage(page + 1)}>
              <ChevronRight size={18} aria-hidden />
            </Button>
          </div>
        </>
      )}
      <ul className="batch-rows" aria-label={t`Rows`}>
        {shown.map((row) => (
          <Row key={row.line} row={row} isActive={row.line === activeLine} />
        ))}
      </ul>
    </div>
  )
}
