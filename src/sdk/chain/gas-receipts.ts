// Checks the measured gas schedule against what the vault's newest spends really took.
import { type Hex, isAddressEqual, type TransactionReceipt } from 'viem'
import { cachedPerClient, clamp, median } from './calibration.ts'
import type { Connection } from './connection.ts'
import { type SpendSize, spendGas } from './gas.ts'
import type { GasSchedule } from './gas-schedule.ts'
import { executionGasOf } from './rollup-fees.ts'

export interface RecentSpend extends SpendSize {
  transaction: Hex
}

interface Pool {
  treeSize: number
  /** Whoever made them, so every user asks for the same receipts. */
  recentSpends: RecentSpend[]
}

/** Anyone can make their own spends dear, so receipts raise a limit to at most this. */
const MOST_PERCENT = 300n
/** A receipt's gas is after refunds, and a limit must cover what is used before them. */
const MARGIN_PERCENT = 115n
const PERCENT_STEP = 25n
const KEEP_MILLISECONDS = 600_000

type Usage = { spend: RecentSpend; receipt?: TransactionReceipt }

const readUsage = cachedPerClient<Usage[], [RecentSpend[]]>(KEEP_MILLISECONDS, (client, _, spends) =>
  Promise.all(
    spends.map(async (spend) => ({
      spend,
      // A node that has dropped old receipts takes nothing away from the estimates.
      receipt: await client.getTransactionReceipt({ hash: spend.transaction }).catch(() => undefined),
    })),
  ),
)

/** In percent, at least 100: how far a spend's computed gas must be raised, on a chain whose prices the estimates miss. */
export async function receiptCorrection({ client, network }: Connection, schedule: GasSchedule, pool: Pool) {
  // An application's own code says nothing about the chain, and neither does a forwarder's or a contract wallet's.
  if (network.kind !== 'tokens') return 100n
  const percents = (await readUsage(client, pool.recentSpends)).flatMap(({ spend, receipt }) =>
    receipt?.to && isAddressEqual(receipt.to, network.vault)
      ? (MARGIN_PERCENT * executionGasOf(receipt)) / spendGas(schedule, pool.treeSize, spend)
      : [],
  )
  const steps = ((median(percents) ?? 0n) + PERCENT_STEP - 1n) / PERCENT_STEP
  return clamp(steps * PERCENT_STEP, 100n, MOST_PERCENT)
}
