import { readFileSync } from 'node:fs'
import * as snarkjs from 'snarkjs'
import { afterAll, expect, test } from 'vitest'
import { compileCircuit } from '../scripts/lib/circom.ts'
import { verifierPath, verifierSource } from '../scripts/lib/verifier.ts'
import { FIELD } from '../src/protocol/field.ts'
import { publicInputs } from '../src/protocol/spend.ts'
import vectors from '../test/fixtures/vectors.json'

const [ZKEY, WASM] = ['public/zk/spend.zkey', 'public/zk/spend.wasm']
const circuit = compileCircuit('.cache/circuit-test/keys')
const vkey = JSON.parse(readFileSync('public/zk/spend.vkey.json', 'utf8'))
const curve = await snarkjs.curves.getCurveFromName('bn128')
afterAll(() => curve.terminate())

test('the witness generator is the circuit’s', () =>
  expect(readFileSync(circuit.wasm).equals(readFileSync(WASM))).toBe(true))

// A key holds the A and B matrices in the clear. C is only in its curve points, which the real proof below exercises.
test('the proving key’s coefficients are the circuit’s', async () => {
  const r1cs = await snarkjs.r1cs.exportJson(circuit.r1cs)
  const zkey = await snarkjs.zKey.exportJson(ZKEY)
  expect([zkey.nVars, zkey.nPublic, zkey.domainSize]).toEqual([r1cs.nVars, 8, 2 ** 13])

  // snarkjs adds a row for the constant and each public input, which is why nine rows must stay free.
  const rows = [...r1cs.constraints, ...Array.from({ length: 9 }, (_, signal) => [{ [signal]: '1' }, {}])]
  const expected = new Set(
    rows.flatMap((row, constraint) =>
      [0, 1].flatMap((matrix) =>
        Object.entries(row[matrix]).map(([signal, value]) => [matrix, constraint, signal, value].join()),
      ),
    ),
  )
  const actual = zkey.ccoefs.map(({ matrix, constraint, signal, value }) => [matrix, constraint, signal, value].join())
  expect(actual.length).toBe(expected.size)
  expect(actual.find((entry) => !expected.delete(entry))).toBeUndefined()
})

test('the verification key is the proving key’s', async () =>
  expect(await snarkjs.zKey.exportVerificationKey(ZKEY)).toEqual(vkey))

test('the Solidity verifier is the proving key’s', async () =>
  expect(await verifierSource('spend')).toBe(readFileSync(verifierPath('spend'), 'utf8')))

// Without a contribution a secret is 1 and its point is the generator, so anybody can forge.
test('both phases of the setup had a contribution', () => {
  expect(vkey.vk_alpha_1).not.toEqual(['1', '2', '1'])
  expect(vkey.vk_beta_2).not.toEqual(vkey.vk_gamma_2)
  expect(vkey.vk_delta_2).not.toEqual(vkey.vk_gamma_2)
})

test('the proving key is at most 5 MB', () => expect(readFileSync(ZKEY).length).toBeLessThanOrEqual(5_000_000))

test('a proof of the vectors verifies, and fails with any public input changed', async () => {
  const { proof, publicSignals } = await snarkjs.groth16.fullProve(vectors.circuitInput, WASM, ZKEY)
  expect(publicSignals).toEqual(publicInputs(vectors.circuitInput))
  expect(await snarkjs.groth16.verify(vkey, publicSignals, proof)).toBe(true)
  for (const [index, signal] of publicSignals.entries()) {
    for (const shift of [1n, FIELD]) {
      const changed = publicSignals.with(index, String(BigInt(signal) + shift))
      expect(await snarkjs.groth16.verify(vkey, changed, proof), `input ${index} plus ${shift}`).toBe(false)
    }
  }
})
