import { groth16, wtns } from 'snarkjs'
import type { Proof } from '../../protocol/spend.ts'
import type { AnyWitness, ProofProgress, ProvingFiles } from './prover.ts'

/** The steps that snarkjs logs, with the share of the work that is done as each begins. */
const MILESTONES: Record<string, number> = {
  'Reading Wtns': 0.15,
  'Reading A Points': 0.3,
  'Reading B1 Points': 0.4,
  'Reading B2 Points': 0.48,
  'Reading C Points': 0.75,
  'Reading H Points': 0.87,
}

/** Proves on the calling thread and on the threads that snarkjs starts, which outlive the call. */
export async function proveWithSnarkjs(
  witness: AnyWitness,
  files: ProvingFiles,
  onProgress: (progress: ProofProgress) => void,
): Promise<Proof> {
  onProgress({ stage: 'witness' })
  const wires = { type: 'mem' }
  await wtns.calculate(witness as never, files.witnessGenerator, wires)

  onProgress({ stage: 'proving', fraction: 0 })
  const debug = (message: string) =>
    message in MILESTONES && onProgress({ stage: 'proving', fraction: MILESTONES[message] })
  const { proof } = await groth16.prove(files.provingKey, wires as never, { debug, info() {}, warn() {}, error() {} })
  const pair = (values: string[] = []) => [BigInt(values[0] as string), BigInt(values[1] as string)] as const
  // The EVM wants the imaginary part of a G2 coordinate first.
  const swapped = (values: string[] = []) => pair(values.toReversed())
  return { a: pair(proof.pi_a), b: [swapped(proof.pi_b[0]), swapped(proof.pi_b[1])], c: pair(proof.pi_c) }
}
