import { createProverCore, type ProverCore } from './core.ts'
import { proveOnCores } from './parallel.ts'
import type { ProofBackend } from './prover.ts'

const cores = new WeakMap<Uint8Array, ProverCore | undefined>()

/** Proves on the calling thread, with a key that is parsed once, or with snarkjs where the kernel cannot run. */
export const prove: ProofBackend = async (witness, files, onProgress, signal) => {
  if (!cores.has(files.provingKey)) cores.set(files.provingKey, await createProverCore(files))
  const core = cores.get(files.provingKey)
  if (core) return proveOnCores([core], witness, onProgress, signal)
  return (await import('./reference.ts')).proveWithSnarkjs(witness, files, onProgress)
}
