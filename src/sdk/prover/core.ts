// Groth16 on the BN254 kernel. With r and s the blinding scalars and w the wires:
//   A = alpha + Σ w·a + r·delta      B = beta + Σ w·b + s·delta      C = Σ w·c + Σ h·H + r·(beta + Σ w·b) + s·A
// so that all but the last term are three multi-scalar multiplications.
import { ELEMENT, type Kernel, openKernel } from '../../kernels/bn254.ts'
import { cosetShifter } from '../../kernels/coset.ts'
import { combine, type Group, multiplyPoints, type Point, type Share } from '../../kernels/msm.ts'
import { joinBytes } from '../../protocol/bytes.ts'
import type { Proof } from '../../protocol/spend.ts'
import type { AnyWitness, ProvingFiles } from './prover.ts'
import { readProvingKey } from './proving-key.ts'
import { loadWitnessGenerator } from './wires.ts'

export interface Blinding {
  r: bigint
  s: bigint
}

/** A share of A, of B, and of C without its last term. */
export type Sums = [Point, Point, Point]

/** One thread's part in proving. Only plain data goes in and out, so that it can live in a worker. */
export interface ProverCore {
  wires(witness: AnyWitness): Promise<Uint8Array>
  sums(wires: Uint8Array, blinding: Blinding, share: Share): Promise<Sums>
  finish(shares: Sums[], blinding: Blinding): Promise<Proof>
}

/** Points whose scalars are at consecutive positions from `first` on. `timesR` multiplies those by r. */
interface Run {
  points: Uint8Array[]
  first: number
  timesR?: boolean
}

/** Loads one sum's points, without those at infinity: a wire that a matrix never uses has one. */
function loadSum(kernel: Kernel, group: Group, runs: Run[], fromKey: number) {
  const finite = runs.map(({ points, first }) =>
    points.flatMap((point, at) => (point.some(Boolean) ? { point, position: first + at } : [])),
  )
  const count = finite.flat().length
  const points = kernel.allocate(count * 2 * group * ELEMENT)
  const positions = finite.map((run) => kernel.place(Uint32Array.from(run, ({ position }) => position)))
  kernel.withScratch(() =>
    kernel.run.unpackFq(
      points,
      kernel.place(joinBytes(...finite.map((run) => joinBytes(...run.map(({ point }) => point))))),
      count * 2 * group,
      fromKey,
    ),
  )

  return (values: number, plainR: number, share: Share): Point =>
    kernel.withScratch(() => {
      const scalars = kernel.allocate(count * ELEMENT)
      let next = scalars
      for (const [at, { length }] of finite.entries()) {
        kernel.run.gather(next, values, positions[at] as number, length, runs[at]?.timesR ? plainR : kernel.one)
        next += length * ELEMENT
      }
      return multiplyPoints(kernel, group, points, scalars, count, share)
    })
}

/** Parses the key once. Undefined where the kernel cannot run. */
export async function createProverCore({
  provingKey,
  witnessGenerator,
}: ProvingFiles): Promise<ProverCore | undefined> {
  const kernel = openKernel()
  if (!kernel) return undefined
  const { run } = kernel
  const key = readProvingKey(provingKey)
  const { wires: wireCount, domainSize: size } = key
  const termCount = key.terms.length / 2
  const [terms, coefficients] = [kernel.place(key.terms), kernel.allocate(termCount * ELEMENT)]
  kernel.withScratch(() =>
    run.unpackFr(coefficients, kernel.place(key.coefficients), termCount, kernel.factorFor('Fr', 512n)),
  )
  const toCoset = cosetShifter(kernel, size)

  // All scalars lie in one list: the wires, of which the first is 1, then r, s, and the three polynomials' values.
  const at = { one: 0, r: wireCount, s: wireCount + 1, h: wireCount + 2 }
  const fromKey = kernel.factorFor('Fq', 256n)
  const only = (point: Uint8Array, first: number): Run => ({ points: [point], first })
  const sums = [
    loadSum(kernel, 1, [only(key.alpha, at.one), { points: key.a, first: 0 }, only(key.delta1, at.r)], fromKey),
    loadSum(kernel, 2, [only(key.beta2, at.one), { points: key.b2, first: 0 }, only(key.delta2, at.s)], fromKey),
    loadSum(
      kernel,
      1,
      [
        { points: key.c, first: key.firstPrivate },
        { points: key.h, first: at.h },
        only(key.beta1, at.r),
        { points: key.b1, first: 0, timesR: true },
      ],
      fromKey,
    ),
  ]

  return {
    wires: await loadWitnessGenerator(witnessGenerator),

    sums: async (wires, { r, s }, share) =>
      kernel.withScratch(() => {
        const values = kernel.allocate((at.h + 3 * size) * ELEMENT)
        const [a, b, c] = [0, 1, 2].map((index) => values + (at.h + index * size) * ELEMENT) as [number, number, number]
        run.unpackFr(values, kernel.place(wires), wireCount, kernel.fromPlain.Fr)
        kernel.set('Fr', values + at.r * ELEMENT, r)
        kernel.set('Fr', values + at.s * ELEMENT, s)

        run.evaluate(a, terms, coefficients, termCount, values)
        run.multiplyEach(c, a, b, size)
        for (const polynomial of [a, b, c]) toCoset(polynomial)
        run.multiplyEach(a, a, b, size)
        run.subtractEach(a, a, c, size)

        const plainR = kernel.plain(r)
        return sums.map((sum) => sum(values, plainR, share)) as Sums
      }),

    async finish(shares, { s }) {
      const total = (group: Group, index: number, more: [Point, bigint][] = []) =>
        combine(kernel, group, [...shares.map((share): [Point, bigint] => [share[index], 1n]), ...more]) as [
          bigint,
          bigint,
          bigint,
          bigint,
        ]
      const [a, b] = [total(1, 0), total(2, 1)]
      const c = total(1, 2, [[a, s]])
      // The EVM wants the imaginary part of a G2 coordinate first.
      return {
        a: [a[0], a[1]],
        b: [
          [b[1], b[0]],
          [b[3], b[2]],
        ],
        c: [c[0], c[1]],
      }
    },
  }
}
