import { t } from '@lingui/core/macro'
import { Trans } from '@lingui/react/macro'
import { useState } from 'react'
import { normalizeError } from '../../sdk/client/internal/basics.ts'
import type { PlannedWalletTransfer } from '../../sdk/client/internal/wallet-transfers.ts'
import { useAction } from '../lib/action.ts'
import { Button } from '../ui/form.tsx'
import { ErrorNotice, Notice } from '../ui/notice.tsx'
import { WalletTransferRun } from './wallet-sending.tsx'

interface FailureProps {
  error: unknown
  onRetry?(): unknown
  onDiscard(): unknown
}

/** Why a wallet's transfer could not be planned. If its record is damaged, the user can go on without that. */
export function WalletPlanFailure({ error, onRetry, onDiscard }: FailureProps) {
  if (!error || normalizeError(error).reason !== 'WALLET_RECORD_DAMAGED')
    return <ErrorNotice error={error} money={t`Nothing was sent.`} onRetry={onRetry} />
  return (
    <>
      <ErrorNotice error={error} />
      <Button onClick={onDiscard}>{t`Discard the damaged record`}</Button>
    </>
  )
}

/** Warns if a planned transfer may have been sent before. */
export function RepeatWarning({ planned: { resumed, damage } }: { planned: PlannedWalletTransfer }) {
  const transaction = damage?.equalTransaction
  if (!resumed && !transaction) return null
  return (
    <Notice tone="warning">
      {transaction ? (
        <p>
          <Trans>
            This wallet recently sent the same transfer, in <code>{transaction}</code>. Going on sends it a second time.
          </Trans>
        </p>
      ) : (
        <p>{t`You began this same transfer before. Going on continues it, and does not send a second one.`}</p>
      )}
    </Notice>
  )
}

interface Props {
  /** The button's text. Without one there is nothing to start, but a transfer under way is still followed. */
  label: string | undefined
  primary?: boolean
  plan(discardDamaged: boolean): Promise<PlannedWalletTransfer>
}

/** A wallet's transfer whose button says all that there is to review. */
export function WalletTransferButton({ label, primary, plan }: Props) {
  const [planned, setPlanned] = useState<PlannedWalletTransfer>()
  const planning = useAction(async (_, discardDamaged: boolean) => setPlanned(await plan(discardDamaged)))
  const [isAgreed, setIsAgreed] = useState(false)
  function close() {
    setPlanned(undefined)
    setIsAgreed(false)
  }
  // Only sending discards a damaged record, so the user first sees whether this was sent before.
  if (planned?.damage && !isAgreed)
    return (
      <>
        <RepeatWarning planned={planned} />
        {!planned.resumed && !planned.damage.equalTransaction && (
          <p>{t`The chain shows no equal transfer among this wallet’s recent ones.`}</p>
        )}
        <Button primary onClick={() => setIsAgreed(true)}>{t`Discard the record and send`}</Button>
        <Button quiet onClick={close}>{t`Back`}</Button>
      </>
    )
  if (planned)
    return (
      <>
        <RepeatWarning planned={planned} />
        <WalletTransferRun planned={planned} confirmed onLanded={close} onGiveUp={close} />
      </>
    )
  if (!label) return null
  return (
    <>
      <WalletPlanFailure error={planning.error} onDiscard={() => planning.run(true)} />
      <Button primary={primary} disabled={planning.busy} onClick={() => planning.run(false)}>
        {label}
      </Button>
    </>
  )
}
