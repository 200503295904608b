import { GhostError } from '../../protocol/error.ts'
import { hashOfBlock } from '../chain/blocks.ts'
import type { Network } from '../chain/connection.ts'
import type { ChainReader } from '../chain/rpc.ts'
import { Mismatch } from './events.ts'
import type { Checkpoint, Ledger } from './ledger.ts'

/** Every node keeps this many blocks. One that lacks a newer block is lagging. */
const BLOCKS_KEPT = 128

/** Rewinds the ledger past a reorg. The blocks that it requests are the same for every account. */
export async function rewindToCanonical(ledger: Ledger, client: ChainReader, network: Network, head: Checkpoint) {
  const { deployBlock } = network.deployment.chainConfig
  async function isCanonical({ block, blockHash }: Checkpoint) {
    if (block >= head.block) return block === head.block && blockHash === head.blockHash
    const found = await hashOfBlock(client, block)
    if (found) return found === blockHash
    // A block that the node has dropped is final. If ours was another, the running hashes will show it.
    if (block < head.block - BLOCKS_KEPT || block === deployBlock) return true
    throw new Mismatch('The node lacks a block below its head')
  }
  const { checked } = ledger
  if (checked && (await isCanonical(checked))) {
    if (ledger.readTo > head.block) ledger.rewind(checked)
    return
  }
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
