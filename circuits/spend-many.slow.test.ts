import { readFileSync } from 'node:fs'
import * as snarkjs from 'snarkjs'
import { describe, expect, test } from 'vitest'
import { FIELD, hash2, hash3 } from '../src/protocol/field.ts'
import { deriveKeys } from '../src/protocol/keys.ts'
import { leafOf } from '../src/protocol/note.ts'
import { NO_OUTPUT } from '../src/protocol/spend.ts'
import { buildManyWitness, manyPublicInputs } from '../src/protocol/spend-many.ts'
import { NoteTree } from '../src/protocol/tree.ts'
import { prove } from '../src/sdk/prover/groth16.ts'
import { loadConstraints } from '../test/support/constraints.ts'

const LIMIT = 2n ** 112n
const POSITIONS = [0, 1, 2, 3]

const { circuit, r1cs, constraints, constraintsOn, broken, wiresOf, wireOf, compareWithKey } =
  await loadConstraints('spend-many')

const keys = await deriveKeys(new Uint8Array(16))
const noteOf = (value, at) => ({ owner: keys.owner, blinding: BigInt(at + 1), value, tag: 7n })

/** Reveals all of `notes`. The tree holds `committed`, which a forger's notes need not be. */
function witnessFor(notes, committed = notes) {
  const tree = new NoteTree()
  for (const note of committed) tree.append(leafOf(note))
  const inputs = notes.map((note, at) => ({ note, path: tree.path(at) }))
  const amount = notes.reduce((sum, { value }) => sum + value, 0n)
  return buildManyWitness({ keys, inputs, amount, outputs: [NO_OUTPUT, NO_OUTPUT], scope: 9n, context: 11n })
}

const notes = [10n, 20n, 30n, 40n].map(noteOf)
const whole = witnessFor(notes)
const splitting = (amount, values, base = whole) => ({
  ...base,
  amount,
  outCommitments: [1n, 2n],
  outValues: values,
  outLeaves: values.map((value, index) => hash3(BigInt(index + 1), value, base.tag)),
})
const good = splitting(50n, [30n, 20n])
const large = witnessFor([LIMIT - 1n, 1n].map(noteOf))
const changed = (witness, field, at, value) => ({ ...witness, [field]: witness[field].with(at, value) })
const brokenBy = async (input) => broken(await wiresOf(input)).length

test('fits a domain of 2^15', () => expect(constraints.length + 12).toBeLessThanOrEqual(2 ** 15))

test('the witness generator is the circuit’s', () =>
  expect(readFileSync(circuit.wasm).equals(readFileSync('public/zk/spend-many.wasm'))).toBe(true))

test('the proving key’s coefficients are the circuit’s', async () =>
  expect(await compareWithKey()).toEqual({ nVars: r1cs.nVars, nPublic: 11, domainSize: 2 ** 15, missing: 0, extra: 0 }))

test('has the eleven public inputs, in order', () => {
  const nullifiers = POSITIONS.map((at) => `nullifiers[${at}]`)
  const names = ['root', ...nullifiers, 'outLeaves[0]', 'outLeaves[1]', 'amount', 'tag', 'scope', 'context']
  expect([r1cs.nOutputs, r1cs.nPubInputs]).toEqual([0, 11])
  expect(names.map(wireOf)).toEqual(names.map((_, at) => at + 1))
})

test.each(
  Object.entries({
    'four notes': good,
    'three notes': witnessFor(notes.slice(0, 3)),
    'two notes': witnessFor(notes.slice(0, 2)),
    'a gap between two notes': { ...changed(changed(whole, 'nullifiers', 1, 0n), 'values', 1, 0n), amount: 80n },
    'notes that together are worth more than one can be': splitting(LIMIT - 1n, [1n, 0n], large),
  }),
)('accepts %s', async (_, input) => {
  const wires = await wiresOf(input, circuit.wasm)
  expect(wires.slice(1, 12)).toEqual(manyPublicInputs(input))
  expect(broken(wires).length).toBe(0)
})

