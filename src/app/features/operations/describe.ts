import type { Operation } from '../../../sdk/operations/journal.ts'
import type { Stage } from '../../../sdk/operations/progress.ts'
import { kindOf } from '../apps/label-text.tsx'

export const OPERATION_NAMES: Record<Operation['kind'], string> = {
  commit: 'Commit',
  reveal: 'Reveal',
  pay: 'Payment',
  gift: 'Gift',
  claim: 'Claim',
}

export const MONEY_SOURCES: Record<Operation['kind'], string> = {
  commit: 'your wallet',
  reveal: 'your private balance',
  pay: 'your private balance',
  gift: 'your private balance',
  claim: 'the gift',
}

export function nameOf({ kind, label }: Operation): string {
  if (!label || kindOf(label) === 'item') return OPERATION_NAMES[kind]
  return kind === 'reveal' ? 'Admission' : kindOf(label) === 'pass' ? 'Grant' : 'Issue'
}

/** Where things stand when `done` of an operation's steps are. */
export function standing(operation: Operation, done: number): string {
  const { kind, label, steps } = operation
  const home = MONEY_SOURCES[kind]
  if (!label)
    return done > 0
      ? `${done} of ${steps.length} parts arrived; the rest has not left ${home}.`
      : `The money has not left ${home}.`
  if (kind !== 'commit') return 'It has not been used or moved.'
  return kindOf(label) === 'item' ? 'The item has not left your wallet.' : `${done} of ${steps.length} were issued.`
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

export function whatIsPublic(operation: Operation): string {
  const { label, policy } = operation
  if (label) {
    const thing = kindOf(label) === 'item' ? 'the item' : 'the name'
    return operation.kind === 'commit'
      ? `Your wallet and ${thing}. Not who holds it.`
      : `The recipient, ${thing} and the wallet that sends it.`
  }
  if (policy && operation.kind === 'commit')
    return 'Your wallet, the token, the amount and the whole rule. A reveal shows the rule again, which points to this commit unless others use the very same one.'
  if (policy)
    return 'The recipient, the token, the amount, who sends it and the whole rule. It hides only among money under the very same rule.'
  if (operation.kind === 'commit') return 'Your wallet, the token and the amount.'
  const sender = operation.quote ? 'the relayer with its fee' : 'the wallet that sends it'
  return {
    reveal: `The recipient, the token, each amount and ${sender}. Not which commit it came from.`,
    pay: `The token and ${sender}. Not the amount, nor who is paid.`,
    gift: `The token and ${sender}. Not the amount, nor who claims it.`,
    claim: `The token and ${sender}. The gift’s sender can tell ${operation.quote ? 'that it was claimed, but not by whom' : 'that this wallet claimed it'}.`,
  }[operation.kind]
}
