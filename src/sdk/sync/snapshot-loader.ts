import { type Address, concatHex, encodeAbiParameters, type Hex, keccak256, parseAbiParameters } from 'viem'
import * as z from 'zod/mini'
import { tokenAddress } from '../../protocol/salt.ts'
import type { Network } from '../chain/connection.ts'
import type { ChainReader } from '../chain/rpc.ts'
import { throwIfCancelled } from '../core/async.ts'
import { hashSchema } from '../core/schemas.ts'
import { CommitmentTree, GhostERC20Factory } from '../generated/abis.ts'
import { requestBytes, requestJson, type Service } from '../service/request.ts'
import type { SyncOptions } from './engine.ts'
import { type LedgerEvent, Mismatch, type TokenEvent } from './events.ts'
import { fitsItsHash } from './label-logs.ts'
import type { Ledger } from './ledger.ts'
import { fillSkipped } from './skipped.ts'
import {
  type ChunkName,
  chunkPath,
  decodeChunk,
  decodeJoinChunk,
  JOINS_VERSION,
  joinChunkPath,
  manifestPath,
  SNAPSHOT_VERSION,
} from './snapshot.ts'

/** A relayer that is down or silent must not hold the first sync up for long. */
const MANIFEST_MILLISECONDS = 4000
const MAX_CHUNK_BYTES = 16_000_000

// Limits on an honest snapshot's size, given the size of the tree. Beyond them, the chain is read instead.
const EVENTS_PER_NOTE = 3
const SPARE_EVENTS = 100_000
const BYTES_PER_EVENT = 1000
const FEWEST_EVENTS_IN_A_CHUNK = 1000

const count = z.int().check(z.gte(0))
const chunksSchema = z.array(z.object({ index: count, events: count, hash: hashSchema }))
const manifestSchema = z.object({
  version: z.literal(SNAPSHOT_VERSION),
  block: count,
  chunks: chunksSchema,
  /** An older relayer serves none, and a newer one may serve a version that we cannot read. */
  joins: z.catch(z.optional(z.object({ version: z.literal(JOINS_VERSION), chunks: chunksSchema })), undefined),
})

/** `history` does not cover decimals, and false ones would make a user send too much. The address covers them. */
function addressOf({ deployedAs, decimals }: TokenEvent, factory: Address, creationCode: Hex): Address {
  const { name, symbol, salt } = deployedAs as NonNullable<typeof deployedAs>
  const details = encodeAbiParameters(parseAbiParameters('bytes, bytes, uint8'), [name, symbol, decimals])
  return tokenAddress(factory, salt, keccak256(concatHex([creationCode, details])))
}

/** Leaves out the chunks that hold only the first `known` entries. */
function chunksAfter(chunks: ChunkName[], known: number): ChunkName[] {
  let end = 0
  return chunks.filter(({ events }) => {
    end += events
    return end > known
  })
}

/** Adds the joins of the ledger's spends. Whatever is missing or false here, the sync notices and reads from the chain. */
async function loadJoins(ledger: Ledger, relayer: Service, chunks: ChunkName[], signal?: AbortSignal) {
  const spends = ledger.spendsByNullifier
  ledger.joinsChecked = false
  for (const chunk of chunks.slice(0, Math.ceil(spends.size / FEWEST_EVENTS_IN_A_CHUNK))) {
    const bytes = await requestBytes(relayer, joinChunkPath(chunk), { signal, maxBytes: MAX_CHUNK_BYTES })
    for (const nullifiers of decodeJoinChunk(bytes)) {
      const spend = spends.get(nullifiers[0])
      // The rest is from blocks that our node does not have yet.
      if (!spend) return
      if (!ledger.joins.has(spend.nullifier)) ledger.appendJoin({ block: spend.block, nullifiers })
    }
  }
}

const KINDS_BY_VAULT: Record<Network['kind'], LedgerEvent['kind'][]> = {
  tokens: ['note', 'spend', 'token', 'policy', 'evidence', 'forwarding'],
  applications: ['note', 'spend', 'label'],
  passes: ['note', 'label', 'revocation'],
}

