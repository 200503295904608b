// Gas limits and fee ceilings, worked out locally from what was measured of the chain.
import type { PublicClient } from 'viem'
import { TREE_DEPTH } from '../../protocol/tree.ts'
import { clamp } from './calibration.ts'
import { type Effort, type GasSchedule, gasUnder, readGasSchedule } from './gas-schedule.ts'
import { dataCost, feeBesideGas, type RollupPrices, readRollupPrices } from './rollup-fees.ts'

export interface ChainCosts {
  schedule: GasSchedule
  rollup: RollupPrices
}

export async function readChainCosts(client: PublicClient): Promise<ChainCosts> {
  const [schedule, rollup] = await Promise.all([readGasSchedule(client), readRollupPrices(client)])
  return { schedule, rollup }
}

/** A transaction's gas limit, and the length of its calldata. */
export interface Sized {
  gas: bigint
  bytes: number
}

/** How many notes others may add between choosing a gas limit and the transaction being mined. */
const REACH = 1024
/** EIP-7825's cap on one transaction. */
const MOST_EXECUTION_GAS = 2n ** 24n

// Upper bounds. test/gas-limit.test.ts holds the gas against the contracts, and test/profiles.slow.test.ts the slots.
const HASHED_LEVEL: Effort = { gas: 26_000n }
/** Slots that cost more because the tree grows a level. */
const NEW_LEVEL: Effort = { gas: 40_000n, slots: 2 }
/** A balance or total that was not zero at the estimate, and is zero when mined. */
const EMPTIED_SLOTS: Effort = { gas: 40_000n, slots: 2 }
const INSERT_WITHOUT_HASHES: Effort = { gas: 125_000n, slots: 4 }
const SPEND_WITHOUT_INSERTS: Effort = { gas: 400_000n, slots: 3 }
/** The larger verifier, and the first write to `joinHistory`. */
const JOIN: Effort = { gas: 40_000n, slots: 1 }
/** A further note's nullifier and events. */
const JOINED_NOTE: Effort = { gas: 35_000n, slots: 1 }
const COMMIT_WITHOUT_INSERT: Effort = { gas: 200_000n, slots: 4 }
/** Room for a contract wallet's `receive`, or for a new account. */
const NATIVE_PAYEE: Effort = { gas: 60_000n, slots: 2 }
/** Of the gas for other people's contracts, about half is taken to go on storage. */
const FOREIGN_GAS_PER_SLOT = 45_000

/** The calldata of a spend of four notes with two memos, and of a commit with a permit. */
export const SPEND_BYTES = 1700
const COMMIT_BYTES = 700
/** The most that a policy's parameters, an application's data or a forwarder's instruction add. */
export const EXTRA_BYTES = 2700

/**
 * What inserts can cost beyond their cheapest. A leaf takes one hash for each set bit of its position, so position
 * 31 costs five and its neighbour 32 costs one: no percentage over an estimate is safe.
 */
export function positionAllowance(schedule: GasSchedule, treeSize: number, inserts: number): bigint {
  const mostHashes = Math.min(TREE_DEPTH, Math.floor(Math.log2(treeSize + REACH + inserts)))
  const each = BigInt(mostHashes) * gasUnder(schedule, HASHED_LEVEL) + gasUnder(schedule, NEW_LEVEL)
  return BigInt(inserts) * each + gasUnder(schedule, EMPTIED_SLOTS)
}

const insertsGas = (schedule: GasSchedule, treeSize: number, inserts: number) =>
  BigInt(inserts) * gasUnder(schedule, INSERT_WITHOUT_HASHES) + positionAllowance(schedule, treeSize, inserts)

export interface SpendSize {
  inputs: number
  outputs: number
  /** What its kind may take on top of a plain spend, on Ethereum. */
  extraGas?: bigint
}

/** The most that a spend takes to execute. An estimate would show the node a spend that its owner may still call off. */
export function spendGas(schedule: GasSchedule, treeSize: number, { inputs, outputs, extraGas = 0n }: SpendSize) {
  const join = inputs > 1 ? [JOIN, ...Array<Effort>(inputs - 1).fill(JOINED_NOTE)] : []
  const extra = { gas: extraGas, slots: Number(extraGas) / FOREIGN_GAS_PER_SLOT }
  return [SPEND_WITHOUT_INSERTS, NATIVE_PAYEE, ...join, extra].reduce(
    (gas, effort) => gas + gasUnder(schedule, effort),
    insertsGas(schedule, treeSize, outputs),
  )
}

/** A limit for that much execution, with room for Arbitrum's gas for data to double. */
export const limitFor = ({ rollup }: ChainCosts, execution: bigint, bytes: number): Sized => ({
  gas: clamp(execution, 0n, MOST_EXECUTION_GAS) + 2n * dataCost(rollup, bytes).gas,
  bytes,
})

/** What to add to an estimate, which has today's gas for data in it already. */
export const headroom = ({ schedule, rollup }: ChainCosts, treeSize: number, inserts: number, bytes: number) =>
  positionAllowance(schedule, treeSize, inserts) + dataCost(rollup, bytes).gas / 2n

/** For showing a fee before there is a signed commit to estimate. `hasExtras`: a policy or an application's data. */
export function commitCeiling(costs: ChainCosts, treeSize: number, hasExtras = false): Sized {
  const execution = gasUnder(costs.schedule, COMMIT_WITHOUT_INSERT) + insertsGas(costs.schedule, treeSize, 1)
  return limitFor(costs, execution, COMMIT_BYTES + (hasExtras ? EXTRA_BYTES : 0))
}

/** The most that these transactions cost at today's prices, with room for those to double before the user signs. */
export async function feeCeiling(client: PublicClient, { rollup }: ChainCosts, transactions: Sized[]) {
  const price = await client.getGasPrice()
  return transactions.reduce((sum, one) => sum + 2n * (one.gas * price + feeBesideGas(rollup, one)), 0n)
}
