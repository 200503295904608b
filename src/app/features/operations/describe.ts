import type { Operation } from '../../../sdk/operations/journal.ts'
import type { Stage } from '../../../sdk/operations/progress.ts'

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

export const STAGE_NAMES: Record<Stage, string> = {
  syncing: 'Checking the chain…',
  'loading-key': 'Loading the proving key…',
  witness: 'Preparing the proof…',
  proving: 'Making the proof in your browser…',
  permit: 'Sign the approval in your wallet…',
  approving: 'Approve the exact amount in your wallet…',
  signing: 'Confirm the transaction in your wallet…',
  quoting: 'Checking the relayer’s fee…',
  relaying: 'Handing it to the relayer…',
  confirming: 'Waiting for the network to confirm…',
}

export function whatIsPublic(operation: Operation): string {
  if (operation.kind === 'commit') return 'Your wallet, the token and the amount.'
  const sender = operation.quote ? 'the relayer with its fee' : 'the wallet that sends it'
  return {
    reveal: `The recipient, the token, each amount and ${sender}. Not which commit it came from.`,
    pay: `The token and ${sender}. Not the amount, nor who is paid.`,
    gift: `The token and ${sender}. Not the amount, nor who claims it.`,
    claim: `The token and ${sender}. The gift’s sender can tell ${operation.quote ? 'that it was claimed, but not by whom' : 'that this wallet claimed it'}.`,
  }[operation.kind]
}
