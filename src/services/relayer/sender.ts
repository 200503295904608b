import { type Hex, size, type TransactionReceipt } from 'viem'
import { isCanonical } from '../../sdk/chain/blocks.ts'
import { undefinedIfNotFound } from '../../sdk/chain/follow.ts'
import { feeBesideGas, readRollupPrices } from '../../sdk/chain/rollup-fees.ts'
import { chainTime } from '../../sdk/chain/time.ts'
import { normalizeError, revertOf } from '../../sdk/core/errors.ts'
import { IDLE } from '../loop.ts'
import { NOT_CAUSED_BY_CONTRACTS } from './back-off.ts'
import { createBroadcast, type Outcome } from './broadcast.ts'
import type { RelayerContext } from './context.ts'
import type { Attempt, Job, Jobs } from './jobs.ts'
import { capped, type GasPrice, larger, leastReplacement, marketPrice, raised, smaller } from './prices.ts'
import { gasForReplacement } from './replacement.ts'

type Head = { number: number; hash: Hex }

/** The chain as one round of `reconcile` sees it. */
interface Round {
  head: Head
  time: number
  market: GasPrice & { now: bigint }
  /** The first nonce for which the node has no transaction. */
  nextNonce: number
}

/** How many blocks back a mined job is checked again after a reorg or a restart. Its nonce is checked at any depth. */
const REORG_DEPTH = 1024
/** A stuck spend's price rises to at most this multiple of the market price, since no price helps on a halted chain. */
const MOST_OVER_MARKET = 5n
/**
 * A filler is an empty transaction that uses up a nonce. It may pay more, since it is small and every later job waits
 * for it.
 */
const FILLER_MOST_OVER_MARKET = 50n
/** For how many times `BUMP_AFTER_SECONDS` the node may refuse a spend before a filler is offered in its place. */
const BUMPS_WHILE_REFUSED = 2

export type Sender = ReturnType<typeof createSender>

