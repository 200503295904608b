import type { Hex } from 'viem'
import { EMPTY_HISTORY } from '../../protocol/history.ts'
import { hashOfBlock } from '../chain/blocks.ts'
import type { Network } from '../chain/connection.ts'
import type { LogReader } from '../chain/log-reader.ts'
import type { LogFilter } from '../chain/logs.ts'
import { type ChainReader, isPruned } from '../chain/rpc.ts'
import { sleep, throwIfCancelled } from '../core/async.ts'
import { CommitmentTree, CommitRevealVault, SpendManyVault } from '../generated/abis.ts'
import { Mismatch } from './events.ts'
import { type Join, joinHistoryOf, joinsIn, unlessOlderVault } from './joins.ts'
import type { Ledger } from './ledger.ts'
import type { LogSource } from './logs.ts'
import { rewindToCanonical } from './reorg.ts'
import { countMissing, FarBehind, knowsTokensOf, readSkipped } from './skipped.ts'
import { evidenceKeepers } from './token-logs.ts'

export interface SyncNode {
  client: ChainReader
  logs: LogReader<LogSource>
  joinLogs: LogReader<LogFilter>
  /** Set once this node has shown that the vault lacks `spendMany`, so that it is not asked at every block. */
  isOlderVault?: boolean
}

export interface CatchUpOptions {
  signal?: AbortSignal
  treeLater?: boolean
  /** Whether to wait for every token and revocation too. */
  complete?: boolean
  /** Whether to throw `FarBehind` instead of reading for long. */
  prefersSnapshot?: boolean
  /** Called after each range of blocks, with the share read so far. */
  onRead(fraction: number): Promise<void>
}

/** A rest that is longer than both is not read if there is another way. */
const SHORT_REST = { requests: 16, blocks: 256 }

/** How many leaves are hashed at a time, which takes about a tenth of a second. */
export const TREE_SLICE = 2048

/** Undefined for a vault without `spendMany`. */
async function readJoinHistory(node: SyncNode, { kind, vault }: Network, blockNumber: bigint) {
  if (kind !== 'tokens' || node.isOlderVault) return undefined
  const call = node.client.readContract({
    abi: SpendManyVault,
    address: vault,
    functionName: 'joinHistory',
    blockNumber,
  })
  const joinHistory = await unlessOlderVault(node.client, vault, call)
  node.isOlderVault = !joinHistory
  return joinHistory
}

async function readAllJoins(
  { joinLogs }: SyncNode,
  { deployment, vault }: Network,
  last: number,
  signal?: AbortSignal,
) {
  const ranges: Join[][] = []
  for await (const { logs } of joinLogs.ranges(deployment.chainConfig.deployBlock, last)) {
    throwIfCancelled(signal)
    ranges.push(joinsIn(logs, vault))
  }
  return ranges.flat()
}

/** Reads the logs up to block `last`, or until `hashesMatch` shows that a long rest holds no note or spend. */
async function readLogs(
  ledger: Ledger,
  { client, logs }: SyncNode,
  network: Network,
  { last, hashesMatch }: { last: number; hashesMatch(): boolean },
  { signal, complete, prefersSnapshot, onRead }: CatchUpOptions,
) {
  const start = ledger.readTo
  let missing: (() => number) | undefined

  async function skipsRest(): Promise<boolean> {
    const isLevel = hashesMatch()
    if (isLevel) missing ??= await countMissing(ledger, client, network)
    const lacks = isLevel ? (missing?.() as number) : Infinity
    if (lacks > 0 && prefersSnapshot) throw new FarBehind()
    if (!isLevel || (lacks > 0 && complete)) return false
    const from = ledger.skipped?.from ?? ledger.readTo + 1
    ledger.skipped = lacks > 0 ? { from, to: last, missing: lacks } : undefined
    ledger.readTo = last
    return true
  }

  try {
    for await (const range of logs.ranges(start + 1, last)) {
      throwIfCancelled(signal)
      const events = logs.source.parse(range.logs)
      // A note may be the first of a token that was deployed in the skipped blocks.
      await readSkipped(
        ledger,
        logs,
        { signal, prefersSnapshot },
        () => network.kind !== 'tokens' || knowsTokensOf(ledger, events),
      )
      for (const event of events) ledger.append(event)
      for (const join of joinsIn(range.logs, network.vault)) ledger.appendJoin(join)
      ledger.readTo = range.to
      await onRead((range.to - start) / (last - start))
      const rest = last - range.to
      if (rest > SHORT_REST.blocks && logs.requestsFor(rest) > SHORT_REST.requests && (await skipsRest())) return
    }
  } catch (error) {
    if (!isPruned(error) || !(await skipsRest())) throw error
  }
}

