import type { Address, Hex } from 'viem'
import { GhostError } from '../../protocol/error.ts'
import { deriveKeys, deriveViewKeys } from '../../protocol/keys.ts'
import type { MerklePath } from '../../protocol/tree.ts'
import type { Network } from '../chain/connection.ts'
import { LogReader } from '../chain/log-reader.ts'
import { plainTag } from '../config/deployment.ts'
import { cancellable, createQueue, onceSuccessful, sleep } from '../core/async.ts'
import { withGhostErrors } from '../core/errors.ts'
import { type Store, tolerantStore } from '../storage/store.ts'
import { createBackgroundReading } from '../sync/background.ts'
import { TREE_SLICE } from '../sync/catch-up.ts'
import { createSyncEngine, type SyncOptions } from '../sync/engine.ts'
import type { LedgerEvent } from '../sync/events.ts'
import type { Ledger } from '../sync/ledger.ts'
import { createEventCheck, groupsAround } from '../sync/snapshot-check.ts'
import { createActivityReader } from './activity.ts'
import { createBlockClock } from './block-clock.ts'
import { readDeliveries } from './deliveries.ts'
import { checkDisclosure, type DisclosedFacts, type Disclosure, eventsIn } from './disclosure.ts'
import { createForwarderFinder } from './forwarded.ts'
import { createSentReader, findIssuedNotes } from './issued-notes.ts'
import { ownedNotes } from './notes.ts'
import { type PoolStats, poolStats } from './pool-stats.ts'
import { assessPrivacy, type PrivacyQuestion } from './privacy.ts'
import type { JudgedNote } from './privacy-matches.ts'
import type { PrivacyReport } from './privacy-report.ts'
import { createScan, type TrialDecrypt } from './scan.ts'
import { createSettledBlock } from './settled.ts'
import { createSteadyReads } from './steady-reads.ts'
import { type AccountView, checkInsOf, noteClasses, type PoolView, recentSpendsOf, usualFeesOf } from './view.ts'
import { createWrapLog } from './wrap-log.ts'

/** The entropy is needed only to tell gifts from payments. */
export interface Viewer {
  viewKey: bigint
  entropy?: Uint8Array
}

export interface EvidenceQuestion {
  policyId: Address
  nullifier: bigint
  digest?: Hex
  owner?: Address
}

export interface ScanOptions extends SyncOptions {
  /** While the chain is read on a steady beat, takes the newest reading and asks the node nothing. */
  onBeat?: boolean
  /** Starts or prolongs a steady beat of this many milliseconds, and answers from its next reading. */
  beat?: number
}

/** Answers every question about the pool from a local, freshly checked copy. Only plain data goes in and out. */
export interface Scanner {
  pool(options?: ScanOptions): Promise<PoolView>
  /** Like `pool`, but the recipient of every spend is the chain's word, and never a snapshot's. */
  confirmedPool(options?: ScanOptions): Promise<PoolView>
  poolStats(token: Address, options?: ScanOptions): Promise<PoolStats>
  account(viewer: Viewer, options?: ScanOptions): Promise<AccountView>
  /** Each leaf's path to the newest root, or undefined for one that is not in the tree. */
  paths(leaves: readonly bigint[]): Promise<(MerklePath | undefined)[]>
  hasLeaf(leaf: bigint): Promise<boolean>
  privacy(viewer: Viewer, question: PrivacyQuestion): Promise<PrivacyReport>
  checkDisclosure(disclosure: Disclosure, options?: ScanOptions): Promise<DisclosedFacts>
  /** What a built-in policy knows of a spend, and of a switch's owner. */
  evidence(question: EvidenceQuestion): Promise<{ approvals: Address[]; lastCheckIn: number; isSpent: boolean }>
  /** Stops or resumes the reading in the background. */
  setPaused(isPaused: boolean): void
}

type Head = Pick<PoolView, 'block' | 'time' | 'settledBlock'>

