import { TREE_DEPTH } from '../../protocol/tree.ts'
import type { Connection } from './connection.ts'

/** How many notes others may add between choosing a gas limit and the transaction being mined. */
const REACH = 1024

// Upper bounds under Ethereum's gas schedule; test/gas-limit.test.ts holds them against the contracts.
const HASHED_LEVEL = 26_000n
/** Slots that cost more because the tree grows a level. */
const NEW_LEVEL = 40_000n
/** A balance or total that was not zero at the estimate, and is zero when mined. */
const EMPTIED_SLOTS = 40_000n
const INSERT_WITHOUT_HASHES = 125_000n
const SPEND_WITHOUT_INSERTS = 400_000n
/** The larger verifier, and the first write to `joinHistory`. */
const JOIN = 40_000n
/** A further note's nullifier and events. */
const JOINED_NOTE = 35_000n
const COMMIT_WITHOUT_INSERT = 200_000n
/** Room for a contract wallet's `receive`. */
const NATIVE_PAYEE = 60_000n

/**
 * What inserts can cost beyond their cheapest. A leaf takes one hash for each set bit of its position, so position
 * 31 costs five and its neighbour 32 costs one: no percentage over an estimate is safe.
 */
export function positionAllowance(treeSize: number, inserts: number): bigint {
  const mostHashes = Math.min(TREE_DEPTH, Math.floor(Math.log2(treeSize + REACH + inserts)))
  return BigInt(inserts) * (BigInt(mostHashes) * HASHED_LEVEL + NEW_LEVEL) + EMPTIED_SLOTS
}

const insertsLimit = (treeSize: number, inserts: number) =>
  BigInt(inserts) * INSERT_WITHOUT_HASHES + positionAllowance(treeSize, inserts)

const joinLimit = (inputs: number) => (inputs > 1 ? JOIN + BigInt(inputs - 1) * JOINED_NOTE : 0n)

/** Worked out locally, because an estimate would show the node a spend that its owner may still call off. */
export const spendGasLimit = (treeSize: number, outputs: number, inputs = 1) =>
  SPEND_WITHOUT_INSERTS + NATIVE_PAYEE + joinLimit(inputs) + insertsLimit(treeSize, outputs)

/** For showing a fee before there is a signed commit to estimate. */
export const commitGasCeiling = (treeSize: number) => COMMIT_WITHOUT_INSERT + insertsLimit(treeSize, 1)

/** The most that `gas` costs at today's price, with room for the price to double before the user signs. */
export async function feeCeiling({ client }: Connection, gas: bigint): Promise<bigint> {
  return gas * 2n * (await client.getGasPrice())
}
