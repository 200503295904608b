import type { PublicClient, TransactionReceipt } from 'viem'
import { clamp, median } from '../../sdk/chain/calibration.ts'
import { type ChainCosts, positionAllowance, readChainCosts, SPEND_BYTES } from '../../sdk/chain/gas.ts'
import { type GasSchedule, gasUnder } from '../../sdk/chain/gas-schedule.ts'
import { dataCost, executionGasOf } from '../../sdk/chain/rollup-fees.ts'
import { larger } from './prices.ts'
import { ORDINARY_GAS, type RelayerSettings } from './settings.ts'

/** A payment from four notes: their nullifiers, three slots for each of two leaves, and the slots that it changes. */
const ORDINARY_SPEND = { gas: BigInt(ORDINARY_GAS), slots: 12 }
const RECEIPTS_KEPT = 9
const RECEIPT_MARGIN_PERCENT = 110n

/** How much more two inserts can cost than in a small tree. It changes only when the tree doubles. */
const treeSurcharge = (schedule: GasSchedule, treeSize: number) =>
  positionAllowance(schedule, treeSize, 2) - positionAllowance(schedule, 0, 2)

export interface GasConditions {
  costs: ChainCosts
  /** What an ordinary spend takes here and now beyond `ORDINARY_GAS`. */
  surcharge: bigint
  maxGas: bigint
}

export type SpendGas = ReturnType<typeof createSpendGas>

/** What a spend takes on this chain, from estimates that show no spend and from the relayer's own receipts. */
export function createSpendGas(settings: RelayerSettings, client: PublicClient) {
  let recent: bigint[] = []
  let { maxGas } = settings

  async function read(treeSize: number): Promise<GasConditions> {
    const costs = await readChainCosts(client)
    const forData = dataCost(costs.rollup, SPEND_BYTES).gas
    const beyond = (gas: bigint) => gas - ORDINARY_SPEND.gas + forData
    const estimated = gasUnder(costs.schedule, ORDINARY_SPEND)
    // Twice, since a limit has room that a quote does not charge for.
    maxGas = settings.maxGas + (settings.isMaxGasSet ? 0n : 2n * beyond(estimated))
    const seen = clamp(((median(recent) ?? 0n) * RECEIPT_MARGIN_PERCENT) / 100n, 0n, maxGas)
    return { costs, maxGas, surcharge: beyond(larger(estimated + treeSurcharge(costs.schedule, treeSize), seen)) }
  }

  return {
    read,
    /** The cap on one spend as of the last `read`. It asks the node nothing. */
    maxGas: () => maxGas,
    /** Takes note of a mined spend that ran only the deployment's own code. */
    observe(receipt: TransactionReceipt) {
      recent = [...recent, executionGasOf(receipt)].slice(-RECEIPTS_KEPT)
    },
  }
}
