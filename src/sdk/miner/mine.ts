import { type Address, bytesToBigInt, type Hex } from 'viem'
import { randomBytes } from '../../protocol/bytes.ts'
import { GhostError } from '../../protocol/error.ts'
import { reservedSalt, tokenAddress } from '../../protocol/salt.ts'
import { cancellable, cancelled, throwIfCancelled } from '../core/async.ts'
import { type AddressPattern, firstDigits, matchesPattern, wantedDigits } from './pattern.ts'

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
  /** The address that has the most of the pattern's digits so far, counted from the left without a gap. */
  best?: { address: Address; matched: number; wanted: number }
}

/** `mineSalt` with searchers of its own. */
export type Miner = (
  job: MiningJob,
  signal: AbortSignal | undefined,
  onProgress: (progress: MiningProgress) => void,
) => ReturnType<typeof mineSalt>

const FIRST_BATCH = 2 ** 17
const BATCH_MILLISECONDS = 150

/**
 * Cores differ in speed, so each batch is sized from the last one's time. Growth is capped because browsers' clocks are
 * coarse.
 */
const nextBatch = (count: number, milliseconds: number) =>
  Math.ceil(count * Math.min(4, BATCH_MILLISECONDS / milliseconds))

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
): Promise<{ salt: Hex; address: Address; attempts: number }> {
  const { searchers, signal, onProgress } = options
  throwIfCancelled(signal)
  if (searchers.length === 0) throw new GhostError('INVALID_INPUT', 'Mining needs at least one searcher.')
  const started = performance.now()
  // A random start makes a second run try new nonces. Seven bytes leave room to count up without wrapping.
  let next = bytesToBigInt(randomBytes(7))
  let attempts = 0
  let finished = false
  const wanted = wantedDigits(job.pattern)
  let best: MiningProgress['best']

  async function work(search: Searcher) {
    let count = FIRST_BATCH
    for (;;) {
      const first = next
      next += BigInt(count)
      const sent = performance.now()
      // Asking for one digit more than the best so far finds every whole match too, and stops at most once for each digit.
      const better = { ...job, pattern: firstDigits(job.pattern, (best?.matched ?? 0) + 1) }
      const nonce = await search(better, first, count)
      // The race is already settled, so nobody sees this error.
      if (finished) throw cancelled()
      if (nonce !== undefined) {
        const result = nonce >= first && nonce < first + BigInt(count) && checkedResult(better, nonce)
        if (!result)
          throw new GhostError('UNKNOWN', 'The miner gave an address that failed its check.', { retryable: true })
        attempts += Number(nonce - first) + 1
        const { address } = result
        if (matchesPattern(address, job.pattern)) return { ...result, attempts }
        let matched = 1
        while (matchesPattern(address, firstDigits(job.pattern, matched + 1))) matched++
        if (matched > (best?.matched ?? 0)) best = { address, matched, wanted }
        continue
      }
      const now = performance.now()
      attempts += count
      count = nextBatch(count, now - sent)
      onProgress?.({ attempts, rate: (1000 * attempts) / Math.max(1, now - started), best })
      throwIfCancelled(signal)
    }
  }

  try {
    return await cancellable(Promise.race(searchers.map(work)), signal)
  } finally {
    finished = true
  }
}
