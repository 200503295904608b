import { readFileSync } from 'node:fs'
import * as snarkjs from 'snarkjs'
import { afterAll, describe, expect, test } from 'vitest'
import { compileCircuit } from '../scripts/lib/circom.ts'
import { VERIFIER_PATH, verifierSource } from '../scripts/lib/verifier.ts'
import { FIELD, hash3 } from '../src/protocol/field.ts'
import { deriveKeys } from '../src/protocol/keys.ts'
import { leafOf } from '../src/protocol/note.ts'
import { buildWitness, NO_OUTPUT, publicInputs } from '../src/protocol/spend.ts'
import { NoteTree } from '../src/protocol/tree.ts'
import vectors from '../test/fixtures/vectors.json'

const [ZKEY, WASM] = ['public/zk/spend.zkey', 'public/zk/spend.wasm']
const circuit = compileCircuit('.cache/circuit-test')
const keys = await deriveKeys(new Uint8Array(16))
const LIMIT = 2n ** 112n
afterAll(async () => (await snarkjs.curves.getCurveFromName('bn128')).terminate())

const calculate = async (input) => {
  const wires = { type: 'mem' }
  await snarkjs.wtns.calculate(input, circuit.wasm, wires)
  return wires
}

function witnessFor({ size = 3, index = 1, value = 100n } = {}) {
  const note = { owner: keys.owner, blinding: 5n, value, tag: 7n }
  const tree = new NoteTree()
  for (let position = 0; position < size; position++)
    tree.append(position === index ? leafOf(note) : BigInt(position + 1))
  return buildWitness({
    keys,
    note,
    path: tree.path(index),
    amount: value,
    outputs: [NO_OUTPUT, NO_OUTPUT],
    scope: 9n,
    context: 11n,
  })
}

const splitting = (amount, values, base = witnessFor()) => ({
  ...base,
  amount,
  outCommitments: [1n, 2n],
  outValues: values,
  outLeaves: values.map((value, index) => hash3(BigInt(index + 1), value, base.tag)),
})

describe('the circuit', () => {
  test.each([1, 2, 3, 5])('spends every leaf of a tree of %i', async (size) => {
    for (let index = 0; index < size; index++) {
      const witness = witnessFor({ size, index })
      expect((await snarkjs.wtns.exportJson(await calculate(witness))).slice(1, 9)).toEqual(publicInputs(witness))
    }
  })

  const good = splitting(50n, [30n, 20n])
  const large = witnessFor({ value: LIMIT })
  test('accepts the witnesses that the faults below start from', async () => {
    for (const input of [good, splitting(LIMIT - 1n, [1n, 0n], large)])
      expect((await calculate(input)).data.length).toBeGreaterThan(0)
  })

  test.each(
    Object.entries({
      'another spend key': { ...good, spendKey: 1n },
      'the view key in place of the spend key': { ...good, spendKey: keys.viewKey },
      'another blinding': { ...good, blinding: 6n },
      'a larger value': { ...good, value: 101n, amount: 51n },
      'another tag': { ...witnessFor(), tag: 8n },
      'another nullifier': { ...good, nullifier: 1n },
      'another scope': { ...good, scope: 10n },
      'another root': { ...good, root: 1n },
      'another position': { ...good, index: 0 },
      'a position past the tree': { ...good, index: 2 ** 24 + 1 },
      'a skipped sibling': { ...good, siblings: good.siblings.with(0, 0n) },
      'more out than in': splitting(51n, [30n, 20n]),
      'less out than in': splitting(49n, [30n, 20n]),
      'a negative amount': splitting(FIELD - 1n, [101n, 0n]),
      'a negative first output': splitting(101n, [FIELD - 1n, 0n]),
      'a negative second output': splitting(101n, [0n, FIELD - 1n]),
      'an amount of 113 bits': large,
      'an output of 113 bits': splitting(0n, [LIMIT, 0n], large),
      'a first leaf that was not paid for': { ...witnessFor(), outLeaves: [1n, 0n] },
      'a second leaf that was not paid for': { ...witnessFor(), outLeaves: [0n, 1n] },
      'an output under another tag': { ...good, outLeaves: good.outLeaves.with(0, hash3(1n, 30n, 8n)) },
      'value for an absent first leaf': { ...good, outLeaves: good.outLeaves.with(0, 0n) },
      'value for an absent second leaf': { ...good, outLeaves: good.outLeaves.with(1, 0n) },
    }),
  )('refuses %s', (_, input) => expect(calculate(input)).rejects.toThrow(/Assert Failed/))

  test('leaves no public input out of its constraints', async () => {
    const silent = { info() {}, warn() {}, debug() {}, error() {} }
    const wires = await calculate(good)
    expect(await snarkjs.wtns.check(circuit.r1cs, wires, silent)).toBe(true)
    const firstWire = Buffer.from(wires.data).indexOf(Buffer.from([1, ...Array(31).fill(0)]))
    for (let signal = 1; signal <= 8; signal++) {
      const data = wires.data.slice()
      data[firstWire + 32 * signal] ^= 1
      expect(await snarkjs.wtns.check(circuit.r1cs, { type: 'mem', data }, silent)).toBe(false)
    }
  })

  test('fits a domain of 2^13', async () =>
    expect((await snarkjs.r1cs.info(circuit.r1cs)).nConstraints + 9).toBeLessThanOrEqual(8192))
})

describe('the committed files belong together', () => {
  const vkey = JSON.parse(readFileSync('public/zk/spend.vkey.json', 'utf8'))

  test('the witness generator is the circuit’s', () =>
    expect(readFileSync(circuit.wasm).equals(readFileSync(WASM))).toBe(true))

  test('the verification key and the verifier are the proving key’s', async () => {
    expect(await snarkjs.zKey.exportVerificationKey(ZKEY)).toEqual(vkey)
    expect(await verifierSource(ZKEY, WASM)).toBe(readFileSync(VERIFIER_PATH, 'utf8'))
  })

  test('the proving key had a phase-2 contribution, and is at most 5 MB', () => {
    expect(vkey.vk_delta_2).not.toEqual(vkey.vk_gamma_2)
    expect(readFileSync(ZKEY).length).toBeLessThanOrEqual(5_000_000)
  })

  test('a proof of the vectors verifies, and fails with any public input changed', async () => {
    const { proof, publicSignals } = await snarkjs.groth16.fullProve(vectors.circuitInput, circuit.wasm, ZKEY)
    expect(await snarkjs.groth16.verify(vkey, publicSignals, proof)).toBe(true)
    for (const index of publicSignals.keys())
      expect(await snarkjs.groth16.verify(vkey, publicSignals.with(index, '1'), proof)).toBe(false)
  })
})
