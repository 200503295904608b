import { t } from '@lingui/core/macro'
import { Trans } from '@lingui/react/macro'
import { Link } from '@tanstack/react-router'
import type { Address } from 'viem'
import type { IssuedNote } from '../../../sdk/client/internal/accounts.ts'
import { checkIn, reminderCalendar } from '../../../sdk/client/internal/policies.ts'
import { giftLink } from '../../../sdk/client/internal/transfers.ts'
import { useAction } from '../../lib/action.ts'
import { saveFile } from '../../lib/files.ts'
import { network, refresh, services } from '../../shared/runtime.ts'
import { currentWallet, WalletGate } from '../../shared/wallet/wallet.tsx'
import { Button } from '../../ui/form.tsx'
import { ErrorNotice, Notice } from '../../ui/notice.tsx'
import { Shareable } from '../../ui/values.tsx'
import { openedGift } from '../gifts/opened-link.ts'

export function CheckIn({ owner, opensAt, period }: { owner: Address; opensAt: number; period: number }) {
  const checking = useAction(async (signal) =>
    checkIn(services, await currentWallet(), owner, { signal }).then(refresh),
  )
  return (
    <>
      <WalletGate why={t`Connect the wallet that owns this switch to check in.`}>
        <div className="row">
          <Button small primary disabled={checking.busy} onClick={checking.run}>
            {checking.busy ? t`Checking in…` : t`Check in`}
          </Button>
          <Button
            small
            onClick={() => saveFile('check-in.ics', 'text/calendar', reminderCalendar(opensAt, period))}
          >{t`Save a calendar reminder`}</Button>
        </div>
      </WalletGate>
      <ErrorNotice error={checking.error} />
    </>
  )
}

export function HeirLink({ note }: { note: IssuedNote }) {
  if (!note.link) return null
  const link = giftLink(location.href, network, note.link.entropy)
  return (
    <>
      <Shareable name={t`heir’s link`} text={link} qr />
      <Notice tone="warning">
        <p>
          <Trans>
            Once the switch opens, anyone who has this link can take the money, so give it to your heir alone. You can{' '}
            <Link to="/claim" onClick={() => openedGift.update({ link })}>
              take it back
            </Link>{' '}
            until they do.
          </Trans>
        </p>
      </Notice>
    </>
  )
}
