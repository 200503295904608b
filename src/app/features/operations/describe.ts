import { deployment } from '../../../../config.ts'
import { describeOperation } from '../../../sdk/actions/transfers.ts'
import type { Operation } from '../../../sdk/operations/operation.ts'
import type { Stage } from '../../../sdk/operations/progress.ts'
import { kindOf } from '../apps/label-text.tsx'

export const describe = (operation: Operation) => describeOperation(operation, deployment)

/** Where things stand when `done` of an operation's steps are. */
export function standing(operation: Operation, done: number): string {
  const { steps } = operation
  const { source } = describe(operation)
  if (operation.kind === 'redeem') return 'It has not been used or moved.'
  if (operation.kind === 'issue')
    return kindOf(operation.label) === 'item'
      ? 'The item has not left your wallet.'
      : `${done} of ${steps.length} were issued.`
  return done > 0
    ? `${done} of ${steps.length} parts arrived; the rest has not left ${source}.`
    : `The money has not left ${source}.`
}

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
