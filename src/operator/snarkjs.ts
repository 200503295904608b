import type * as Snarkjs from 'snarkjs'

/** Loads snarkjs for one job, and afterwards ends its threads, which would keep the process alive. */
export async function withSnarkjs<T>(work: (snarkjs: typeof Snarkjs) => Promise<T>): Promise<T> {
  try {
    return await work(await import('snarkjs'))
  } finally {
    await (globalThis as { curve_bn128?: { terminate(): Promise<void> } | null }).curve_bn128?.terminate()
  }
}
