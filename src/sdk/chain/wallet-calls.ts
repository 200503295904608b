// Several calls in one request to a wallet (EIP-5792).
import { numberToHex } from 'viem'
import { sleep } from '../core/async.ts'
import { causesOf } from '../core/errors.ts'
import type { ChainLink } from './connection.ts'
import { undefinedIfNotFound } from './follow.ts'
import type { Wallet } from './wallet.ts'

/** Some wallets never answer a method that they do not know. */
const CAPABILITIES_MILLISECONDS = 5000

/** The wallet lacks the method, cannot take such a batch, or was not allowed to upgrade its account for it. */
const CANNOT_BATCH: unknown[] = [4200, -32601, -32602, -32004, 5700, 5710, 5740, 5750, 5760]

/** Whether `wallet_sendCalls` failed in a way that sent nothing, and that single transactions would avoid. */
export const cannotBatch = (error: unknown) => causesOf(error).some(({ code }) => CANNOT_BATCH.includes(code))

/** Undefined unless the wallet takes batches on this chain. */
export async function batchSupport({ chain }: ChainLink, wallet: Wallet) {
  // A signer in this process asks nobody, and its transport leads to a node.
  if (wallet.account.type === 'local') return undefined
  const id = numberToHex(chain.id)
  const answered = new AbortController()
  const capabilities = await Promise.race([
    wallet.request({ method: 'wallet_getCapabilities', params: [wallet.account.address, [id]] }, { retryCount: 0 }),
    sleep(CAPABILITIES_MILLISECONDS, answered.signal),
  ]).catch(() => undefined)
  answered.abort()
  // 0x0 stands for every chain.
  const status = (capabilities?.[id]?.atomic ?? capabilities?.['0x0']?.atomic)?.status
  if (status === 'supported' || status === 'ready') return { isAtomic: true }
  return status === 'unsupported' ? { isAtomic: false } : undefined
}

/**
 * `over`: the wallet will send no more of it, and our node shows all that it did send. Whether the calls had their effect
 * is for the chain to say.
 */
export async function batchState({ client }: ChainLink, wallet: Wallet, id: string) {
  const answer = await wallet.getCallsStatus({ id }).catch(() => undefined)
  const kind = Math.floor(Number(answer?.statusCode) / 100)
  if (kind === 1) return 'pending'
  if (kind === 4) return 'over'
  const hashes = answer?.receipts?.map(({ transactionHash }) => transactionHash) ?? []
  if (![2, 5, 6].includes(kind) || hashes.length === 0) return 'unknown'
  const receipts = hashes.map((hash) => client.getTransactionReceipt({ hash }).catch(undefinedIfNotFound))
  return (await Promise.all(receipts)).every(Boolean) ? 'over' : 'unknown'
}
