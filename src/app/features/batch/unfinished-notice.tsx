import { t } from '@lingui/core/macro'
import { Link } from '@tanstack/react-router'
import type { SavedProgress } from '../../../sdk/client/internal/saved-batch.ts'
import { countText } from '../../ui/amounts.ts'
import { Notice } from '../../ui/notice.tsx'

/** For Home. It must import nothing that reads a list, or the first page would load the CSV parser. */
export function UnfinishedBatchNotice({ saved }: { saved: SavedProgress }) {
  if (saved.paid === saved.rows) return null
  const [paid, rows] = [countText(saved.paid), countText(saved.rows)]
  return (
    <Notice tone={saved.isRunning ? 'info' : 'warning'}>
      <p>
        {saved.isRunning
          ? t`Another tab is paying a batch: ${paid} of ${rows} paid.`
          : t`A batch is unfinished: ${paid} of ${rows} paid.`}{' '}
        <Link to="/batch">{t`Open the batch`}</Link>
      </p>
    </Notice>
  )
}
