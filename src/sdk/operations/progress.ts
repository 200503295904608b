import type { FollowOptions } from '../chain/follow.ts'
import type { ProofProgress } from '../prover/prover.ts'
import type { SpendStep } from './journal.ts'
import type { Session } from './session.ts'

export type Stage =
  'syncing' | ProofProgress['stage'] | 'permit' | 'approving' | 'signing' | 'quoting' | 'relaying' | 'confirming'

export interface Progress {
  stage: Stage
  /** Which of the operation's transactions, from zero. */
  step?: number
  fraction?: number
}

export interface RunOptions extends FollowOptions {
  onProgress?(progress: Progress): void
}

/** What sending one step needs, whoever sends it. */
export interface StepRun {
  session: Session
  options: RunOptions
  /** Changes the step, and stores the operation. */
  update(changes: Partial<SpendStep>): Promise<void>
  /** Whether the account's ordinary sync shows the step on chain. */
  landed(): Promise<boolean>
}
