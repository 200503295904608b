import { type Address, pad, zeroAddress } from 'viem'
import { runningTotals } from '../account/pool-stats.ts'
import { contractEvents } from '../chain/contract-events.ts'
import { TRANSFER } from './wallet-action.ts'
import type { WalletServices } from './wallet-journal.ts'

export interface SupplyPoint {
  block: number
  /** Unix seconds, estimated from the blocks around it. */
  time: number
  publicSupply: bigint
  privateSupply: bigint
}

/** A commit burns and a reveal mints, so the public supply is what came from the zero address less what went there. */
export async function supplyHistory({ connection, scanner }: WalletServices, address: Address): Promise<SupplyPoint[]> {
  const { history, deployedAt } = await scanner.poolStats(address)
  const blocks = history.map(({ block }) => block)
  const range = { address, events: TRANSFER, fromBlock: deployedAt, toBlock: blocks.at(-1) }
  async function totalsOf(indexed: [`0x${string}`] | [null, `0x${string}`]) {
    const logs = await contractEvents(connection, { ...range, indexed })
    return runningTotals(
      logs.map(({ blockNumber, args }) => ({ block: Number(blockNumber), amount: args.value })),
      blocks,
    )
  }
  const nobody = pad(zeroAddress)
  const [minted, burned] = await Promise.all([totalsOf([nobody]), totalsOf([null, nobody])])
  return history.map(({ block, time, size }, at) => ({
    block,
    time,
    publicSupply: (minted[at] ?? 0n) - (burned[at] ?? 0n),
    privateSupply: size,
  }))
}
