// A proposal is a request to a contract wallet. It may wait there for days, so it is stored before the wallet is asked.
import * as z from 'zod/mini'
import { addressSchema } from '../core/schemas.ts'

export const proposalSchema = z.object({
  id: z.string(),
  /** Equal for a request and its retry. It must give away nothing private, since the record is not encrypted. */
  subject: z.string(),
  chainId: z.int(),
  wallet: addressSchema,
  /** Unix milliseconds. */
  createdAt: z.number(),
  /** The wallet's answer: a Safe's off-chain hash, a transaction's hash or a batch's id. */
  hash: z.optional(z.string()),
  isBatch: z.optional(z.boolean()),
  /** Until when the chain accepts it, in Unix seconds. */
  deadline: z.optional(z.bigint()),
  /** A Safe as it was when asked. It has not executed the proposal before `fromBlock`. */
  safe: z.optional(z.object({ nonce: z.bigint(), threshold: z.int(), version: z.string(), fromBlock: z.int() })),
  /** Missing while the wallet may still hold it. */
  outcome: z.optional(z.enum(['executed', 'failed', 'rejected'])),
  closedAt: z.optional(z.number()),
})

export type StoredProposal = z.infer<typeof proposalSchema>

/** The proposals on all of a deployment's chains, oldest first. */
export interface ProposalBook {
  list(): Promise<StoredProposal[]>
  /** No other tab can change the list meanwhile. */
  change(change: (all: StoredProposal[]) => StoredProposal[]): Promise<void>
  /** Moves a damaged record aside, and keeps its bytes. A sound record stays. */
  discardIfDamaged(): Promise<void>
}
