import { t } from '@lingui/core/macro'
import type { BatchReading } from '../../../sdk/client/types.ts'
import { Select } from '../../ui/form.tsx'
import { type Role, withIgnored, withRole } from './column-choices.ts'
import type { DraftProps } from './draft.ts'

const NONE = 'none'
const EXAMPLE_LENGTH = 22

const LABELS: Record<Role, string> = {
  address: t`Recipient column`,
  amount: t`Amount column`,
  token: t`Token column`,
}

export function columnName({ columns }: BatchReading, number: number) {
  const title = columns.find((column) => column.number === number)?.title
  // Two columns may share a title.
  const isUnique = columns.filter((column) => column.title === title).length === 1
  return title && isUnique ? title : title ? t`${title} (column ${number})` : t`Column ${number}`
}

const clipped = (cell: string) => (cell.length > EXAMPLE_LENGTH ? `${cell.slice(0, EXAMPLE_LENGTH)}…` : cell)

function doubtText(role: Role, reading: BatchReading, rivals: number[]) {
  const names = rivals.map((number) => columnName(reading, number)).join(', ')
  if (role === 'token') return t`Tokens may be named in: ${names}. Choose the column, or “None”.`
  if (rivals.length === 0) return t`No column is left for this. Each line needs an address and an amount.`
  return role === 'address'
    ? t`Which column is to be paid? It could be: ${names}.`
    : t`Which column holds the number of tokens? It could be: ${names}.`
}

/** One role's column. Where the list leaves it open, nothing is chosen until the user does. */
export function ColumnField({ of: role, reading, draft, edit }: DraftProps & { of: Role; reading: BatchReading }) {
  const rivals = reading.questions.flatMap((one) => (one.about === role && 'columns' in one ? [one.columns] : []))[0]
  const used = reading.used[role]?.number
  const examples = reading.columns.find(({ number }) => number === used)?.examples
  function choose(value: string) {
    if (value === NONE) edit({ columns: withIgnored(draft.columns, used ? [used] : (rivals ?? [])) })
    else if (value) edit({ columns: withRole(draft.columns, role, Number(value)) })
  }
  const options = reading.columns.map(({ number, examples: [first] }): [string, string] => {
    const name = columnName(reading, number)
    return [String(number), first && number !== used ? `${name} · ${clipped(first)}` : name]
  })
  if (role === 'token') options.unshift([NONE, t`None`])
  if (rivals) options.unshift(['', t`Choose…`])
  return (
    <div className="stack batch-field">
      <Select label={LABELS[role]} value={rivals ? '' : String(used ?? NONE)} onChange={choose} options={options} />
      {rivals && (
        <p className="batch-doubt" role="status">
          {doubtText(role, reading, rivals)}
        </p>
      )}
      {examples && <p className="hint clipped">{examples.map(clipped).join(' · ')}</p>}
    </div>
  )
}
