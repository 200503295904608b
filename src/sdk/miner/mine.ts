import { type Address, bytesToBigInt, type Hex } from 'viem'
import { randomBytes } from '../../protocol/bytes.ts'
import { GhostError } from '../../protocol/error.ts'
import { reservedSalt, tokenAddress } from '../../protocol/salt.ts'
import { cancellable } from '../async.ts'
import { type AddressPattern, matchesPattern } from './pattern.ts'

export interface MiningJob {
  factory: Address
  deployer: Address
  initCodeHash: Hex
  pattern: AddressPattern
}

export type Searcher = (job: MiningJob, firstNonce: bigint, count: number) => Promise<bigint | undefined>

export interface MiningProgress {
  attempts: number
  /** Attempts a second. */
  rate: number
}

/** About a tenth of a second's work for one core. */
const BATCH = 2 ** 19

/** The salt and address of a nonce, if viem agrees that they fit the job. */
export function checkedResult({ factory, deployer, initCodeHash, pattern }: MiningJob, nonce: bigint) {
  const salt = reservedSalt(deployer, nonce)
  const address = tokenAddress(factory, salt, initCodeHash)
  return matchesPattern(address, pattern) ? { salt, address } : undefined
}

/** Keeps every searcher busy, each on nonces of its own, until one finds a match. */
export async function mineSalt(
  job: MiningJob,
  options: { searchers: Searcher[]; signal?: AbortSignal; onProgress?(progress: MiningProgress): void },
) {
  const started = performance.now()
  // A random start makes a second run try new nonces. Seven bytes leave room to count up without wrapping.
  let next = bytesToBigInt(randomBytes(7))
  let attempts = 0
  let finished = false

  async function work(search: Searcher) {
    while (!finished) {
      const first = next
      next += BigInt(BATCH)
      const nonce = await search(job, first, BATCH)
      if (nonce !== undefined) return nonce
      attempts += BATCH
      if (!finished) options.onProgress?.({ attempts, rate: (1000 * attempts) / (performance.now() - started) })
    }
    return 0n
  }

  try {
    const result = checkedResult(job, await cancellable(Promise.race(options.searchers.map(work)), options.signal))
    if (!result)
      throw new GhostError('UNKNOWN', 'The miner gave an address that failed its check.', { retryable: true })
    return result
  } finally {
    finished = true
  }
}
