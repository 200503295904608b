import { readFileSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { FIELD, hash2, hash3 } from '../src/protocol/field.ts'
import { deriveKeys } from '../src/protocol/keys.ts'
import { leafOf, noteKeyOf, nullifierOf } from '../src/protocol/note.ts'
import { buildWitness, NO_OUTPUT, publicInputs } from '../src/protocol/spend.ts'
import { NoteTree } from '../src/protocol/tree.ts'
import vectors from '../test/fixtures/vectors.json'
import { loadConstraints, wiresIn } from '../test/support/constraints.ts'

const LIMIT = 2n ** 112n

const { circuit, r1cs, constraints, constraintsOn, broken, wiresOf, wireOf, wiresLike, compareWithKey } =
  await loadConstraints('spend')

const mod = (value) => ((value % FIELD) + FIELD) % FIELD
const power = (base, exponent) =>
  exponent === 0n ? 1n : mod(power(mod(base * base), exponent / 2n) * (exponent % 2n ? base : 1n))
const divide = (a, b) => mod(a * power(b, FIELD - 2n))

const keys = await deriveKeys(new Uint8Array(16))
const noteOf = (value) => ({ owner: keys.owner, blinding: 5n, value, tag: 7n })

function witnessFor({ size = 3, index = 1, value = 100n } = {}) {
  const note = noteOf(value)
  const tree = new NoteTree()
  for (let position = 0; position < size; position++)
    tree.append(position === index ? leafOf(note) : BigInt(position + 1))
  const outputs = [NO_OUTPUT, NO_OUTPUT]
  return buildWitness({ keys, note, path: tree.path(index), amount: value, outputs, scope: 9n, context: 11n })
}

const splitting = (amount, values, base = witnessFor()) => ({
  ...base,
  amount,
  outCommitments: [1n, 2n],
  outValues: values,
  outLeaves: values.map((value, index) => hash3(BigInt(index + 1), value, base.tag)),
})

/** The note at `index` of a tree that has a sibling on every level. */
function deepWitness(index) {
  const siblings = Array.from({ length: 24 }, (_, level) => BigInt(level + 1))
  const climb = (node, sibling, level) => ((index >> level) & 1 ? hash2(sibling, node) : hash2(node, sibling))
  return { ...good, index, siblings, root: siblings.reduce(climb, leafOf(noteOf(100n))) }
}

const good = splitting(50n, [30n, 20n])
const large = witnessFor({ value: LIMIT })
const withoutOutput = (witness, index) => ({ ...witness, outLeaves: witness.outLeaves.with(index, 0n) })
/** With the nullifier that belongs to the altered note, so that only the tree can refuse it. */
function claiming(changes) {
  const note = { ...noteOf(100n), ...changes }
  const nullifier = nullifierOf(noteKeyOf(keys.viewKey, leafOf(note)), leafOf(note), 9n)
  return { ...witnessFor(), blinding: note.blinding, value: note.value, amount: note.value, tag: note.tag, nullifier }
}

test('fits a domain of 2^13', () => expect(constraints.length + 9).toBeLessThanOrEqual(8192))

test('the witness generator is the circuit’s', () =>
  expect(readFileSync(circuit.wasm).equals(readFileSync('public/zk/spend.wasm'))).toBe(true))

test('the proving key’s coefficients are the circuit’s', async () =>
  expect(await compareWithKey()).toEqual({ nVars: r1cs.nVars, nPublic: 8, domainSize: 2 ** 13, missing: 0, extra: 0 }))

test('has the eight public inputs, in order', () => {
  const names = ['root', 'nullifier', 'outLeaves[0]', 'outLeaves[1]', 'amount', 'tag', 'scope', 'context']
  expect([r1cs.nOutputs, r1cs.nPubInputs]).toEqual([0, 8])
  expect(names.map(wireOf)).toEqual([1, 2, 3, 4, 5, 6, 7, 8])
})

test('the generator without assertions computes the same wires', async () =>
  expect(await wiresOf(good)).toEqual(await wiresOf(good, circuit.wasm)))

describe('accepts', () => {
  async function expectAccepted(input) {
    const wires = await wiresOf(input, circuit.wasm)
    expect(wires.slice(1, 9)).toEqual(publicInputs(input).map(BigInt))
    expect(broken(wires).length).toBe(0)
  }

  test.each([1, 2, 3, 5])('every leaf of a tree of %i', async (size) => {
    for (let index = 0; index < size; index++) await expectAccepted(witnessFor({ size, index }))
  })

  test.each(
    Object.entries({
      'the vectors': vectors.circuitInput,
      'two outputs': good,
      'the last leaf of a full tree': deepWitness(2 ** 24 - 1),
      'a first output alone': withoutOutput(splitting(70n, [30n, 0n]), 1),
      'a second output alone': withoutOutput(splitting(70n, [0n, 30n]), 0),
      'change worth nothing': splitting(100n, [0n, 0n]),
      'the largest amount': splitting(LIMIT - 1n, [1n, 0n], large),
      'the largest first output': splitting(0n, [LIMIT - 1n, 1n], large),
      'the largest second output': splitting(1n, [0n, LIMIT - 1n], large),
    }),
  )('%s', (_, input) => expectAccepted(input))
})

describe('refuses', () => {
  test.each(
    Object.entries({
      'another spend key': { ...good, spendKey: 1n },
      'the view key in place of the spend key': { ...good, spendKey: keys.viewKey },
      'another blinding': claiming({ blinding: 6n }),
      'a larger value': claiming({ value: 101n }),
      'another tag': claiming({ tag: 8n }),
      'another nullifier': { ...good, nullifier: 1n },
      'another scope': { ...good, scope: 10n },
      'another root': { ...good, root: 1n },
      'another position': { ...good, index: 0 },
      'a position past the tree': { ...good, index: 2 ** 24 + 1 },
      'a skipped sibling': { ...good, siblings: good.siblings.with(0, 0n) },
      'an extra sibling at the top': { ...good, siblings: good.siblings.with(23, 1n) },
      'more out than in': splitting(51n, [30n, 20n]),
      'less out than in': splitting(49n, [30n, 20n]),
      'a negative amount': splitting(FIELD - 1n, [101n, 0n]),
      'a negative first output': splitting(101n, [FIELD - 1n, 0n]),
      'a negative second output': splitting(101n, [0n, FIELD - 1n]),
      'an amount of 113 bits': large,
      'a first output of 113 bits': splitting(0n, [LIMIT, 0n], large),
      'a second output of 113 bits': splitting(0n, [0n, LIMIT], large),
      'a first leaf that was not paid for': { ...witnessFor(), outLeaves: [1n, 0n] },
      'a second leaf that was not paid for': { ...witnessFor(), outLeaves: [0n, 1n] },
      'a leaf worth more than was counted': { ...good, outLeaves: good.outLeaves.with(1, hash3(2n, 21n, 7n)) },
      'an output under another tag': { ...good, outLeaves: good.outLeaves.with(0, hash3(1n, 30n, 8n)) },
      'value for an absent first leaf': withoutOutput(good, 0),
      'value for an absent second leaf': withoutOutput(good, 1),
    }),
  )('%s', async (_, input) => {
    expect(broken(await wiresOf(input)).length).toBeGreaterThan(0)
  })
})

describe('a forger who sets wires by hand', () => {
  test('cannot change any one of them, the context included', async () => {
    // The inverse of a zero sibling is free, and harmless; this path has no zero sibling.
    const wires = await wiresOf(deepWitness(0xa5a5a5))
    const free = []
    for (let wire = 1; wire < wires.length; wire++) {
      wires[wire]++
      if (!constraintsOn[wire].some((constraint) => broken(wires, [constraint]).length > 0)) free.push(wire)
      wires[wire]--
    }
    expect(broken(wires).length).toBe(0)
    expect(free).toEqual([])
  })

  test.each([
    ['the amount', 0, large],
    ['the first output', 1, splitting(0n, [LIMIT, 0n], large)],
    ['the second output', 2, splitting(0n, [0n, LIMIT], large)],
  ])('cannot hide an overflow in any bit of %s', async (_, part, input) => {
    const wires = await wiresOf(input)
    // The optimiser replaces the top bit by the number less the other bits, and the overflow starts out there.
    expect(broken(wires).length).toBe(1)
    const bits = wiresLike(/^Num2Bits\.out/).slice(111 * part, 111 * (part + 1))
    expect(bits).toHaveLength(111)
    for (const [position, wire] of bits.entries()) {
      expect(broken(wires.with(wire, LIMIT >> BigInt(position)), constraintsOn[wire]).length).toBe(1)
    }
  })

  test('cannot blend a node with its sibling by a direction other than 0 or 1', async () => {
    const wires = await wiresOf(good)
    const index = wireOf('index')
    const directions = wiresLike(/isRight/)
    // Hashes further up break too, but a forger could recompute those.
    const onDirectionsAlone = (constraint) =>
      [...wiresIn(constraint)].every((wire) => [0, index, ...directions].includes(wire))
    const rules = constraints.filter(onDirectionsAlone)
    for (let level = 0; level < 24; level++) {
      const forged = wires.with(index, wires[index] + (2n << BigInt(level)))
      // The top direction has no wire of its own: it is the index less the others.
      if (level < 23) forged[directions[level]] += 2n
      expect(broken(forged, rules).length).toBe(1)
    }
  })

  test.each([
    ['with', deepWitness(0)],
    ['without', good],
  ])('cannot reach a chosen root by moving a node up in part, %s a sibling', async (_, input) => {
    const wires = await wiresOf(input)
    const [node, parent] = ['node', 'parent'].map((name) => wires[wireOf(`LeanRoot.${name}[23]`)])
    const root = 12345n
    const alone = divide(root - parent, node - parent)
    wires[wireOf('root')] = root
    wires[wireOf('LeanRoot.alone[23]')] = alone
    wires[wireOf('LeanRoot.IsZero[23].inv')] = divide(1n - alone, input.siblings[23])
    // All else is consistent, so one half of the zero test is what stops it.
    expect(broken(wires).length).toBe(1)
  })
})
