import { readFileSync } from 'node:fs'
import * as snarkjs from 'snarkjs'
import { afterAll, describe, expect, test } from 'vitest'
import { verifierPath } from '../scripts/lib/deployed-verifier.ts'
import { verifierSource } from '../scripts/lib/verifier.ts'
import { CIRCUITS } from '../src/protocol/circuits.ts'
import { FIELD } from '../src/protocol/field.ts'
import { publicInputs } from '../src/protocol/spend.ts'
import vectors from '../test/fixtures/vectors.json'

const [ZKEY, WASM] = ['public/zk/spend.zkey', 'public/zk/spend.wasm']
const vkeyOf = (circuit) => JSON.parse(readFileSync(`public/zk/${circuit}.vkey.json`, 'utf8'))
const curve = await snarkjs.curves.getCurveFromName('bn128')
afterAll(() => curve.terminate())

describe.each(CIRCUITS)('%s', (circuit) => {
  const vkey = vkeyOf(circuit)

  test('the verification key is the proving key’s', async () =>
    expect(await snarkjs.zKey.exportVerificationKey(`public/zk/${circuit}.zkey`)).toEqual(vkey))

  test('the Solidity verifier is the proving key’s', async () =>
    expect(await verifierSource(circuit)).toBe(readFileSync(verifierPath(circuit), 'utf8')))

  // Without a contribution a secret is 1 and its point is the generator, so anybody can forge.
  test('both phases of the setup had a contribution', () => {
    expect(vkey.vk_alpha_1).not.toEqual(['1', '2', '1'])
    expect(vkey.vk_beta_2).not.toEqual(vkey.vk_gamma_2)
    expect(vkey.vk_delta_2).not.toEqual(vkey.vk_gamma_2)
  })
})

test('the proving key is at most 5 MB', () => expect(readFileSync(ZKEY).length).toBeLessThanOrEqual(5_000_000))

test('a proof of the vectors verifies, and fails with any public input changed', async () => {
  const vkey = vkeyOf('spend')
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
