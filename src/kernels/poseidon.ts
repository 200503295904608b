import { hash2 } from '../protocol/field.ts'
import { ELEMENT, openKernel } from './bn254.ts'
import { constants, matrix } from './generated/poseidon.ts'

function load(): typeof hash2 {
  const kernel = openKernel()
  if (!kernel) return hash2
  const tables = [constants, matrix].map((values) => kernel.elements('Fr', values))
  const state = kernel.allocate(3 * ELEMENT)
  return (left, right) => {
    kernel.setPlain(state, 0n)
    kernel.set('Fr', state + ELEMENT, left)
    kernel.set('Fr', state + 2 * ELEMENT, right)
    kernel.run.poseidon(state, ...tables)
    return kernel.read('Fr', state)
  }
}

let hash: typeof hash2 | undefined

/** The protocol's `hash2`, in the kernel where that can run. */
export function fastHash2(left: bigint, right: bigint): bigint {
  hash ??= load()
  return hash(left, right)
}
