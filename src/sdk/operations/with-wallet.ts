// What a wallet may still hold of an operation's steps.
import { keccak256, stringToBytes } from 'viem'
import type { ChainLink } from '../chain/connection.ts'
import { closeProposal, findProposal, isOpen } from '../chain/proposals.ts'
import type { Operation, Step } from './operation.ts'
import type { Status } from './status.ts'

/** Only the account knows an operation's mark, so this shows nothing of the note. */
export const subjectOf = ({ mark }: Operation, step: Step) =>
  keccak256(stringToBytes(`${mark} ${'inputs' in step ? step.inputs[0] : step.note.leaf}`))

export const hasOpenProposal = async (link: ChainLink, operation: Operation, step: Step) =>
  !!step.proposed && isOpen(await findProposal(link, subjectOf(operation, step)))

export const hasOpenBatch = ({ batch }: Step) => !!batch && batch.state !== 'over'

export const isWithWallet = async (link: ChainLink, operation: Operation, step: Step | undefined) =>
  !!step && (!!step.sent || hasOpenBatch(step) || hasOpenProposal(link, operation, step))

/** For steps that landed while nothing waited for them. */
export async function closeLandedProposals(link: ChainLink, operation: Operation, { steps }: Status) {
  for (const [at, step] of operation.steps.entries())
    if (steps[at] === 'done' && (await hasOpenProposal(link, operation, step)))
      await closeProposal(link, subjectOf(operation, step), 'executed')
}
