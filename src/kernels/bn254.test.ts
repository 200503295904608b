import { bn254 } from '@noble/curves/bn254.js'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { FIELD, hash2 } from '../protocol/field.ts'
import { BASE_FIELD, ELEMENT, openKernel } from './bn254.ts'
import { cosetShifter, power, rootOfUnity } from './coset.ts'
import { combine } from './msm.ts'
import { fastHash2 } from './poseidon.ts'

const kernel = openKernel()
const { run } = kernel

/** Often an edge: the ends of the field, and values whose limbs or digits are all ones or all zeros. */
const below = (modulus) =>
  fc.oneof(
    fc.constantFrom(0n, 1n, 2n, modulus - 1n, modulus - 2n, modulus >> 1n),
    fc.tuple(fc.bigInt(1n, 253n), fc.bigInt(0n, 1n)).map(([bits, less]) => (1n << bits) - less),
    fc
      .uint8Array({ minLength: 40, maxLength: 40 })
      .map((bytes) => BigInt(`0x${Buffer.from(bytes).toString('hex')}`) % modulus),
  )
const scalar = below(FIELD)
const readAll = (address, count) => Array.from({ length: count }, (_, at) => kernel.read('Fr', address + at * ELEMENT))
const holds = (arbitrary, check, numRuns) =>
  fc.assert(
    fc.property(arbitrary, (input) => void kernel.withScratch(() => check(input))),
    { numRuns },
  )

test.each([
  ['Fq', BASE_FIELD],
  ['Fr', FIELD],
])('%s multiplies as BigInt does', (field, modulus) => {
  holds(
    fc.tuple(below(modulus), below(modulus)),
    ([a, b]) => {
      const pair = kernel.elements(field, [a, b])
      expect(kernel.read(field, pair)).toBe(a)
      run[`scale${field}`](pair, pair, pair + ELEMENT)
      expect(kernel.read(field, pair)).toBe((a * b) % modulus)
    },
    3000,
  )
})

test('a chain of products, sums and differences stays exact, although no step reduces fully', () => {
  holds(
    fc.array(fc.tuple(fc.constantFrom('times', 'plus', 'minus'), scalar), { maxLength: 40 }),
    (steps) => {
      const [total, one] = [kernel.elements('Fr', [1n]), kernel.elements('Fr', [1n])]
      const firstRowAndWire = kernel.place(new Uint32Array(2))
      let expected = 1n
      for (const [action, value] of steps) {
        const operand = kernel.elements('Fr', [value])
        if (action === 'plus') run.evaluate(total, firstRowAndWire, operand, 1, one)
        else run[action === 'times' ? 'multiplyEach' : 'subtractEach'](total, total, operand, 1)
        expected = { times: expected * value, plus: expected + value, minus: expected - value + FIELD }[action] % FIELD
      }
      expect(kernel.read('Fr', total)).toBe(expected)
    },
    500,
  )
})

test.each([2, 4, 64])('the NTTs move a polynomial’s %i values onto the coset', (size) => {
  const toCoset = cosetShifter(kernel, size)
  const root = rootOfUnity(2 * size)
  expect(power(root, BigInt(size))).toBe(FIELD - 1n)
  holds(
    fc.array(scalar, { minLength: size, maxLength: size }),
    (coefficients) => {
      const valuesFrom = (first) =>
        Array.from({ length: size }, (_, at) => power(root, BigInt(2 * at + first))).map((x) =>
          coefficients.reduce((sum, next) => (sum * x + next) % FIELD, 0n),
        )
      const values = kernel.elements('Fr', valuesFrom(0))
      toCoset(values)
      expect(readAll(values, size)).toEqual(valuesFrom(1))
    },
    25,
  )
})

test('Poseidon is the protocol’s', () => {
  fc.assert(
    fc.property(scalar, scalar, (a, b) => fastHash2(a, b) === hash2(a, b)),
    { numRuns: 300 },
  )
})

test('scratch memory is wiped, also after a failure', () => {
  let secret = 0
  expect(() =>
    kernel.withScratch(() => {
      secret = kernel.elements('Fr', [7n])
      throw new Error('failed')
    }),
  ).toThrow('failed')
  expect(kernel.read('Fr', secret)).toBe(0n)
})

describe.each([1, 2])('sums in G%i', (group) => {
  const { BASE } = bn254[`G${group}`].Point
  /** The generator times `log`, in noble's BigInt arithmetic. */
  function pointOf(log) {
    if (log % FIELD === 0n) return undefined
    const { x, y } = BASE.multiplyUnsafe(log % FIELD).toAffine()
    return group === 1 ? [x, y] : [x.c0, x.c1, y.c0, y.c1]
  }
  // So few points, and multiples and opposites of each other, that buckets and running sums keep meeting them.
  const logs = [1n, 2n, 3n, 4n, FIELD / 3n, FIELD / 7n].flatMap((log) => [log, FIELD - log]).concat(0n)
  const points = new Map(logs.map((log) => [log, pointOf(log)]))
  function check(terms, parts = 1) {
    const placed = terms.map(([log, factor]) => [points.get(log), factor])
    const shares = Array.from({ length: parts }, (_, part) => [combine(kernel, group, placed, { part, parts }), 1n])
    expect(combine(kernel, group, shares)).toEqual(
      pointOf(terms.reduce((sum, [log, factor]) => sum + log * factor, 0n)),
    )
  }
  const k = FIELD / 5n

  test.each(
    Object.entries({
      nothing: [],
      'a zero scalar': [[2n, 0n]],
      'a scalar of p − 1': [[2n, FIELD - 1n]],
      'the point at infinity': [
        [0n, k],
        [1n, k],
      ],
      'equal points in one bucket': [
        [3n, k],
        [3n, k],
        [3n, k],
        [3n, k],
        [3n, k],
      ],
      'opposite points in one bucket': [
        [3n, k],
        [FIELD - 3n, k],
      ],
      'a point after two that cancel': [
        [3n, k],
        [FIELD - 3n, k],
        [1n, k],
      ],
      'two that cancel after a pair': [
        [1n, k],
        [2n, k],
        [3n, k],
        [FIELD - 3n, k],
      ],
      'buckets that cancel': [
        [1n, 2n],
        [FIELD - 2n, 1n],
      ],
    }),
  )('%s', (_, terms) => check(terms))

  test('any terms, in any number of shares', () => {
    const term = fc.tuple(fc.constantFrom(...logs), fc.oneof(scalar, fc.constant(k)))
    holds(
      fc.tuple(fc.array(term, { maxLength: 200, size: 'max' }), fc.integer({ min: 1, max: 5 })),
      (input) => check(...input),
      40,
    )
  })

  test.each([700, 2500, 9000, 30_000])('%i terms, which take wider windows', (count) => {
    check(
      Array.from({ length: count }, (_, at) => [logs[at % logs.length], power(k, BigInt(at % 997))]),
      2,
    )
  })
})
