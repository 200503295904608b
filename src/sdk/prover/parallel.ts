import { randomField } from '../../protocol/field.ts'
import type { Proof } from '../../protocol/spend.ts'
import { throwIfCancelled } from '../core/async.ts'
import type { ProverCore } from './core.ts'
import type { AnyWitness, ProofProgress } from './prover.ts'

/** Each core takes an equal share of the work. They share no memory, so a page needs no cross-origin isolation. */
export async function proveOnCores(
  cores: [ProverCore, ...ProverCore[]],
  witness: AnyWitness,
  onProgress: (progress: ProofProgress) => void,
  signal?: AbortSignal,
): Promise<Proof> {
  onProgress({ stage: 'witness' })
  const wires = await cores[0].wires(witness)
  const blinding = { r: randomField(), s: randomField() }
  try {
    throwIfCancelled(signal)
    onProgress({ stage: 'proving' })
    const shares = await Promise.all(
      cores.map((core, part) => core.sums(wires, blinding, { part, parts: cores.length })),
    )
    return await cores[0].finish(shares, blinding)
  } finally {
    wires.fill(0)
  }
}
