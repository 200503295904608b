import { deployment } from '../../../config.ts'
import { describeOperation, type Operation, type Stage } from '../../sdk/client/internal/transfers.ts'

export const describe = (operation: Operation) => describeOperation(operation, deployment)

export const STAGE_NAMES: Record<Stage, string> = {
  syncing: 'Checking the chain…',
  'loading-key': 'Loading the proving key…',
  witness: 'Preparing the proof…',
  proving: 'Making the proof in your browser…',
  permit: 'Sign the approval in your wallet…',
  approving: 'Give the approval in your wallet…',
  signing: 'Confirm the transaction in your wallet…',
  quoting: 'Checking the relayer’s fee…',
  relaying: 'Handing it to the relayer…',
  confirming: 'Waiting for the network to confirm…',
}