// Each of these breaks exactly one constraint, so the circuit would accept it without that one.
describe.each(POSITIONS)('input %i', (at) => {
  test('cannot publish a nullifier that is not its own', async () => {
    const empty = witnessFor(notes.with(at, noteOf(0n, at)))
    expect(await brokenBy(changed(empty, 'nullifiers', at, 1n))).toBe(1)
  })

  test('cannot count its value without its nullifier', async () =>
    expect(await brokenBy(changed(whole, 'nullifiers', at, 0n))).toBe(1))

  test.each([
    ['a larger value', { value: 1000n }],
    ['another blinding', { blinding: 99n }],
  ])('cannot be a note that is not in the tree: %s', async (_, forged) =>
    expect(await brokenBy(witnessFor(notes.with(at, { ...notes[at], ...forged }), notes))).toBe(1),
  )

  test.each([
    ['another owner', { owner: 5n }],
    ['another token or a policy', { tag: 8n }],
  ])('cannot be a note of %s', async (_, other) =>
    expect(await brokenBy(witnessFor(notes, notes.with(at, { ...notes[at], ...other })))).toBe(1),
  )
})

test.each(
  Object.entries({
    'another spend key': { ...good, spendKey: 1n },
    'the view key in place of the spend key': { ...good, spendKey: keys.viewKey },
    'another scope': { ...good, scope: 10n },
    'another root': { ...good, root: 1n },
    'a position past the tree': changed(good, 'indices', 3, 2 ** 24 + 3),
    'more out than in': splitting(51n, [30n, 20n]),
    'less out than in': splitting(49n, [30n, 20n]),
    'a negative amount': splitting(FIELD - 1n, [101n, 0n]),
    'a negative first output': splitting(101n, [FIELD - 1n, 0n]),
    'a negative second output': splitting(101n, [0n, FIELD - 1n]),
    'an amount of 113 bits': large,
    'a first output of 113 bits': splitting(0n, [LIMIT, 0n], large),
    'a second output of 113 bits': splitting(0n, [0n, LIMIT], large),
    'a first leaf that was not paid for': changed(whole, 'outLeaves', 0, 1n),
    'a second leaf that was not paid for': changed(whole, 'outLeaves', 1, 1n),
    'an output under another tag': changed(good, 'outLeaves', 0, hash3(1n, 30n, 8n)),
    'value for an absent first leaf': changed(good, 'outLeaves', 0, 0n),
    'value for an absent second leaf': changed(good, 'outLeaves', 1, 0n),
  }),
)('refuses %s', async (_, input) => expect(await brokenBy(input)).toBeGreaterThan(0))

test('a forger cannot change any one wire, the context included', async () => {
  // The inverse of a zero sibling is free, and harmless; these paths have no zero sibling.
  const above = Array.from({ length: 22 }, (_, level) => BigInt(level + 1))
  const siblings = good.siblings.map((path) => [...path.slice(0, 2), ...above])
  const wires = await wiresOf({ ...good, siblings, root: above.reduce((node, one) => hash2(node, one), good.root) })
  const free = []
  for (let wire = 1; wire < wires.length; wire++) {
    wires[wire]++
    if (!constraintsOn[wire].some((constraint) => broken(wires, [constraint]).length > 0)) free.push(wire)
    wires[wire]--
  }
  expect([broken(wires).length, free]).toEqual([0, []])
})

test('snarkjs accepts a proof of our prover’s, and refuses it with any public input changed', async () => {
  const [provingKey, witnessGenerator, vkey] = ['zkey', 'wasm', 'vkey.json'].map((ending) =>
    readFileSync(`public/zk/spend-many.${ending}`),
  )
  const { a, b, c } = await prove(good, { provingKey, witnessGenerator }, () => {})
  const proof = { pi_a: [...a, 1n], pi_b: [b[0].toReversed(), b[1].toReversed(), [1n, 0n]], pi_c: [...c, 1n] }
  const verify = (inputs) => snarkjs.groth16.verify(JSON.parse(vkey), inputs, proof)
  const inputs = [...manyPublicInputs(good)]
  expect(await verify(inputs)).toBe(true)
  for (const [at, input] of inputs.entries()) expect(await verify(inputs.with(at, input + 1n)), `${at}`).toBe(false)
})
