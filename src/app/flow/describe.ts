import { t } from '@lingui/core/macro'
import { deployment } from '../../../config.ts'
import { describeOperation, type Operation, type Stage } from '../../sdk/client/internal/transfers.ts'
import { sdkText } from '../lib/sdk-text.ts'

/** The SDK's description, in the user's language. */
export function describe(operation: Operation) {
  const { category, name, source, becomesPublic, walletOnly } = describeOperation(operation, deployment)
  return {
    category,
    name: sdkText(name),
    source: sdkText(source),
    becomesPublic: sdkText(becomesPublic),
    walletOnly: walletOnly && sdkText(walletOnly),
  }
}

export const STAGE_NAMES: Record<Stage, string> = {
  syncing: t`Checking the chain…`,
  'loading-key': t`Loading the proving key…`,
  witness: t`Preparing the proof…`,
  proving: t`Making the proof in your browser…`,
  permit: t`Sign the approval in your wallet…`,
  approving: t`Give the approval in your wallet…`,
  signing: t`Confirm the transaction in your wallet…`,
  quoting: t`Checking the relayer’s fee…`,
  relaying: t`Handing it to the relayer…`,
  confirming: t`Waiting for the network to confirm…`,
  proposed: t`Waiting for your wallet to execute it…`,
}

/** From these stages on, leaving only ends the wait. */
export const isWaiting = (stage: Stage | undefined) => stage === 'confirming' || stage === 'proposed'
