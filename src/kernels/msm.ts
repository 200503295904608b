import { ELEMENT, type Kernel } from './bn254.ts'

export type Group = 1 | 2

/** `x, y` in G1, and `x.real, x.imaginary, y.real, y.imaginary` in G2. Undefined is infinity. */
export type Point = bigint[] | undefined

/** Which of how many equal shares of the work. */
export interface Share {
  part: number
  parts: number
}

const WHOLE: Share = { part: 0, parts: 1 }

/** A window costs some six products for each point, and twenty more for each bucket. */
function windowBits(count: number): number {
  const cost = (bits: number) => Math.ceil(255 / bits) * (6 * count + 20 * 2 ** (bits - 1))
  return Array.from({ length: 15 }, (_, at) => at + 2).reduce((best, bits) => (cost(bits) < cost(best) ? bits : best))
}

/** A share of the sum of `count` points times their scalars, both in the kernel's memory. */
export function multiplyPoints(
  kernel: Kernel,
  group: Group,
  points: number,
  scalars: number,
  count: number,
  { part, parts }: Share,
): Point {
  const pointSize = 2 * group * ELEMENT
  const bits = windowBits(count)
  return kernel.withScratch(() => {
    const out = kernel.allocate(pointSize)
    // The buckets' ends, the digits, the sorted points, and a record for each pair.
    const scratch = kernel.allocate(2 ** (bits + 1) + count * (4 + pointSize) + Math.ceil(count / 2) * (8 + pointSize))
    if (!kernel.run[`msmG${group}`](out, points, scalars, count, bits, part, parts, scratch)) return undefined
    return Array.from({ length: 2 * group }, (_, at) => kernel.read('Fq', out + at * ELEMENT))
  })
}

/** The sum of each point times its scalar, which is below the scalar field's order. */
export function combine(kernel: Kernel, group: Group, terms: [Point, bigint][], share = WHOLE): Point {
  const finite = terms.filter(([point]) => point)
  return kernel.withScratch(() => {
    const points = kernel.elements(
      'Fq',
      finite.flatMap(([point]) => point ?? []),
    )
    const scalars = kernel.allocate(finite.length * ELEMENT)
    for (const [at, [, scalar]] of finite.entries()) kernel.setPlain(scalars + at * ELEMENT, scalar)
    return multiplyPoints(kernel, group, points, scalars, finite.length, share)
  })
}
