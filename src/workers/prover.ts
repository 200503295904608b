import { expose, proxy } from 'comlink'
import { createProverCore } from '../sdk/prover/core.ts'
import { prove } from '../sdk/prover/groth16.ts'
import type { ProvingFiles } from '../sdk/prover/prover.ts'
import './errors.ts'

const prover = {
  /** Undefined where the kernel cannot run. `prove` then falls back on snarkjs. */
  async open(files: ProvingFiles) {
    const core = await createProverCore(files)
    return core && proxy(core)
  },
  prove,
}

export type ProverWorker = typeof prover

expose(prover)
