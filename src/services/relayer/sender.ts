import type { Hex } from 'viem'
import { undefinedIfNotFound } from '../../sdk/chain/follow.ts'
import { chainTime } from '../../sdk/chain/time.ts'
import { revertOf } from '../../sdk/errors.ts'
import { describeError } from '../log.ts'
import type { RelayerContext } from './context.ts'
import type { Attempt, Job, Jobs } from './jobs.ts'
import { capped, type GasPrice, larger, leastReplacement, marketPrice, raised, smaller } from './prices.ts'

type Head = { number: number; hash: Hex }

/** How many blocks back a mined job is checked again after a reorg or a restart. Its nonce is checked at any depth. */
const REORG_DEPTH = 1024
/** A stuck spend's price rises to this multiple of the market's, since on a halted chain no price helps. */
const MOST_OVER_MARKET = 5n
/** A filler is small, and holds up every later job. */
const FILLER_MOST_OVER_MARKET = 50n
/** Nodes forget transactions, and refuse those that arrive before their turn. */
const RESEND_MILLISECONDS = 3000
const KNOWN_ALREADY = /already known|already imported|known transaction|nonce too low|nonce has already/i

export type Sender = ReturnType<typeof createSender>

/** Brings the stored jobs and the chain into agreement. All that it must know after a crash is in the database. */
export function createSender({ settings, connection: { client }, log }: RelayerContext, jobs: Jobs) {
  const { address } = settings.account
  const sent = new Map<Hex, { at: number; refusal?: string }>()
  const receiptsMissingSince = new Map<number, number>()
  let lastHead: Head | undefined

  const hashAt = async (block: number) =>
    (await client.getBlock({ blockNumber: BigInt(block) }).catch(undefinedIfNotFound))?.hash

  async function broadcast({ hash, raw }: Pick<Attempt, 'hash' | 'raw'>) {
    const before = sent.get(hash)
    if (before && Date.now() - before.at < RESEND_MILLISECONDS) return
    sent.set(hash, { ...before, at: Date.now() })
    const refusal = await client.sendRawTransaction({ serializedTransaction: raw }).then(() => undefined, describeError)
    sent.set(hash, { at: Date.now(), refusal })
    if (refusal && refusal !== before?.refusal && !KNOWN_ALREADY.test(refusal))
      log('transaction not taken', { txHash: hash, error: refusal })
  }

  async function change(job: Job, changes: Partial<Job>) {
    if ((await jobs.update(job, changes)) && changes.status && changes.status !== job.status)
      log(`job ${changes.status}`, { txHash: job.firstHash, reason: changes.reason ?? undefined })
  }

  /** A failed job stays failed, since its nullifier may have a new job by now. */
  const reopen = (job: Job) =>
    change(job, { block: null, blockHash: null, ...(job.status === 'confirmed' && { status: 'pending' }) })

  async function undoReorged(head: Head, nonce: number) {
    const extendsLast = lastHead && (lastHead.hash === head.hash || (await hashAt(lastHead.number)) === lastHead.hash)
    if (!extendsLast) {
      for (const job of await jobs.unsettled(head.number - REORG_DEPTH))
        if (job.block !== null && (await hashAt(job.block)) !== job.blockHash) await reopen(job)
    }
    // A job in a block above our head may only be news from a replica with a faster node.
    for (const job of await jobs.minedFrom(nonce)) if ((job.block as number) <= head.number) await reopen(job)
    lastHead = head
  }

  /** Finds out what used a job's nonce. */
  async function settle(job: Job, head: Head) {
    const attempts = await jobs.attemptsOf(job)
    for (const { hash, filler } of attempts) {
      const receipt = await client.getTransactionReceipt({ hash }).catch(undefinedIfNotFound)
      if (!receipt) continue
      const mined = { block: Number(receipt.blockNumber), blockHash: receipt.blockHash }
      if (filler) return change(job, { ...mined, status: 'failed' })
      if (receipt.status === 'success') return change(job, { ...mined, hash, status: 'confirmed', reason: null })
      return change(job, { ...mined, hash, status: 'failed', reason: job.reason ?? 'Reverted' })
    }
    // A node can show the nonce before the receipt, so it gets time before a stranger is blamed.
    const missingSince = receiptsMissingSince.get(job.id) ?? Date.now()
    receiptsMissingSince.set(job.id, missingSince)
    if (Date.now() - missingSince < 1000 * settings.bumpAfterSeconds) return
    await change(job, { block: head.number, blockHash: head.hash, status: 'failed', reason: 'NonceTaken' })
  }

  /** Why a job that is still unmined at `head` can no longer succeed. */
  async function obstacleTo({ target, data, value }: Job, head: Head): Promise<string | undefined> {
    const call = client.call({ account: address, to: target, data, value, blockNumber: BigInt(head.number) })
    const reason = await call.then(() => undefined, revertOf)
    // A policy can depend on the time, which on an idle chain is old at the head.
    return reason === 'PolicyValidationFailed' ? undefined : reason
  }

  async function fillerAt(nonce: number) {
    const gas = await client.estimateGas({ account: address, to: address, prepare: false })
    return { nonce, target: address, data: '0x' as const, value: 0n, gas: gas > 21_000n ? 2n * gas : gas }
  }

  /** Keeps one unmined job moving: sends it again, raises its price, or has a filler use its nonce. */
  async function advance(job: Job, head: Head, time: number, market: GasPrice) {
    const last = (await jobs.attemptsOf(job))[0] as Attempt
    const isStuck = Date.now() - last.createdAt.getTime() >= 1000 * settings.bumpAfterSeconds
    let failed = job.status === 'failed'
    if (!failed) {
      const reason = time > job.deadline ? 'DeadlinePassed' : isStuck && (await obstacleTo(job, head))
      if (reason) await change(job, { status: 'failed', reason })
      failed = !!reason
    }

    const mustFill = failed && !last.filler
    const ceiling = failed
      ? larger(FILLER_MOST_OVER_MARKET * market.maxFee, mustFill ? leastReplacement(last.maxFee) : 0n)
      : smaller(MOST_OVER_MARKET * market.maxFee, settings.maxGasPrice)
    if (!(mustFill || isStuck) || leastReplacement(last.maxFee) > ceiling) return broadcast(last)
    const price = capped(raised(last, market), ceiling)
    const next = await jobs.addAttempt(last, failed ? await fillerAt(job.nonce) : job, price)
    if (!next) return
    log(failed ? 'filling a nonce' : 'raising a price', { txHash: job.firstHash, replacement: next.hash })
    await broadcast(next)
  }

  async function reconcile(signal: AbortSignal) {
    const block = await client.getBlock()
    const head = { number: Number(block.number), hash: block.hash }
    const nonce = await client.getTransactionCount({ address, blockNumber: block.number })
    await undoReorged(head, nonce)

    const open = await jobs.unsettled()
    for (const job of open) if (job.nonce < nonce && !signal.aborted) await settle(job, head)
    for (const id of receiptsMissingSince.keys())
      if (!open.some((job) => job.id === id)) receiptsMissingSince.delete(id)
    const waiting = open.filter((job) => job.nonce >= nonce)
    if (waiting.length === 0) return sent.clear()

    const [time, market, pendingNonce] = await Promise.all([
      chainTime(client),
      marketPrice(client),
      client.getTransactionCount({ address, blockTag: 'pending' }),
    ])
    // A gap comes from a reorg that reaches past the stored jobs, or from someone else's use of the key.
    for (let gap = Math.max(nonce, pendingNonce); gap < (waiting.at(-1) as Job).nonce; gap++)
      if (!waiting.some((job) => job.nonce === gap)) await jobs.addFiller(await fillerAt(gap), market)
    for (const job of waiting) if (!signal.aborted) await advance(job, head, time, market)
    for (const [hash, { at }] of sent) if (Date.now() - at > 10 * RESEND_MILLISECONDS) sent.delete(hash)
  }

  return { broadcast, reconcile }
}