export function createScanner(network: Network, cache: Store, trialDecrypt?: TrialDecrypt): Scanner {
  const { chainId, deployBlock, confirmations } = network.deployment.chainConfig
  const store = tolerantStore(cache)
  const engine = createSyncEngine(network, store)
  const queue = createQueue()
  const readTimes = createBlockClock(engine.request, deployBlock)
  const readWraps = createWrapLog(network, store, engine.request)
  const readSettled = createSettledBlock(engine.request, confirmations)
  const isOnChain = createEventCheck(new LogReader(engine.request, engine.source))
  const steadyReads = createSteadyReads(chainId, () => synced(() => {}))
  /** The newest sync. If it failed, its ledger is unchecked, so those who share it fail too. */
  let newest: ReturnType<typeof sync> | undefined
  const readers = new Map<string, ReturnType<typeof createReader>>()

  function createReader({ viewKey, entropy }: Viewer) {
    return onceSuccessful(async () => {
      const keys = await (entropy ? deriveKeys(entropy) : deriveViewKeys(viewKey))
      if (keys.viewKey !== viewKey) throw new GhostError('INVALID_INPUT', 'These keys are not of one account.')
      const sentBy = createSentReader(keys)
      return {
        keys,
        sentBy,
        findForwarded: createForwarderFinder(
          entropy,
          network.kind === 'tokens' ? network.deployment.contractAddresses.FORWARDER_FACTORY_ADDRESS : undefined,
        ),
        scan: createScan(keys, network, store, trialDecrypt),
        readActivity: createActivityReader(network.scope, sentBy),
      }
    })
  }

  function readerFor(viewer: Viewer) {
    const id = `${viewer.viewKey} ${!!viewer.entropy}`
    const reader = readers.get(id) ?? createReader(viewer)
    readers.set(id, reader)
    return reader()
  }

  let isFinishing = false

  /** In slices, so that questions are answered meanwhile. What fails here is met again by the next sync. */
  async function finishTree(ledger: Ledger) {
    isFinishing = true
    while (ledger.treeBacklog > 0) {
      await sleep(0)
      await queue(async () => ledger.growTree(TREE_SLICE))
    }
    await synced(() => {}, { treeLater: false }).catch(() => {})
    isFinishing = false
  }

  const background = createBackgroundReading(network, {
    request: engine.request,
    inTurn: queue,
    save: engine.save,
    // Outside the queue, so that a node without old logs cannot hold up balances and spends.
    async readChain() {
      await queue(await engine.readAnew())
      await synced(() => {})
    },
  })

  async function sync(options: SyncOptions) {
    const { ledger, head } = await engine.sync({ treeLater: true, ...options })
    return { ledger, head: { ...head, settledBlock: await readSettled(ledger, head.block) } }
  }

  function synced<T>(
    answer: (ledger: Ledger, head: Head) => T | Promise<T>,
    { onBeat, beat, ...options }: ScanOptions & { treeLater?: false } = {},
  ): Promise<T> {
    if (beat !== undefined)
      return cancellable(steadyReads.nextBeat(beat), options.signal).then(() =>
        synced(answer, { ...options, onBeat: true }),
      )
    const result = queue(async () => {
      const isShared = onBeat && steadyReads.isOn && !options.chainOnly
      if (!newest || !isShared) newest = sync(options)
      const { ledger, head } = await newest.catch((error) => {
        // One caller's cancelling is no failure of the others'.
        if (options.signal?.aborted) newest = undefined
        throw error
      })
      if (ledger.rootUnchecked && !isFinishing) void finishTree(ledger)
      background.follow(ledger)
      return answer(ledger, head)
    })
    return cancellable(result, options.signal)
  }

  /** An answer that rests on `events`. If a snapshot has misstated one of them, the whole chain is read instead. */
  async function confirmed<T>(
    answer: (ledger: Ledger, head: Head) => T,
    events: (ledger: Ledger, result: T) => LedgerEvent[],
    { asWhole }: { asWhole: boolean },
    options?: ScanOptions,
  ): Promise<T> {
    const { result, doubtful } = await synced((ledger, head) => {
      const result = answer(ledger, head)
      return { result, doubtful: ledger.fromSnapshot ? events(ledger, result) : [] }
    }, options)
    const isTrue = await withGhostErrors(chainId, () => isOnChain(doubtful, asWhole, options?.signal))
    return isTrue ? result : synced(answer, { ...options, chainOnly: true })
  }

  function poolOf(ledger: Ledger, { block, time, settledBlock }: Head): PoolView {
    const tokens = [...ledger.tokens.values()].map(({ address, name, symbol, decimals, deployer }) => ({
      address,
      name,
      symbol,
      decimals,
      deployer,
    }))
    const classes = network.kind === 'tokens' ? [] : noteClasses(ledger)
    const canSpendMany = ledger.hasSpendMany && !!network.deployment.contractAddresses.SPEND_MANY_VERIFIER_ADDRESS
    const { fromSnapshot } = ledger
    const recentSpends = recentSpendsOf(ledger)
    return {
      block,
      time,
      settledBlock,
      treeSize: ledger.notes.length,
      canSpendMany,
      tokens,
      classes,
      fromSnapshot,
      recentSpends,
    }
  }

  return {
    pool: (options) => synced(poolOf, options),
    confirmedPool: (options) =>
      confirmed(
        poolOf,
        // The check in the background has confirmed the older ones.
        ({ spendsByNullifier, uncheckedBlocks: { from, to } = { from: 0, to: -1 } }) =>
          [...spendsByNullifier.values()].filter(({ block }) => block >= from && block <= to),
        { asWhole: false },
        options,
      ),
    poolStats: (token, options) =>
      synced(async (ledger, head) => {
        const deployedAt = ledger.tokens.get(token)?.block ?? deployBlock
        const question = { token, tag: plainTag(network.deployment, token), deployedAt }
        return poolStats(ledger, question, head, await readTimes(ledger, head))
      }, options),
    account: (viewer, options = {}) =>
      synced(async (ledger, head) => {
        const { keys, sentBy, scan, readActivity, findForwarded } = await readerFor(viewer)
        const notes = ownedNotes(ledger, await scan(ledger, options))
        const issuedNotes = await findIssuedNotes(ledger, network, keys, sentBy)
        const checkIns = checkInsOf(ledger, network.deployment, [...notes, ...issuedNotes])
        const forwarded = findForwarded(ledger, notes)
        const deliveries = await readDeliveries(ledger, {
          viewKey: keys.viewKey,
          sentBy,
          notes,
          issuedNotes,
          forwarded,
        })
        return {
          ...poolOf(ledger, head),
          notes,
          issuedNotes,
          checkIns,
          usualFees: usualFeesOf(ledger),
          forwarded,
          deliveries,
          activity: await readActivity(ledger, notes, issuedNotes, deliveries, await readTimes(ledger, head)),
        }
      }, options),
    paths: (leaves) =>
      synced(
        ({ notesByLeaf, tree }) =>
          leaves.map((leaf) => notesByLeaf.get(leaf)).map((note) => note && tree.path(note.leafIndex)),
        { treeLater: false },
      ),
    hasLeaf: (leaf) => synced(({ notesByLeaf }) => notesByLeaf.has(leaf)),
    privacy: (viewer, question) =>
      synced(async (ledger, head) => {
        const { scan, sentBy } = await readerFor(viewer)
        const notes: JudgedNote[] = ownedNotes(ledger, await scan(ledger, {}))
        for (const note of notes) {
          const event = ledger.notesByLeaf.get(note.leaf)
          if (event?.commit && !(await sentBy(event))) note.isCommittedByPayer = true
        }
        const [timeOf, wrappedBy] = await Promise.all([readTimes(ledger, head), readWraps(ledger)])
        // An idle chain's newest block is old.
        const now = Math.max(head.time, Date.now() / 1000)
        return assessPrivacy({ ledger, now, timeOf, wrappedBy }, notes, question)
      }),
    evidence: ({ policyId, nullifier, digest, owner }) =>
      synced(({ evidence, spendsByNullifier }) => ({
        approvals: digest ? evidence.approvalsOf(policyId, digest) : [],
        lastCheckIn: owner ? evidence.lastCheckIn(policyId, owner) : 0,
        isSpent: spendsByNullifier.has(nullifier),
      })),
    checkDisclosure: (disclosure, options) =>
      confirmed(
        (ledger) => checkDisclosure(ledger, network, disclosure),
        (ledger, facts) => groupsAround(ledger, eventsIn(facts)),
        { asWhole: true },
        options,
      ),
    setPaused: background.setPaused,
  }
}