/** Brings the ledger to one node's newest block, and checks it there against the root and the histories. */
export async function catchUp(ledger: Ledger, node: SyncNode, network: Network, options: CatchUpOptions) {
  const { signal, treeLater, complete } = options
  const { client, logs } = node
  const { deployment, kind, vault, tree } = network
  const { number: blockNumber, hash, timestamp } = await client.getBlock()
  const head = { block: Number(blockNumber), blockHash: hash }
  await rewindToCanonical(ledger, client, network, head)
  if (complete) await readSkipped(ledger, logs, options)
  if (ledger.checked?.blockHash === hash && ledger.joinsChecked && (treeLater || !ledger.rootUnchecked))
    return { ...head, time: Number(timestamp) }

  // Read first: by the end of a long sync, a node that is not an archive has forgotten this block's state.
  const keepers = kind === 'tokens' ? evidenceKeepers(deployment) : []
  const historyOf = (address: Hex) =>
    client.readContract({ abi: CommitRevealVault, address, functionName: 'history', blockNumber })
  const [root, history, joinHistory, ...evidence] = await Promise.all([
    client.readContract({ abi: CommitmentTree, address: tree, functionName: 'getRoot', blockNumber }),
    historyOf(vault),
    readJoinHistory(node, network, blockNumber),
    ...keepers.map(historyOf),
  ])

  const start = ledger.readTo
  const hasEvidence = () => keepers.every((keeper, at) => ledger.evidence.historyOf(keeper) === evidence[at])
  const hashesMatch = () => ledger.history === history && hasEvidence()
  await readLogs(ledger, node, network, { last: head.block, hashesMatch }, options)

  if (ledger.history !== history) throw new Mismatch('The logs do not give the vault’s history')
  if (!hasEvidence()) throw new Mismatch('The logs do not give the history of a policy or of the forwarders')
  // A cache or a snapshot with the wrong joins is otherwise sound, so only the joins are read again.
  const hasOlderJoins = !ledger.joinsChecked && start >= deployment.chainConfig.deployBlock
  if (joinHistory && ledger.joinHistory !== joinHistory && hasOlderJoins) {
    const joins = await readAllJoins(node, network, head.block, signal)
    if (joinHistoryOf(joins) === joinHistory) {
      ledger.forgetJoins()
      for (const join of joins) ledger.appendJoin(join)
    }
  }
  if (ledger.joinHistory !== (joinHistory ?? EMPTY_HISTORY))
    throw new Mismatch('The logs do not give the vault’s joins')
  const rootUnchecked = !!treeLater && ledger.treeBacklog > TREE_SLICE
  if (!rootUnchecked) {
    for (ledger.growTree(TREE_SLICE); ledger.treeBacklog > 0; ledger.growTree(TREE_SLICE)) await sleep(0, signal)
    if (ledger.tree.root() !== BigInt(root)) throw new Mismatch('The logs do not give the tree’s root')
  }
  if ((await hashOfBlock(client, head.block)) !== hash) throw new Mismatch('The chain changed while it was read')
  Object.assign(ledger, { checked: head, rootUnchecked, joinsChecked: true, hasSpendMany: !!joinHistory })
  return { ...head, time: Number(timestamp) }
}
