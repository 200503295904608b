import { t } from '@lingui/core/macro'
import { Checkbox } from '../ui/form.tsx'
import { Notice } from '../ui/notice.tsx'

/** Asks for the user's word, without which a request that the wallet never answered is not made again. */
export function UnansweredRequest({
  isDismissed,
  onChange,
}: {
  isDismissed: boolean
  onChange(isSure: boolean): void
}) {
  return (
    <Notice tone="warning">
      <p>{t`Your wallet was asked to send this, and the chain does not show it. If the wallet still has that request, answer it there: asking again could send it twice.`}</p>
      <Checkbox checked={isDismissed} onChange={onChange}>{t`My wallet has no such request, open or pending`}</Checkbox>
    </Notice>
  )
}