/** Brings the stored jobs and the chain into agreement. All that it must know after a crash is in the database. */
export function createSender(context: RelayerContext, jobs: Jobs) {
  const { settings, connection, spendGas, log } = context
  const { client } = connection
  const { address } = settings.account
  const broadcast = createBroadcast(context)
  const receiptsMissingSince = new Map<number, number>()
  let lastHead: Head | undefined

  const isOlderThan = (bumps: number, moment: Date) =>
    Date.now() - moment.getTime() >= 1000 * bumps * settings.bumpAfterSeconds

  async function change(job: Job, changes: Partial<Job>) {
    if ((await jobs.update(job, changes)) && changes.status && changes.status !== job.status)
      log(`job ${changes.status}`, { txHash: job.firstHash, reason: changes.reason ?? undefined })
  }

  /** A failed job stays failed, since its nullifiers may have a new job by now. */
  const reopen = (job: Job) =>
    change(job, {
      block: null,
      blockHash: null,
      lostGas: null,
      lostAt: null,
      ...(job.status === 'confirmed' && { status: 'pending' }),
    })

  async function undoReorged(head: Head, nonce: number) {
    const extendsLast =
      lastHead &&
      (lastHead.hash === head.hash || (await isCanonical(client, lastHead.number, lastHead.hash, head.number)))
    if (!extendsLast) {
      for (const job of await jobs.unsettled(head.number - REORG_DEPTH))
        if (job.block !== null && !(await isCanonical(client, job.block, job.blockHash as Hex, head.number)))
          await reopen(job)
    }
    // A job recorded in a block above our head may come from a replica whose node is ahead of ours.
    for (const job of await jobs.minedFrom(nonce)) if ((job.block as number) <= head.number) await reopen(job)
    lastHead = head
  }

  const lost = (gas: bigint) => (gas > 0n ? { lostGas: gas, lostAt: new Date() } : {})

  /** A job that our node refused stays pending until its filler is mined, because another node could have mined it. */
  const afterFiller = (job: Job, { gasUsed }: TransactionReceipt): Partial<Job> =>
    job.status === 'failed' ? {} : { status: 'failed', reason: 'NodeRefused', ...lost(gasUsed) }

  async function afterSpend(job: Job, { status, gasUsed }: TransactionReceipt, head: Head): Promise<Partial<Job>> {
    if (status === 'success')
      return { status: 'confirmed', reason: null, ...lost(gasUsed - (job.coveredGas ?? gasUsed)) }
    // Receipts carry no reason, so the call is played again.
    const obstacle = await obstacleTo(job, head)
    const reason = NOT_CAUSED_BY_CONTRACTS.find((name) => name === obstacle) ?? job.reason ?? 'Reverted'
    return { status: 'failed', reason, ...lost(gasUsed) }
  }

  /** Finds out what used a job's nonce. */
  async function settle(job: Job, head: Head) {
    const attempts = await jobs.attemptsOf(job)
    for (const { hash, filler } of attempts) {
      const receipt = await client.getTransactionReceipt({ hash }).catch(undefinedIfNotFound)
      if (!receipt) continue
      // A node's nonces and receipts can run ahead of its head, where the call would still succeed.
      if (receipt.blockNumber > head.number) return
      const result = filler ? afterFiller(job, receipt) : { hash, ...(await afterSpend(job, receipt, head)) }
      const isOwnCode = !job.foreignCode && job.target === connection.network.vault
      if (result.status === 'confirmed' && isOwnCode) spendGas.observe(receipt)
      return change(job, { block: Number(receipt.blockNumber), blockHash: receipt.blockHash, ...result })
    }
    // A node can report the nonce as used before it has the receipt, so wait before concluding that someone else used
    // it.
    const missingSince = receiptsMissingSince.get(job.id) ?? Date.now()
    receiptsMissingSince.set(job.id, missingSince)
    if (Date.now() - missingSince < 1000 * settings.bumpAfterSeconds) return
    await change(job, { block: head.number, blockHash: head.hash, status: 'failed', reason: 'NonceTaken' })
  }

  /** Why a job's call fails at `head`, if it does. */
  async function obstacleTo({ target, data, value }: Job, head: Head): Promise<string | undefined> {
    const call = client.call({ account: address, to: target, data, value, blockNumber: BigInt(head.number) })
    const reason = await call.then(
      () => undefined,
      (error) => revertOf(error) ?? (normalizeError(error).code === 'CONTRACT_REFUSED' ? 'FailedCall' : undefined),
    )
    // A policy can depend on the time, which on an idle chain is old at the head.
    return reason === 'PolicyValidationFailed' ? undefined : reason
  }

  async function fillerAt(nonce: number) {
    const gas = await client.estimateGas({ account: address, to: address, prepare: false })
    return { nonce, target: address, data: '0x' as const, value: 0n, gas: gas > 21_000n ? 2n * gas : gas }
  }

  const canRaise = ({ maxFee }: Attempt, ceiling: bigint) => leastReplacement(maxFee) <= ceiling

  /** Has a filler use a job's nonce: signs one, sends it again, or raises its price. `last` is the newest attempt. */
  async function fill(job: Job, last: Attempt, { market }: Round) {
    const ceiling = larger(FILLER_MOST_OVER_MARKET * market.maxFee, last.filler ? 0n : leastReplacement(last.maxFee))
    if (last.filler && !(isOlderThan(1, last.createdAt) && canRaise(last, ceiling))) return broadcast(last)
    const next = await jobs.addAttempt(last, await fillerAt(job.nonce), capped(raised(last, market), ceiling))
    if (!next) return
    log('filling a nonce', { txHash: job.firstHash, replacement: next.hash })
    await broadcast(next)
  }

  /** Whether the node holds one of these transactions at a price that can be mined, whatever it answered. */
  async function isInPool(spends: Attempt[], { market }: Round) {
    for (const { hash, maxFee } of spends)
      if (maxFee >= market.now && (await client.getTransaction({ hash }).catch(undefinedIfNotFound))) return true
    return false
  }

  /** Records how the node answered a job's spend, and returns whether it has refused that for too long. */
  async function keepsRefusing(job: Job, spends: Attempt[], outcome: Outcome | undefined, round: Round) {
    if (!outcome || outcome === 'outage') return false
    const isRefused = outcome !== 'taken' && !(await isInPool(spends, round))
    if (isRefused !== !!job.refusedSince) await change(job, { refusedSince: isRefused ? new Date() : null })
    // Some nodes refuse every transaction that waits behind a missing nonce.
    const isItsTurn = job.nonce <= round.nextNonce
    return isRefused && isItsTurn && !!job.refusedSince && isOlderThan(BUMPS_WHILE_REFUSED, job.refusedSince)
  }

  /** Keeps one unmined job moving: sends it again, raises its price, or has a filler use its nonce. */
  async function advance(job: Job, round: Round) {
    const attempts = await jobs.attemptsOf(job)
    let last = attempts[0] as Attempt
    if (job.status === 'failed') return fill(job, last, round)
    const spends = attempts.filter(({ filler }) => !filler)
    const spend = spends[0] as Attempt
    const isStuck = isOlderThan(1, spend.createdAt)
    const reason = round.time > job.deadline ? 'DeadlinePassed' : isStuck && (await obstacleTo(job, round.head))
    if (reason) {
      await change(job, { status: 'failed', reason })
      return fill(job, last, round)
    }

    const ceiling = smaller(MOST_OVER_MARKET * round.market.maxFee, settings.maxGasPrice)
    // A dearer spend would displace a filler that has just been sent in its place.
    const mayRaise = canRaise(spend, ceiling) && !(last.filler && job.refusedSince)
    if (isStuck && mayRaise) {
      const gas = await gasForReplacement(context, job, round.head.number)
      if (gas === undefined) {
        await change(job, { status: 'failed', reason: 'GasNotCovered' })
        return fill(job, last, round)
      }
      const besideGas = feeBesideGas(await readRollupPrices(client), { gas, bytes: size(job.data) })
      const price = { ...capped(raised(spend, round.market), ceiling), besideGas }
      const next = await jobs.addAttempt(last, { ...job, gas }, price)
      if (!next) return
      log('raising a price', { txHash: job.firstHash, replacement: next.hash })
      spends.unshift(next)
      last = next
    }
    // The spend is always offered first. A node that takes no transaction at all refuses the filler too, and then
    // takes the spend when it recovers.
    const outcome = await broadcast(spends[0] as Attempt)
    const isRefused = await keepsRefusing(job, spends, outcome, round)
    if (isRefused && !(outcome === 'underpriced' && mayRaise)) await fill(job, last, round)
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
    if (waiting.length === 0) return open.length === 0 && IDLE

    const [time, market, pendingNonce] = await Promise.all([
      chainTime(client),
      marketPrice(client),
      client.getTransactionCount({ address, blockTag: 'pending' }),
    ])
    const round = { head, time, market, nextNonce: Math.max(nonce, pendingNonce) }
    // A gap comes from a reorg that reaches past the stored jobs, or from someone else's use of the key.
    for (let gap = round.nextNonce; gap < (waiting.at(-1) as Job).nonce; gap++)
      if (!waiting.some((job) => job.nonce === gap)) await jobs.addFiller(await fillerAt(gap), market)
    for (const job of waiting) if (!signal.aborted) await advance(job, round)
  }

  return { broadcast, reconcile }
}
