import { t } from '@lingui/core/macro'
import { Trans } from '@lingui/react/macro'
import { Link } from '@tanstack/react-router'
import type { Activity } from '../../../sdk/client/internal/accounts.ts'
import { giftLink } from '../../../sdk/client/internal/transfers.ts'
import { network } from '../../shared/runtime.ts'
import { Notice } from '../../ui/notice.tsx'
import { Shareable } from '../../ui/values.tsx'
import { openedGift } from './opened-link.ts'

/** Activity comes from the chain, so a link exists only once its funding is confirmed. */
export function GiftLink({ activity }: { activity: Activity | undefined }) {
  if (activity?.gift?.status !== 'open') return null
  const link = giftLink(location.href, network, activity.gift.entropy)
  return (
    <>
      <Shareable name={t`gift link`} text={link} qr />
      <Notice tone="warning">
        <p>
          <Trans>
            Anyone who sees this link can take the money, so send it privately. Until it is claimed, you can{' '}
            <Link to="/claim" onClick={() => openedGift.update({ link })}>
              take it back
            </Link>
            .
          </Trans>
        </p>
      </Notice>
    </>
  )
}
