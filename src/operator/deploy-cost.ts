// What a deployment will cost. A node cannot estimate it, since most constructors need the contracts before them.
import { type PublicClient, size } from 'viem'
import { readChainCosts } from '../sdk/chain/gas.ts'
import { type Effort, gasUnder } from '../sdk/chain/gas-schedule.ts'
import { operatorFee, publicDataCost } from '../sdk/chain/rollup-fees.ts'
import { deploymentOutline } from './deploy-contracts.ts'
import type { DeployRecord } from './deploy-record.ts'

// test/profiles.slow.test.ts holds these against real deployments.
const LISTING: Effort = { gas: 135_000n, slots: 4.5 }

/** A byte of creation code costs 16 gas to send, and 200 to store unless it is the constructor's. */
const creation = (bytes: number): Effort => ({
  gas: 53_000n + 214n * BigInt(bytes),
  slots: 1.5,
  codeBytes: 0.99 * bytes,
})

/** The transactions that the record lacks, at today's prices. `oversized` is the largest, if no block can hold it. */
export async function deploymentCost(client: PublicClient, { version, steps }: DeployRecord) {
  const left = deploymentOutline(version === 2).filter(({ step }) => !steps[step]?.mined)
  const [{ schedule, rollup }, price, { gasLimit: blockGas }] = await Promise.all([
    readChainCosts(client),
    client.getGasPrice(),
    client.getBlock(),
  ])
  let [gas, cost, largest] = [0n, 0n, 0n]
  for (const { data, isCreation } of left) {
    const forData = await publicDataCost(client, data)
    const used = gasUnder(schedule, isCreation ? creation(size(data)) : LISTING) + forData.gas
    gas += used
    cost += used * price + forData.fee + operatorFee(rollup, used)
    if (used > largest) largest = used
  }
  return { gas, cost, oversized: largest > blockGas ? { gas: largest, blockGas } : undefined }
}
