import { GhostError } from '../../protocol/error.ts'
import { isCanonical } from '../chain/blocks.ts'
import type { Network } from '../chain/connection.ts'
import type { ChainReader } from '../chain/rpc.ts'
import { Mismatch } from './events.ts'
import type { Checkpoint, Ledger } from './ledger.ts'

/** Rewinds the ledger past a reorg. The blocks that it requests are the same for every account. */
export async function rewindToCanonical(ledger: Ledger, client: ChainReader, network: Network, head: Checkpoint) {
  const { deployBlock } = network.deployment.chainConfig
  async function isKept({ block, blockHash }: Checkpoint) {
    if (block >= head.block) return block === head.block && blockHash === head.blockHash
    const verdict = await isCanonical(client, block, blockHash, head.block)
    if (verdict === undefined && block !== deployBlock) throw new Mismatch('The node lacks a block below its head')
    return verdict ?? true
  }
  const { checked } = ledger
  if (checked && (await isKept(checked))) {
    if (ledger.readTo > head.block) ledger.rewind(checked)
    return
  }
  if (head.block < deployBlock) throw new Mismatch('The node has not reached the deployment')
  if (!(await isKept({ block: deployBlock, blockHash: network.deployBlockHash }))) {
    throw new GhostError('CHAIN_RESET', 'The chain was started anew, and what it held before is gone.')
  }
  if (!checked) {
    if (ledger.readTo > head.block) ledger.rewind(undefined)
    return
  }
  ledger.rewind(checked)
  for (let back = 1; back <= ledger.entries.length; back *= 4) {
    const candidate = ledger.entries.at(-back)?.event as Checkpoint
    if (await isKept(candidate)) return ledger.rewind(candidate)
  }
  ledger.rewind(undefined)
}
