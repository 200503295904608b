import { type Hex, numberToHex } from 'viem'
import { GhostError } from '../../protocol/error.ts'
import { EMPTY_HISTORY } from '../../protocol/history.ts'
import type { Network } from '../chain/connection.ts'
import type { LogReader } from '../chain/log-reader.ts'
import type { LogFilter } from '../chain/logs.ts'
import type { ChainReader } from '../chain/rpc.ts'
import { sleep, throwIfCancelled } from '../core/async.ts'
import { CommitmentTree, CommitRevealVault, SpendManyVault } from '../generated/abis.ts'
import { Mismatch } from './events.ts'
import { type Join, joinHistoryOf, joinsIn, unlessOlderVault } from './joins.ts'
import type { Checkpoint, Ledger } from './ledger.ts'
import type { LogSource } from './logs.ts'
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
  /** Called after each range of blocks, with the share read so far. */
  onRead(fraction: number): Promise<void>
}

/** How many leaves are hashed at a time, which takes about a tenth of a second. */
export const TREE_SLICE = 2048

async function blockHash({ client }: SyncNode, block: number): Promise<Hex> {
  const found = await client.request({ method: 'eth_getBlockByNumber', params: [numberToHex(block), false] })
  if (!found?.hash) throw new Mismatch('The node lacks a block below its head')
  return found.hash
}

/** Rewinds the ledger past a reorg. The blocks that it requests are the same for every account. */
async function rewindToCanonical(ledger: Ledger, node: SyncNode, network: Network, head: Checkpoint) {
  const isCanonical = async ({ block, blockHash: hash }: Checkpoint) =>
    block <= head.block && hash === (block === head.block ? head.blockHash : await blockHash(node, block))
  const { checked } = ledger
  if (checked && (await isCanonical(checked))) {
    if (ledger.readTo > head.block) ledger.rewind(checked)
    return
  }
  const { deployBlock } = network.deployment.chainConfig
  if (head.block < deployBlock) throw new Mismatch('The node has not reached the deployment')
  if (!(await isCanonical({ block: deployBlock, blockHash: network.deployBlockHash }))) {
    throw new GhostError('CHAIN_RESET', 'The chain was started anew, and what it held before is gone.')
  }
  if (!checked) {
    if (ledger.readTo > head.block) ledger.rewind(undefined)
    return
  }
  ledger.rewind(checked)
  for (let back = 1; back <= ledger.entries.length; back *= 4) {
    const candidate = ledger.entries.at(-back)?.event as Checkpoint
    if (await isCanonical(candidate)) return ledger.rewind(candidate)
  }
  ledger.rewind(undefined)
}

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
  for (let from = deployment.chainConfig.deployBlock; from <= last; ) {
    throwIfCancelled(signal)
    const { logs, to } = await joinLogs.read(from, last)
    ranges.push(joinsIn(logs, vault))
    from = to + 1
  }
  return ranges.flat()
}

/** Brings the ledger to one node's newest block, and checks it there against the root and the histories. */
export async function catchUp(ledger: Ledger, node: SyncNode, network: Network, options: CatchUpOptions) {
  const { signal, treeLater, onRead } = options
  const { client, logs } = node
  const { deployment, kind, vault, tree } = network
  const { number: blockNumber, hash, timestamp } = await client.getBlock()
  const head = { block: Number(blockNumber), blockHash: hash }
  await rewindToCanonical(ledger, node, network, head)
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
  while (ledger.readTo < head.block) {
    throwIfCancelled(signal)
    const range = await logs.read(ledger.readTo + 1, head.block)
    for (const event of logs.source.parse(range.logs)) ledger.append(event)
    for (const join of joinsIn(range.logs, vault)) ledger.appendJoin(join)
    ledger.readTo = range.to
    await onRead((range.to - start) / (head.block - start))
  }

  if (ledger.history !== history) throw new Mismatch('The logs do not give the vault’s history')
  if (keepers.some((keeper, at) => ledger.evidence.historyOf(keeper) !== evidence[at]))
    throw new Mismatch('The logs do not give the history of a policy or of the forwarders')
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
  if ((await blockHash(node, head.block)) !== hash) throw new Mismatch('The chain changed while it was read')
  Object.assign(ledger, { checked: head, rootUnchecked, joinsChecked: true, hasSpendMany: !!joinHistory })
  return { ...head, time: Number(timestamp) }
}
