// Asks a contract wallet once, and waits for the effect. Its answer may be a hash that no node will ever know, and its
// account nonce says nothing, so silence never counts as a failure.
import { type Address, bytesToHex, isHash, numberToHex } from 'viem'
import { randomBytes } from '../../protocol/bytes.ts'
import { GhostError } from '../../protocol/error.ts'
import { cancellable, sleep, throwIfCancelled } from '../core/async.ts'
import type { ChainLink } from './connection.ts'
import { FAILURES_TOLERATED, type FollowOptions, undefinedIfNotFound, withTiming } from './follow.ts'
import type { ProposalBook, StoredProposal } from './proposal-record.ts'
import { findExecution, readSafe } from './safe.ts'
import { type Call, checkWallet, estimateGas, isRefusal, type Wallet } from './wallet.ts'
import { batchState, cannotBatch } from './wallet-calls.ts'

/** The chain is read less often as the wait grows. */
const BACK_OFF = { share: 20, longestMilliseconds: 15_000 }

export function bookOf({ proposals }: ChainLink): ProposalBook {
  if (proposals) return proposals
  throw new Error('A contract wallet needs a connection that was made by withProposals.')
}

/** The open proposal for a subject, or else the latest closed one. */
export async function findProposal(link: ChainLink, subject: string) {
  const own = (await bookOf(link).list()).filter((proposal) => proposal.subject === subject)
  return own.find(({ outcome }) => !outcome) ?? own.at(-1)
}

export const isOpen = (proposal: StoredProposal | undefined) => !!proposal && !proposal.outcome

const amend = (link: ChainLink, id: string, changes: Partial<StoredProposal>) =>
  bookOf(link).change((all) => all.map((one) => (one.id === id ? { ...one, ...changes } : one)))

/** Closes the open proposal with this id or subject. Only the user's word, or the wallet's, may make it `rejected`. */
export const closeProposal = (link: ChainLink, name: string, outcome: StoredProposal['outcome']) =>
  bookOf(link).change((all) =>
    all.map((one) =>
      isOpen(one) && [one.id, one.subject].includes(name) ? { ...one, outcome, closedAt: Date.now() } : one,
    ),
  )

type Request = Pick<StoredProposal, 'subject' | 'deadline' | 'isBatch'>

/** Calls `ask` unless the subject has an open proposal. Its answer is recorded even after the caller has stopped waiting. */
export async function propose(
  link: ChainLink,
  wallet: Address,
  request: Request,
  ask: () => Promise<string>,
  signal?: AbortSignal,
) {
  const id = bytesToHex(randomBytes(12))
  const safe = await readSafe(link, wallet)
  throwIfCancelled(signal)
  let isRepeat = false
  await bookOf(link).change((all) => {
    isRepeat = all.some((other) => isOpen(other) && other.subject === request.subject)
    return isRepeat ? all : [...all, { ...request, id, chainId: link.chain.id, wallet, safe, createdAt: Date.now() }]
  })
  if (isRepeat) return
  const answer = ask().then(
    // An answer shows that the wallet has it, whatever the user has said meanwhile.
    (hash) => amend(link, id, { hash, outcome: undefined }),
    async (error) => {
      if (isRefusal(error) || (request.isBatch && cannotBatch(error))) await closeProposal(link, id, 'rejected')
      throw error
    },
  )
  await cancellable(answer, signal)
}

/**
 * Proposes one call without a gas limit. A Safe would take ours as its `safeTxGas`, which fixes it for days and lets a
 * failing call use up the owners' signatures.
 */
export async function proposeCall(link: ChainLink, wallet: Wallet, request: Request, call: Call, signal?: AbortSignal) {
  const { gas, to, data, value = 0n } = call
  const from = wallet.account.address
  if (gas === undefined) await estimateGas(link, wallet, call)
  await checkWallet(link, wallet)
  const transaction = { from, to, data, value: numberToHex(value), chainId: numberToHex(link.chain.id) }
  // A Safe gives every failure the code -32000, after which viem's `sendTransaction` asks again under another method.
  const ask = () => wallet.request({ method: 'eth_sendTransaction', params: [transaction] }, { retryCount: 0 })
  await propose(link, from, request, ask, signal)
}

