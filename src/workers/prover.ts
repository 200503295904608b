import { proxy } from 'comlink'
import { GhostError } from '../protocol/error.ts'
import { createProverCore } from '../sdk/prover/core.ts'
import { prove } from '../sdk/prover/groth16.ts'
import type { ProvingFiles } from '../sdk/prover/prover.ts'
import { serve } from './serve.ts'

const prover = {
  /** Undefined where the kernel cannot run. `prove` then falls back on snarkjs. */
  async open(files: ProvingFiles) {
    if (typeof WebAssembly === 'undefined')
      throw new GhostError(
        'UNSUPPORTED',
        'Proofs need WebAssembly, which this browser has turned off. Exempt this site from Lockdown Mode or a similar setting, or use another browser.',
      )
    const core = await createProverCore(files)
    return core && proxy(core)
  },
  prove,
}

export type ProverWorker = typeof prover

serve(prover)
