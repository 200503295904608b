import { FIELD } from '../protocol/field.ts'
import type { Kernel } from './bn254.ts'

/** snarkjs takes its roots of unity from this. */
const NON_RESIDUE = 5n

export function power(base: bigint, exponent: bigint): bigint {
  if (exponent === 0n) return 1n
  const half = power((base * base) % FIELD, exponent >> 1n)
  return exponent & 1n ? (base * half) % FIELD : half
}

export const rootOfUnity = (order: number) => power(NON_RESIDUE, (FIELD - 1n) / BigInt(order))

function powers(base: bigint, count: number, first = 1n): bigint[] {
  const all = [first]
  while (all.length < count) all.push(((all.at(-1) as bigint) * base) % FIELD)
  return all
}

/**
 * Returns a function that turns a polynomial's `size` values on the roots of unity into its values halfway between
 * them, in place. `size` is a power of two.
 */
export function cosetShifter(kernel: Kernel, size: number) {
  const root = rootOfUnity(size)
  const roots = kernel.elements('Fr', powers(root, size / 2))
  const inverseRoots = kernel.elements('Fr', powers(power(root, FIELD - 2n), size / 2))
  const shifts = powers(rootOfUnity(2 * size), size, power(BigInt(size), FIELD - 2n))
  let order = [0]
  while (order.length < size) order = [...order.map((at) => 2 * at), ...order.map((at) => 2 * at + 1)]
  const reversedShifts = kernel.elements(
    'Fr',
    order.map((at) => shifts[at] as bigint),
  )

  return (values: number) => {
    kernel.run.nttToReversed(values, size, inverseRoots)
    kernel.run.multiplyEach(values, values, reversedShifts, size)
    kernel.run.nttFromReversed(values, size, roots)
  }
}