/** `expired` and `reverted` are open too: the wallet may keep them in its queue. */
export type ProposalState = NonNullable<StoredProposal['outcome']> | 'waiting' | 'unanswered' | 'expired' | 'reverted'

async function executionOf(link: ChainLink, { id, hash, safe, wallet }: StoredProposal) {
  if (!hash || !isHash(hash)) return undefined
  if (safe) {
    const { outcome, fromBlock } = await findExecution(link, wallet, safe, hash)
    if (outcome) return outcome
    if (fromBlock > safe.fromBlock) await amend(link, id, { safe: { ...safe, fromBlock } })
  }
  // A wallet that executes at once answers with the real hash.
  const receipt = await link.client.getTransactionReceipt({ hash }).catch(undefinedIfNotFound)
  return receipt && (receipt.status === 'success' ? 'executed' : 'reverted')
}

/** Reads from the chain how a proposal stands, and closes it if it has been executed. */
export async function proposalState(link: ChainLink, proposal: StoredProposal): Promise<ProposalState> {
  const { id, hash, outcome, deadline } = proposal
  if (outcome) return outcome
  // The time is read first, so that what lands at the last moment is not taken for expired.
  const isExpired = deadline !== undefined && (await link.client.getBlock()).timestamp > deadline
  const execution = await executionOf(link, proposal)
  if (execution && execution !== 'reverted') await closeProposal(link, id, execution)
  return execution ?? (isExpired ? 'expired' : hash ? 'waiting' : 'unanswered')
}

const FAULTS: Partial<Record<ProposalState, () => GhostError>> = {
  rejected: () => new GhostError('WALLET_REFUSED', 'This request was rejected in your wallet.', { retryable: true }),
  failed: () =>
    new GhostError('TRANSACTION_REVERTED', 'Your wallet has finished with this request, and it had no effect.', {
      retryable: true,
    }),
  expired: () =>
    new GhostError(
      'WALLET_BUSY',
      'This request expired before your wallet executed it. Reject it in the wallet, and confirm that you have, before you ask again.',
      { reason: 'PROPOSAL_STUCK' },
    ),
  reverted: () =>
    new GhostError(
      'WALLET_BUSY',
      'Your wallet failed to execute this request, and may still hold it. Execute it there again, or reject it and confirm that you have.',
      { reason: 'PROPOSAL_STUCK', retryable: true },
    ),
}

/** Waits, for however long, until `landed` sees the effect. `wallet` is asked only about a batch that the chain cannot trace. */
export async function awaitProposal(
  link: ChainLink,
  subject: string,
  landed: () => Promise<boolean>,
  options: FollowOptions,
  wallet?: Wallet,
) {
  const { signal, pollInterval, droppedAfter } = withTiming(options)
  let endedAt: number | undefined

  /** The effect is read last, so that a proposal that lands meanwhile is never taken for a failed one. */
  async function look(proposal: StoredProposal | undefined) {
    const state = proposal ? await proposalState(link, proposal) : 'rejected'
    const batch = state === 'waiting' && proposal?.isBatch && !proposal.safe && proposal.hash
    const isOver = state === 'executed' || (batch && wallet && (await batchState(link, wallet, batch)) === 'over')
    endedAt = isOver ? (endedAt ?? Date.now()) : undefined
    // A bundler's transaction succeeds even if the call in it fails.
    const isInVain = endedAt !== undefined && Date.now() - endedAt >= droppedAfter
    return (await landed()) ? 'landed' : isInVain ? 'failed' : state
  }

  options.onProgress?.({ stage: 'proposed' })
  const startedAt = Date.now()
  for (let failures = 0, dueAt = 0; ; await sleep(pollInterval, signal)) {
    const proposal = await findProposal(link, subject)
    if (isOpen(proposal) && Date.now() < dueAt) continue
    dueAt = Date.now() + Math.min(BACK_OFF.longestMilliseconds, (Date.now() - startedAt) / BACK_OFF.share)
    const state = await cancellable(look(proposal), signal).catch((error) => {
      if (signal?.aborted || ++failures === FAILURES_TOLERATED) throw error
    })
    if (!state) continue
    failures = 0
    if (state === 'landed') return closeProposal(link, subject, 'executed')
    if (state === 'failed') await closeProposal(link, subject, 'failed')
    const fault = FAULTS[state]
    if (fault) throw fault()
  }
}
