import { base64 } from '@scure/base'
import type { Bytes } from '../protocol/bytes.ts'

/** Undefined where it cannot run: hardened browser modes remove WebAssembly, and older engines reject SIMD. */
export function compileKernel(encoded: string): WebAssembly.Module | undefined {
  const bytes = base64.decode(encoded) as Bytes
  return typeof WebAssembly !== 'undefined' && WebAssembly.validate(bytes) ? new WebAssembly.Module(bytes) : undefined
}