/** Refuses what is false on its face, and that the running hashes would not show. */
function checkEvent(event: LedgerEvent, network: Network, creationCode: Hex) {
  const factory = network.deployment.contractAddresses.GHOST_ERC20_FACTORY_ADDRESS
  if (!KINDS_BY_VAULT[network.kind].includes(event.kind)) throw new Mismatch('An event is of another vault')
  if (event.kind === 'token' && addressOf(event, factory, creationCode) !== event.address)
    throw new Mismatch('A token’s details do not give its address')
  if (event.kind === 'label' && !fitsItsHash(network, event)) throw new Mismatch('A note’s data does not give its hash')
}

/** Adds the relayer's events of the blocks that the ledger has skipped or not read yet. They are not checked yet. */
export async function fetchSnapshot(
  ledger: Ledger,
  network: Network,
  client: ChainReader,
  { signal, onProgress }: SyncOptions,
) {
  const { deployment, kind, tree } = network
  const { relayerConfig, contractAddresses } = deployment
  if (!relayerConfig?.baseUrl) return
  const relayer = { name: 'relayer', url: relayerConfig.baseUrl, timeout: relayerConfig.timeout }
  const quick = { ...relayer, timeout: Math.min(relayer.timeout, MANIFEST_MILLISECONDS) }
  const { block, chunks, joins } = await requestJson(quick, manifestPath(kind), manifestSchema, { signal, attempts: 1 })

  const factory = contractAddresses.GHOST_ERC20_FACTORY_ADDRESS
  const [head, treeSize, creationCode] = await Promise.all([
    client.getBlockNumber(),
    client.readContract({ abi: CommitmentTree, address: tree, functionName: 'getTreeSize' }),
    client.readContract({ abi: GhostERC20Factory, address: factory, functionName: 'tokenCreationCode' }),
  ])
  const mostEvents = EVENTS_PER_NOTE * Number(treeSize) + SPARE_EVENTS
  if (chunks.length > mostEvents / FEWEST_EVENTS_IN_A_CHUNK) throw new Mismatch('The snapshot has too many chunks')
  let bytesLeft = BYTES_PER_EVENT * mostEvents

  const { skipped } = ledger
  const wanted = chunksAfter(chunks, skipped ? 0 : ledger.entries.length)
  function download(index: number) {
    const chunk = wanted[index]
    const bytes = chunk && requestBytes(relayer, chunkPath(kind, chunk), { signal, maxBytes: MAX_CHUNK_BYTES })
    // The chunk is prefetched and may never be awaited, so its rejection must be handled here.
    bytes?.catch(() => {})
    return bytes
  }

  // The relayer's node may be a block ahead of ours.
  const [first, last] = [ledger.readTo + 1, Math.min(block, Number(head))]
  if (first > last && !skipped) return
  const from = Math.min(first, ledger.uncheckedBlocks?.from ?? first, skipped?.from ?? first)
  const readTo = Math.max(last, ledger.readTo)
  Object.assign(ledger, { readTo, fromSnapshot: true, uncheckedBlocks: { from, to: readTo } })
  let newest = deployment.chainConfig.deployBlock
  for (let index = 0, next = download(0); next; index++) {
    const bytes: Uint8Array = await next
    next = download(index + 1)
    bytesLeft -= bytes.length
    if (bytesLeft < 0) throw new Mismatch('The snapshot is larger than the vault’s events can be')
    for (const event of decodeChunk(bytes)) {
      if (event.block < newest) throw new Mismatch('The snapshot is out of order')
      newest = event.block
      if (event.block < (skipped?.from ?? first) || event.block > last) continue
      checkEvent(event, network, creationCode)
      if (event.block >= first) ledger.append(event)
      // The blocks stay skipped while something is missing, since the snapshot may hide it.
      else if (skipped) fillSkipped(ledger, [event], skipped.from - 1)
    }
    onProgress?.({ stage: 'reading', fraction: (index + 1) / (wanted.length + 1) })
  }
  await loadJoins(ledger, relayer, joins?.chunks ?? [], signal).catch(() => throwIfCancelled(signal))
}
