// Several calls in one request to a wallet (EIP-5792).
import { bytesToHex, numberToHex } from 'viem'
import { randomBytes } from '../../protocol/bytes.ts'
import { GhostError } from '../../protocol/error.ts'
import { cancellable, sleep } from '../core/async.ts'
import { causesOf } from '../core/errors.ts'
import type { ChainLink } from './connection.ts'
import { type FollowOptions, undefinedIfNotFound, withTiming } from './follow.ts'
import type { Call, Wallet } from './wallet.ts'

/** Some wallets never answer a method that they do not know, and a phone's answers only while it is awake. */
const ANSWER_MILLISECONDS = 5000
/** How often in a row a wallet may fail to say how a batch stands, if it took the batch and if it never answered. */
const SILENT_POLLS = { accepted: 60, asked: 2, over: 0 }

/** The wallet lacks the method, cannot take such a batch, or was not allowed to upgrade its account for it. */
const CANNOT_BATCH: unknown[] = [4200, -32601, -32602, -32004, 5700, 5710, 5740, 5750, 5760]

/** Whether `wallet_sendCalls` failed in a way that sent nothing, and that single transactions would avoid. */
export const cannotBatch = (error: unknown) => causesOf(error).some(({ code }) => CANNOT_BATCH.includes(code))

async function answerInTime<T>(request: Promise<T>) {
  const answered = new AbortController()
  const answer = await Promise.race([request, sleep(ANSWER_MILLISECONDS, answered.signal)]).catch(() => undefined)
  answered.abort()
  return answer || undefined
}

export interface BatchSupport {
  isAtomic: boolean
  /** The wallet would first ask to upgrade its account through EIP-7702. */
  needsUpgrade: boolean
}

/** Undefined unless the wallet takes batches on this chain. */
export async function batchSupport({ chain }: ChainLink, wallet: Wallet): Promise<BatchSupport | undefined> {
  // A signer in this process asks nobody, and its transport leads to a node.
  if (wallet.account.type === 'local') return undefined
  const id = numberToHex(chain.id)
  const capabilities = await answerInTime(
    wallet.request({ method: 'wallet_getCapabilities', params: [wallet.account.address, [id]] }, { retryCount: 0 }),
  )
  // 0x0 stands for every chain. Safe's wallet has the name from a draft of the standard.
  const offered = { ...capabilities?.['0x0'], ...capabilities?.[id] }
  const status = offered.atomic?.status ?? (offered.atomicBatch?.supported && 'supported')
  if (!['supported', 'ready', 'unsupported'].includes(status)) return undefined
  return { isAtomic: status !== 'unsupported', needsUpgrade: status === 'ready' }
}

export interface Batch {
  calls: Call[]
  isAtomic: boolean
}

/** With an id of our own, the wallet can be asked about a batch whose answer was lost. */
export const newBatchId = () => bytesToHex(randomBytes(32))

/** Returns the wallet's id for the batch, which should be ours. A Safe makes its own. */
export const sendBatch = async ({ chain }: ChainLink, wallet: Wallet, id: string, { calls, isAtomic }: Batch) =>
  (await wallet.sendCalls({ id, chain, calls, forceAtomic: isAtomic })).id

export const batchFailed = () =>
  new GhostError(
    'TRANSACTION_REVERTED',
    'Your wallet could not finish the steps together. Go on, and it is asked for the rest one at a time.',
    { retryable: true },
  )

/**
 * `over`: the wallet will send no more of it, and our node shows all that it did send. Whether the calls had their effect
 * is for the chain to say.
 */
export async function batchState({ client }: ChainLink, wallet: Wallet, id: string) {
  const answer = await answerInTime(wallet.getCallsStatus({ id }))
  const kind = Math.floor(Number(answer?.statusCode) / 100)
  if (kind === 1) return 'pending'
  if (kind === 4) return 'over'
  const hashes = answer?.receipts?.map(({ transactionHash }) => transactionHash) ?? []
  if (![2, 5, 6].includes(kind) || hashes.length === 0) return 'unknown'
  const receipts = hashes.map((hash) => client.getTransactionReceipt({ hash }).catch(undefinedIfNotFound))
  return (await Promise.all(receipts)).every(Boolean) ? 'over' : 'unknown'
}

/**
 * Follows the batch that `current` names, until `landed` sees its effect or the wallet has ended it or cannot trace it.
 * With `askAgain`, the user has said that the wallet no longer holds it.
 */
export async function awaitBatch(
  link: ChainLink,
  wallet: Wallet,
  current: () => Promise<{ id: string; state: keyof typeof SILENT_POLLS } | undefined>,
  landed: () => Promise<boolean>,
  options: FollowOptions & { askAgain?: boolean },
) {
  const { signal, pollInterval } = withTiming(options)
  for (let silent = 0, wasOver = false; ; await sleep(pollInterval, signal)) {
    const batch = await current()
    if (!batch || batch.state === 'over') return 'closed'
    // The chain is read last, so that a batch that lands meanwhile is never taken for a failed one.
    const state = await cancellable(batchState(link, wallet, batch.id), signal)
    if (await cancellable(landed(), signal)) return 'landed'
    silent = state === 'unknown' ? silent + 1 : 0
    if (state === 'unknown' && (options.askAgain || silent >= SILENT_POLLS[batch.state])) return state
    // Seen twice, since a node can show a receipt before the block's effects.
    if (state === 'over' && wasOver) return state
    wasOver = state === 'over'
  }
}
