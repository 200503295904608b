import { t } from '@lingui/core/macro'
import type { Stage } from '../../sdk/client/internal/transfers.ts'
import { WalletGate } from '../shared/wallet/wallet.tsx'
import { Button } from '../ui/form.tsx'
import { ErrorNotice, Loading } from '../ui/notice.tsx'
import { isWaiting, STAGE_NAMES } from './describe.ts'
import { UnansweredRequest } from './unanswered-request.tsx'
import { useWalletRun, type WalletRun, type WalletRunOptions } from './use-wallet-run.ts'

const WALLET_STAGE_NAMES: Record<Stage, string> = {
  ...STAGE_NAMES,
  approving: t`Approve the exact amount in your wallet…`,
}

/** The progress of a wallet's transfer, and the ways on if it has stopped. Giving up only leaves this screen. */
export function WalletSending({ run, onGiveUp }: { run: WalletRun; onGiveUp(): void }) {
  const { progress, error, stage } = run
  if (run.busy)
    return (
      <>
        <Loading>{WALLET_STAGE_NAMES[stage]}</Loading>
        <Button quiet onClick={run.cancel}>
          {isWaiting(stage) ? t`Stop waiting` : t`Cancel`}
        </Button>
      </>
    )
  const isSent = progress?.state === 'pending' || progress?.state === 'landed'
  const isRefusedAsRepeat = error?.reason === 'REQUEST_UNANSWERED'
  const isUnanswered = progress?.state === 'unanswered' || (isRefusedAsRepeat && !isSent)
  const isUnasked = !run.pollError && progress?.transfer.attempts.length === 0
  return (
    <>
      <ErrorNotice error={!isRefusedAsRepeat && error} money={isUnasked ? t`Nothing was sent.` : undefined} />
      {!error && <ErrorNotice background error={run.pollError} money={t`This page keeps trying.`} />}
      {progress?.state === 'pending' && (
        <Loading>{STAGE_NAMES['subject' in progress ? 'proposed' : 'confirming']}</Loading>
      )}
      {isUnanswered && <UnansweredRequest isDismissed={run.isDismissed} onChange={run.dismiss} />}
      <WalletGate why={t`Connect your wallet to go on.`} on={run.chain}>
        <Button primary disabled={!progress || (isUnanswered && !run.isDismissed)} onClick={() => run.run(!isSent)}>
          {isSent ? t`Check on it` : t`Continue`}
        </Button>
      </WalletGate>
      <Button quiet onClick={onGiveUp}>{t`Give up`}</Button>
    </>
  )
}

/** For a screen that needs nothing else of the transfer's state. */
export const WalletTransferRun = ({ onGiveUp, ...options }: WalletRunOptions & { onGiveUp(): void }) => (
  <WalletSending run={useWalletRun(options)} onGiveUp={onGiveUp} />
)
