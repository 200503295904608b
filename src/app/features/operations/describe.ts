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
  confirming: 'Waiting for the network to confirm…',
}

export const WHAT_IS_PUBLIC: Record<Operation['kind'], string> = {
  commit: 'Your wallet, the token and the amount.',
  reveal: 'The recipient, the token, each amount and the wallet that sends it. Not which commit it came from.',
  pay: 'The token and the wallet that sends it. Not the amount, nor who is paid.',
  gift: 'The token and the wallet that sends it. Not the amount, nor who claims it.',
  claim: 'The token and the wallet that sends it. The gift’s sender can tell that this wallet claimed it.',
}
