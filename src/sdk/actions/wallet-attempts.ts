// What the chain says about the attempts at a wallet transfer.
import { type Hex, isAddressEqual } from 'viem'
import { isCanonical } from '../chain/blocks.ts'
import { undefinedIfNotFound } from '../chain/follow.ts'
import { findProposal, proposalState } from '../chain/proposals.ts'
import { REORG_BLOCKS, type WalletAction } from './wallet-action.ts'
import type { Attempt, Landed, WalletTransfer } from './wallet-journal.ts'

/**
 * Finds the transfer's transaction by its effect, since a wallet can change the hash or never tell it. An equal
 * transfer by someone else, with another nonce, or that belongs to one of `all`, is not taken for it.
 */
export async function findLanded(
  action: WalletAction,
  transfer: WalletTransfer,
  all: WalletTransfer[],
): Promise<Landed | undefined> {
  const { client } = action.link
  const { id, sender, attempts, afterBlock, landed } = transfer
  if (attempts.length === 0) return undefined
  if (landed) {
    if (await isCanonical(client, landed.block, landed.blockHash, Number(await client.getBlockNumber()))) return landed
  }
  const hashesOf = (one: WalletTransfer) =>
    [one.landed?.transaction, ...one.attempts.map(({ hash }) => hash)].filter((hash) => hash !== undefined)
  const taken = new Set(all.filter((other) => other.id !== id).flatMap(hashesOf))
  const own = hashesOf(transfer)

  async function fitsAnAttempt(hash: Hex, block: number) {
    const { from, nonce } = await client.getTransaction({ hash })
    if (!isAddressEqual(from, sender)) return block > afterBlock
    return attempts.some((attempt) =>
      attempt.nonceIs === 'guessed'
        ? block > afterBlock || nonce >= (attempt.nonce ?? Infinity)
        : nonce === attempt.nonce,
    )
  }

  const others = await action.candidates(Math.max(0, afterBlock - REORG_BLOCKS))
  for (const hash of new Set([...own, ...others.filter((other) => !taken.has(other))])) {
    const receipt = await client.getTransactionReceipt({ hash }).catch(undefinedIfNotFound)
    const effect = receipt && action.effectIn(receipt)
    if (!effect) continue
    const block = Number(receipt.blockNumber)
    if (own.includes(hash) || (action.isBySender(receipt) && (await fitsAnAttempt(hash, block))))
      return { transaction: hash, block, blockHash: receipt.blockHash, ...effect }
  }
}

/** What is known of a transfer, from the most to the least certain. */
export type WalletProgress =
  | { state: 'landed'; landed: Landed }
  /** A node has this attempt's transaction. */
  | { state: 'pending'; attempt: Attempt & { hash: Hex; nonce: number } }
  /** A contract wallet has the proposal with this subject. */
  | { state: 'pending'; subject: string }
  /** A wallet may still send an attempt, with a nonce that we do not control. */
  | { state: 'unanswered' }
  /** It can be sent. `nonce` is the one to use; `isRepeat` says that an earlier attempt with it could still land. */
  | { state: 'unsent'; nonce: number; isRepeat: boolean; isWalletBusy: boolean }

/** The effect is read last, so that an attempt that lands meanwhile is never taken for a failed one. */
export async function readProgress(
  action: WalletAction,
  transfer: WalletTransfer,
  all: WalletTransfer[],
): Promise<WalletProgress> {
  const { client } = action.link
  const address = transfer.sender
  const confirmed = await client.getTransactionCount({ address })
  const next = Math.max(confirmed, await client.getTransactionCount({ address, blockTag: 'pending' }))
  let pending: WalletProgress | undefined
  const open: Attempt[] = []
  for (const attempt of transfer.attempts) {
    const { id, hash, nonce = 0, nonceIs, isDismissed } = attempt
    if (attempt.isProposal) {
      const proposal = await findProposal(action.link, id)
      const state = proposal && (await proposalState(action.link, proposal))
      if (state === 'failed' || state === 'rejected') continue
      if (state && state !== 'executed') pending = { state: 'pending', subject: id }
      // Its record is lost, or a reorg may have put it back into the wallet's queue.
      else if (!isDismissed) open.push(attempt)
      continue
    }
    const receipt = hash && (await client.getTransactionReceipt({ hash }).catch(undefinedIfNotFound))
    if (receipt?.status === 'reverted') continue
    const known = hash && (await client.getTransaction({ hash }).catch(undefinedIfNotFound))
    if (known && (receipt || known.nonce >= confirmed))
      pending = { state: 'pending', attempt: { ...attempt, hash, nonce: known.nonce } }
    else if (nonceIs === 'guessed' ? !isDismissed : nonce >= confirmed && (nonceIs === 'pinned' || !isDismissed))
      open.push(attempt)
  }
  const landed = await findLanded(action, transfer, all)
  if (landed) return { state: 'landed', landed }
  if (pending) return pending
  if (open.some(({ nonceIs }) => nonceIs !== 'pinned')) return { state: 'unanswered' }
  const pinned = open.filter(({ nonce = 0, isDismissed }) => nonce <= next || !isDismissed).at(-1)?.nonce
  // An attempt that failed or was dismissed may have a replacement among the wallet's pending transactions.
  const isWalletBusy = transfer.attempts.length > 0 && next > (pinned ?? confirmed)
  return { state: 'unsent', nonce: pinned ?? next, isRepeat: pinned !== undefined, isWalletBusy }
}
