import type { Hex } from 'viem'
import { isRateLimit } from '../../sdk/chain/rpc.ts'
import { causesOf } from '../../sdk/core/errors.ts'
import { describeError } from '../log.ts'
import type { RelayerContext } from './context.ts'
import type { Attempt } from './jobs.ts'

/** `underpriced` is a refusal that a higher price may end. An `outage` says nothing about the transaction. */
export type Outcome = 'taken' | 'underpriced' | 'refused' | 'outage'

/** Nodes forget transactions, and refuse those that arrive before their turn. */
const RESEND_MILLISECONDS = 3000

// In the words of geth, Erigon, Besu, Nethermind and Anvil. The sender does not rely on these lists being complete.
const KNOWN_ALREADY = /already ?(known|imported)|\bknown transaction|nonce too low|nonce has already|OldNonce/i
const UNDERPRICED = /underpriced|(fee|price) ?too ?low|less than block base fee|below configured minimum/i

function outcomeOf(error: unknown): Outcome {
  // A provider that filters transactions may answer with a bare HTTP 4xx.
  const isAnswer = causesOf(error).some(({ name, status }) => name === 'RpcRequestError' || Number(status) < 500)
  if (!isAnswer || isRateLimit(error)) return 'outage'
  const text = describeError(error)
  return KNOWN_ALREADY.test(text) ? 'taken' : UNDERPRICED.test(text) ? 'underpriced' : 'refused'
}

/** Returns a function that offers a signed transaction to the node. That gives undefined if it did so a moment ago. */
export function createBroadcast({ connection: { client }, log }: RelayerContext) {
  /** Oldest first. */
  const sent = new Map<Hex, { at: number; error?: string }>()

  function remember(hash: Hex, error: string | undefined) {
    sent.delete(hash)
    sent.set(hash, { at: Date.now(), error })
    for (const [old, { at }] of sent) {
      if (Date.now() - at < 10 * RESEND_MILLISECONDS) break
      sent.delete(old)
    }
  }

  return async ({ hash, raw }: Pick<Attempt, 'hash' | 'raw'>): Promise<Outcome | undefined> => {
    const before = sent.get(hash)
    if (before && Date.now() - before.at < RESEND_MILLISECONDS) return undefined
    remember(hash, before?.error)
    try {
      await client.sendRawTransaction({ serializedTransaction: raw })
      remember(hash, undefined)
      return 'taken'
    } catch (failure) {
      const [outcome, error] = [outcomeOf(failure), describeError(failure)]
      remember(hash, error)
      if (outcome !== 'taken' && error !== before?.error) log('transaction not taken', { txHash: hash, error })
      return outcome
    }
  }
}
