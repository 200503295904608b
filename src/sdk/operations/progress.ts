import type { FollowOptions } from '../chain/follow.ts'
import type { ProofProgress } from '../prover/prover.ts'
import type { Step } from './operation.ts'
import type { Session } from './session.ts'

export type Stage =
  | 'syncing'
  | ProofProgress['stage']
  | 'permit'
  | 'approving'
  | 'signing'
  | 'quoting'
  | 'relaying'
  | 'confirming'
  | 'proposed'

export interface Progress {
  stage: Stage
  /** Which of the operation's transactions, from zero. */
  step?: number
  fraction?: number
}

export interface RunOptions extends FollowOptions {
  onProgress?(progress: Progress): void
  /** The most that the relayer may take in all, if the rest must be planned anew. By default, what was planned. */
  maxFee?: bigint
}

/** What sending one step needs, whoever sends it. */
export interface StepRun {
  session: Session
  options: RunOptions
  /** Changes the step, and stores the operation. */
  update(changes: Partial<Step>): Promise<void>
  /** Whether the account's ordinary sync shows that the step is no longer needed, or no longer possible. */
  isSettled(): Promise<boolean>
}
