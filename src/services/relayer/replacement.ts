import { decodeFunctionData, type Hex, size } from 'viem'
import type { PublicInputs } from '../../protocol/spend-many.ts'
import { headroom } from '../../sdk/chain/gas.ts'
import { dataCost } from '../../sdk/chain/rollup-fees.ts'
import { CommitmentTree, ForwarderFactory, SpendManyVault } from '../../sdk/generated/abis.ts'
import type { RelayerContext } from './context.ts'
import type { Job } from './jobs.ts'
import { larger, smaller } from './prices.ts'
import { signalsOf } from './spend-checks.ts'

/** How many leaves a job adds. Every kind of spend has its public inputs fourth, and a lone instruction has none. */
function insertsOf(data: Hex): number {
  const { args } = decodeFunctionData({ abi: [...SpendManyVault, ...ForwarderFactory], data })
  const publicInputs = (args as readonly unknown[])[3] as PublicInputs | undefined
  return publicInputs ? signalsOf(publicInputs).outLeaves.filter(Boolean).length : 0
}

/**
 * The gas limit of a stuck job's next attempt, which is never below the last. Undefined if the job has outgrown that
 * limit, and takes more than the relayer agreed to pay for.
 */
export async function gasForReplacement(
  { settings, connection: { client, network }, spendGas }: RelayerContext,
  job: Job,
  head: number,
): Promise<bigint | undefined> {
  const { target: to, data, value } = job
  // At the head, since the pending block may hold the earlier attempt.
  const call = { account: settings.account.address, to, data, value, blockNumber: BigInt(head), prepare: false }
  const needed = await client.estimateGas(call).catch(() => undefined)
  if (needed === undefined) return job.gas

  const tree = { abi: CommitmentTree, address: network.deployment.contractAddresses.COMMITMENT_TREE_ADDRESS } as const
  const treeSize = Number(await client.readContract({ ...tree, functionName: 'getTreeSize' }))
  const { costs, maxGas } = await spendGas.read(treeSize)
  // Other people's code could grow on purpose after it was admitted. The price of data is nobody's doing.
  const paidFor = job.foreignCode ? (job.coveredGas ?? job.gas) + dataCost(costs.rollup, size(data)).gas : maxGas
  if (needed > smaller(paidFor, maxGas)) return needed > job.gas ? undefined : job.gas
  return larger(job.gas, smaller(needed + headroom(costs, treeSize, insertsOf(data), size(data)), maxGas))
}
