import { GhostError } from '../protocol/error.ts'
import { base64 } from './generated/salt-search.ts'
import { compileKernel } from './module.ts'

interface Kernel {
  memory: WebAssembly.Memory
  INPUT: WebAssembly.Global
  search(first: bigint, count: number): number
}

const RATE = 136
let kernel: Kernel | undefined

function load(): Kernel {
  const module = compileKernel(base64)
  if (!module)
    throw new GhostError(
      'UNSUPPORTED',
      'Mining needs WebAssembly SIMD, which this browser lacks or has turned off. Use a random address, or another browser.',
    )
  return new WebAssembly.Instance(module).exports as unknown as Kernel
}

/**
 * The offset from `first` of the first nonce whose address, under `mask`, equals `value`; or -1.
 * `preimage` is CREATE2's 85 bytes, with a salt that ends in a zero nonce.
 */
export function findNonce(
  preimage: Uint8Array,
  mask: Uint8Array,
  value: Uint8Array,
  first: bigint,
  count: number,
): number {
  kernel ??= load()
  const input = new Uint8Array(kernel.memory.buffer, kernel.INPUT.value, RATE + 48).fill(0)
  input.set(preimage)
  input[preimage.length] = 0x01
  input[RATE - 1] = 0x80
  // An address starts four bytes into a lane.
  input.set(mask, RATE + 4)
  input.set(value, RATE + 28)
  return kernel.search(first, count)
}
