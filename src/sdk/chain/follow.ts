import type { Hex, PublicClient, TransactionReceipt } from 'viem'
import { GhostError } from '../../protocol/error.ts'
import { cancellable, sleep } from '../core/async.ts'
import { causesOf, normalizeError } from '../core/errors.ts'
import type { ChainLink } from './connection.ts'
import type { SentTransaction } from './wallet.ts'

export interface FollowOptions {
  signal?: AbortSignal
  /** The polling interval, in milliseconds. */
  pollInterval?: number
  /** After how many milliseconds a transaction that no node knows counts as dropped. */
  droppedAfter?: number
  /** Hears when the wait for a contract wallet begins. */
  onProgress?(progress: { stage: 'proposed' }): void
}

export const withTiming = ({ signal, pollInterval = 700, droppedAfter = 45_000 }: FollowOptions) => ({
  signal,
  pollInterval,
  droppedAfter,
})

export const FAILURES_TOLERATED = 5
const RECEIPT_MILLISECONDS = 120_000

/** Whether `follow` failed because the transaction will not land, so that another may be sent. */
export const isTransactionGone = (error: unknown) => normalizeError(error).code.startsWith('TRANSACTION_')

export function undefinedIfNotFound(error: unknown): undefined {
  if (!causesOf(error).some((link) => String(link.name).endsWith('NotFoundError'))) throw error
}

/**
 * For a key that only we use, so that nothing replaces its transactions. viem's own wait looks once for each block,
 * and so can miss a receipt for good on a chain that mines only on demand.
 */
export async function receiptOf(
  client: Pick<PublicClient, 'getTransactionReceipt'>,
  hash: Hex,
): Promise<TransactionReceipt> {
  for (let wait = 5, waited = 0; waited < RECEIPT_MILLISECONDS; waited += wait, wait = Math.min(2 * wait, 1000)) {
    const receipt = await client.getTransactionReceipt({ hash }).catch(undefinedIfNotFound)
    if (receipt) return receipt
    await sleep(wait)
  }
  throw new GhostError('TRANSACTION_DROPPED', `Transaction ${hash} was not mined in time.`, { retryable: true })
}

/** Receipts carry no reason, so the call is played again. It is public by now. */
async function explainFailure({ client }: ChainLink, receipt: TransactionReceipt): Promise<GhostError> {
  const { from, to, input, value } = await client.getTransaction({ hash: receipt.transactionHash })
  const replay = client.call({ account: from, to, data: input, value })
  const cause = await replay.then(() => undefined, normalizeError)
  const reason = cause?.code === 'CONTRACT_REFUSED' ? ` ${cause.message}` : ''
  return new GhostError('TRANSACTION_REVERTED', `The transaction failed, and only its network fee was paid.${reason}`, {
    retryable: true,
    cause: cause?.cause,
  })
}

/**
 * Waits until `landed` sees the transaction's effect on chain. The effect decides and not the hash, which changes
 * when a wallet speeds a transaction up.
 */
export async function follow(
  connection: ChainLink,
  sent: SentTransaction,
  landed: () => Promise<boolean>,
  options: FollowOptions = {},
): Promise<void> {
  const { signal, pollInterval, droppedAfter } = withTiming(options)
  const { client } = connection
  const { hash, from } = sent
  let { nonce } = sent
  let lastSeen = Date.now()

  async function diagnose(): Promise<GhostError | undefined> {
    const confirmed = await client.getTransactionCount({ address: from })
    const receipt = await client.getTransactionReceipt({ hash }).catch(undefinedIfNotFound)
    if (receipt) return receipt.status === 'reverted' ? explainFailure(connection, receipt) : undefined
    const known = await client.getTransaction({ hash }).catch(undefinedIfNotFound)
    nonce = known?.nonce ?? nonce
    if (known && (known.blockHash || confirmed <= nonce)) lastSeen = Date.now()
    const isOverdue = Date.now() - lastSeen >= droppedAfter
    // A node can count the nonce before it has the receipt, and can also keep a replaced transaction in its pool.
    if (confirmed > nonce && (!known || isOverdue)) {
      return new GhostError(
        'TRANSACTION_REPLACED',
        'Your wallet cancelled this transaction, or replaced it with another.',
        { retryable: true },
      )
    }
    if (!isOverdue) return undefined
    return new GhostError(
      'TRANSACTION_DROPPED',
      'The network has no trace of this transaction. It was probably dropped.',
      { retryable: true },
    )
  }

  let suspected: GhostError | undefined
  for (let failures = 0; ; await sleep(pollInterval, signal)) {
    let fault: GhostError | undefined
    try {
      if (await cancellable(landed(), signal)) return
      fault = await cancellable(diagnose(), signal)
      failures = 0
    } catch (error) {
      if (signal?.aborted || ++failures === FAILURES_TOLERATED) throw error
    }
    // A failure counts only when it is seen twice with a check of the effect between, since a replacement may have just
    // been mined.
    if (fault && fault.code === suspected?.code) throw fault
    suspected = fault
  }
}
