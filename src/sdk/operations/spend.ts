// Proves one step of a spend, and makes its transaction.
import { type Address, encodeFunctionData, size, zeroAddress } from 'viem'
import { circuitFor } from '../../protocol/circuits.ts'
import { contextOf, type SpendTerms } from '../../protocol/spend.ts'
import type { OwnedNote } from '../account/notes.ts'
import type { PoolView } from '../account/view.ts'
import type { Connection, Network } from '../chain/connection.ts'
import { headroom, limitFor, readChainCosts, spendGas } from '../chain/gas.ts'
import { receiptCorrection } from '../chain/gas-receipts.ts'
import { type Call, estimateGas } from '../chain/wallet.ts'
import { requireContract } from '../config/deployment.ts'
import { ForwarderFactory, SpendManyVault } from '../generated/abis.ts'
import type { Submission } from '../service/relayer.ts'
import type { BuildOptions, Built } from './kinds/kind.ts'
import type { SpendOperation, SpendStep } from './operation.ts'
import { type Session, signerOf, syncAccount } from './session.ts'
import { noteUnavailable } from './status.ts'

export const outputCount = ({ outputs }: SpendStep) => outputs.filter(({ leaf }) => leaf !== 0n).length

export function termsOf(operation: SpendOperation, step: SpendStep, deadline: bigint): SpendTerms {
  const { recipient, fee, gasDrop, outputs } = step
  return {
    token: operation.token,
    ...(operation.kind === 'release' ? operation.policy : { policyId: zeroAddress, policyParams: '0x' }),
    recipient,
    relayer: operation.quote?.relayer ?? zeroAddress,
    fee,
    gasDrop,
    deadline,
    memos: [outputs[0].memo, outputs[1].memo],
  }
}

interface ProofSettings extends BuildOptions {
  /** Runs before the proof, and may refuse it. */
  check?(note: OwnedNote): Promise<void>
  /** In place of the token vault's. */
  context?: bigint
}

/** Proves against the newest root, so that the proof is void on any chain without what the plan was based on. */
export async function proveStep(session: Session, operation: SpendOperation, step: SpendStep, settings: ProofSettings) {
  const { connection, scanner, prover } = session
  const { vault, scope } = connection.network
  const signer = signerOf(session)
  // The key can take long to arrive, and a root that was read before it would be old.
  await prover.check(settings, circuitFor(step.inputs.length))
  const { notes } = await syncAccount(session, { signal: settings.signal })
  const paths = await scanner.paths(step.inputs)
  const inputs = step.inputs.map((input, at) => {
    const [note, path] = [notes.find(({ leaf }) => leaf === input), paths[at]]
    if (!note || !path) throw noteUnavailable()
    return { note, path }
  })
  const first = inputs[0] as (typeof inputs)[number]
  const { note } = first
  await settings.check?.(note)

  // Anyone who sees a proof can submit it, so a failed or abandoned one must expire.
  const spend = termsOf(operation, step, await settings.deadline())
  const context = settings.context ?? contextOf(connection.chain.id, vault, spend)
  const { outputs, revealed: amount } = step
  const parts = { amount, outputs, scope, context }
  const proved = await (inputs.length > 1
    ? signer.proveMany({ ...parts, inputs }, settings)
    : signer.prove({ ...parts, ...first }, settings))
  if (spend.deadline > (step.deadline ?? 0n)) step.deadline = spend.deadline
  return { note, submission: { ...proved, spend } satisfies Submission }
}

/** For the vault or, with an instruction, for the forwarders' factory. */
export function spendData({ proof: { a, b, c }, publicInputs: inputs, spend, forward }: Submission) {
  const [vault, factory] = [{ abi: SpendManyVault }, { abi: ForwarderFactory }]
  if (inputs.length === 8)
    return forward
      ? encodeFunctionData({ ...factory, functionName: 'spendAndForward', args: [a, b, c, inputs, spend, forward] })
      : encodeFunctionData({ ...vault, functionName: 'spend', args: [a, b, c, inputs, spend] })
  return forward
    ? encodeFunctionData({ ...factory, functionName: 'spendManyAndForward', args: [a, b, c, inputs, spend, forward] })
    : encodeFunctionData({ ...vault, functionName: 'spendMany', args: [a, b, c, inputs, spend] })
}

const spendTarget = ({ deployment, vault }: Network, { forward }: Submission): Address =>
  forward ? requireContract(deployment, 'FORWARDER_FACTORY_ADDRESS') : vault

/** Measures the chain, and gives the limit of a step whose kind needs `extraGas` on top of a plain spend. */
export async function stepLimits(connection: Connection, pool: PoolView) {
  const costs = await readChainCosts(connection.client)
  const percent = await receiptCorrection(connection, costs.schedule, pool)
  return (step: SpendStep, bytes: number, extraGas?: bigint) => {
    const gas = spendGas(costs.schedule, pool.treeSize, {
      inputs: step.inputs.length,
      outputs: outputCount(step),
      extraGas,
    })
    return limitFor(costs, (gas * percent) / 100n, bytes)
  }
}

/** The transaction for a proved step. For a wallet it gets its gas limit. */
export async function spendCall(
  { connection, scanner }: Session,
  step: SpendStep,
  submission: Submission,
  { wallet }: BuildOptions,
  { extraGas, ...changes }: Partial<Call> & { extraGas?: bigint } = {},
): Promise<Built> {
  const call = { to: spendTarget(connection.network, submission), data: spendData(submission), ...changes }
  if (!wallet) return { call, submission }
  const [pool, bytes] = [await scanner.pool(), size(call.data)]
  // Once an attempt is public an estimate gives nothing away, and it fits recipients that cost more.
  const gas = step.published
    ? (await estimateGas(connection, wallet, call)) +
      headroom(await readChainCosts(connection.client), pool.treeSize, outputCount(step), bytes)
    : (await stepLimits(connection, pool))(step, bytes, extraGas).gas
  return { call: { ...call, gas }, submission }
}

/** Builds a step that needs nothing but its proof. */
export async function buildSpend(session: Session, operation: SpendOperation, step: SpendStep, options: BuildOptions) {
  return spendCall(session, step, (await proveStep(session, operation, step, options)).submission, options)
}
