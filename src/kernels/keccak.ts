import type { Hex } from 'viem'
import { hexOf } from '../protocol/bytes.ts'
import { keccakOfParts } from '../protocol/history.ts'
import { base64 } from './generated/keccak.ts'
import { compileKernel } from './module.ts'

type Kernel = Record<'INPUT' | 'STATE' | 'CAPACITY', WebAssembly.Global> & {
  memory: WebAssembly.Memory
  hash(length: number): void
}

/** For a hex digit of either case: letters have bit 6 set, and start at 1. */
const digit = (code: number) => (code & 15) + 9 * (code >> 6)

function load(): typeof keccakOfParts {
  const module = compileKernel(base64)
  if (!module) return keccakOfParts
  const { memory, INPUT, STATE, CAPACITY, hash } = new WebAssembly.Instance(module).exports as unknown as Kernel
  const input = new Uint8Array(memory.buffer, INPUT.value, CAPACITY.value)
  const result = new Uint8Array(memory.buffer, STATE.value, 32)
  // Straight from the digits, since a browser takes longer to allocate a byte array than this takes to hash it.
  return (...parts) => {
    let length = 0
    for (const part of parts)
      for (let at = 2; at < part.length; at += 2)
        input[length++] = 16 * digit(part.charCodeAt(at)) + digit(part.charCodeAt(at + 1))
    if (length > input.length) return keccakOfParts(...parts)
    hash(length)
    return hexOf(result)
  }
}

let keccak: typeof keccakOfParts | undefined

/** The protocol's `keccakOfParts`, in the kernel where that can run. */
export function fastKeccak(...parts: Hex[]): Hex {
  keccak ??= load()
  return keccak(...parts)
}
