import type { FollowOptions } from '../chain/follow.ts'
import type { ProofProgress } from '../prover/prover.ts'

export type Stage = 'syncing' | ProofProgress['stage'] | 'permit' | 'approving' | 'signing' | 'confirming'

export interface Progress {
  stage: Stage
  /** Which of the operation's transactions, from zero. */
  step?: number
  fraction?: number
}

export interface RunOptions extends FollowOptions {
  onProgress?(progress: Progress): void
}
