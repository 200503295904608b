import { plural, t } from '@lingui/core/macro'
import type { BatchRow } from '../../../sdk/client/types.ts'
import { CopyWarning } from '../../shared/tokens/token-line.tsx'
import { Facts } from '../../ui/layout.tsx'
import { Notice } from '../../ui/notice.tsx'
import { feeLimitOf, isPaid, sumText } from './figures.ts'
import { Totals } from './totals.tsx'

const missingOf = ({ amount, delivered }: BatchRow) => amount - delivered

function publicText(due: BatchRow[]) {
  const count = due.filter(({ kind }) => kind === 'reveal').length
  if (count === 0)
    return t`Only the token and the time of each payment become public, and not the amounts or who is paid.`
  if (count === due.length)
    return t`Every recipient and amount becomes public, and the timing can show that they belong together.`
  return plural(count, {
    one: 'The one row with a 0x address becomes public, with its amount. The others show only their token and time.',
    other:
      'The # rows with a 0x address become public, with their amounts, and the timing can show that they belong together. The others show only their token and time.',
  })
}

/** `relayer` is undefined where the wallet sends. */
export function ReviewFacts({ rows, relayer }: { rows: BatchRow[]; relayer: string | undefined }) {
  const due = rows.filter((row) => !isPaid(row))
  const skipped = rows.length - due.length
  const unlisted = [...new Set(due.map(({ token }) => token))].filter(({ listed }) => !listed)
  const [fees, most] = [sumText(due, ({ fee }) => fee), sumText(due, feeLimitOf)]
  const host = relayer && new URL(relayer).host
  return (
    <>
      <Totals rows={due} amountOf={missingOf} />
      {unlisted.map((token) => (
        <CopyWarning key={token.address} token={token} />
      ))}
      <Facts
        rows={{
          [t`Already paid`]: skipped > 0 && plural(skipped, { one: '# row, skipped', other: '# rows, skipped' }),
          [t`Unlisted token`]: unlisted.length > 0 && <code>{unlisted.map(({ address }) => address).join('\n')}</code>,
          [t`Relayer’s fees`]: relayer && (
            <>
              {fees || t`None`}
              {fees && <p className="hint">{t`At most ${most}, if its price rises`}</p>}
            </>
          ),
          [t`Network fees`]: !relayer && t`Your wallet shows each one, and asks for each row`,
          [t`In all`]: fees && sumText(due, (row) => missingOf(row) + row.fee),
          [t`Sent by`]: host && t`The relayer at ${host}`,
        }}
      />
      <Notice>
        <p>{publicText(due)}</p>
      </Notice>
    </>
  )
}
