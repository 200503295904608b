import { readFileSync } from 'node:fs'
import { curves, groth16, wtns } from 'snarkjs'
import { afterAll, expect, test } from 'vitest'
import { toSnarkjs } from '../../../test/support/snarkjs-proof.ts'
import { deriveKeys } from '../../protocol/keys.ts'
import { createNote } from '../../protocol/memo.ts'
import { buildWitness, NO_OUTPUT, publicInputs } from '../../protocol/spend.ts'
import { NoteTree } from '../../protocol/tree.ts'
import { createProverCore } from './core.ts'
import { prove } from './groth16.ts'
import { proveOnCores } from './parallel.ts'
import { proveWithSnarkjs } from './reference.ts'

const files = {
  provingKey: readFileSync('public/zk/spend.zkey'),
  witnessGenerator: readFileSync('public/zk/spend.wasm'),
}
const key = JSON.parse(readFileSync('public/zk/spend.vkey.json', 'utf8'))
const keys = await deriveKeys(new Uint8Array(16))
const [note, change] = [
  await createNote(keys, keys, { value: 5n, tag: 7n }),
  await createNote(keys, keys, { value: 2n, tag: 7n }),
]
const tree = new NoteTree()
for (const leaf of [9n, 8n, note.leaf]) tree.append(leaf)
const witness = buildWitness({
  keys,
  note,
  path: tree.path(2),
  amount: 3n,
  outputs: [change, NO_OUTPUT],
  scope: 1n,
  context: 2n,
})
const verifies = (proof, signals = witness) => groth16.verify(key, publicInputs(signals).map(String), toSnarkjs(proof))
const quiet = () => {}
const core = await createProverCore(files)

afterAll(async () => (await curves.getCurveFromName('bn128')).terminate())

test('the wires are those that snarkjs computes', async () => {
  const file = { type: 'mem' }
  await wtns.calculate(witness, files.witnessGenerator, file)
  const wires = await core.wires(witness)
  expect(wires.length).toBeGreaterThan(32 * 8000)
  expect(Buffer.from(file.data.subarray(-wires.length)).equals(wires)).toBe(true)
})

test('snarkjs accepts our proofs for their own inputs only, and two of one witness share no number', async () => {
  const proofs = [await prove(witness, files, quiet), await prove(witness, files, quiet)]
  for (const proof of proofs) expect(await verifies(proof)).toBe(true)
  expect(await verifies(proofs[0], { ...witness, context: 3n })).toBe(false)
  expect(new Set(proofs.flatMap(Object.values).flat(2)).size).toBe(16)
})

test('each blinding scalar changes the proof by itself', async () => {
  const wires = await core.wires(witness)
  const proofWith = async (blinding) => core.finish([await core.sums(wires, blinding, { part: 0, parts: 1 })], blinding)
  const [onlyR, onlyS] = [await proofWith({ r: 1n, s: 0n }), await proofWith({ r: 0n, s: 1n })]
  for (const part of ['a', 'b', 'c']) expect(onlyR[part]).not.toEqual(onlyS[part])
  expect([await verifies(onlyR), await verifies(onlyS)]).toEqual([true, true])
})

test.each([2, 3, 4])('%i cores make one proof', async (count) => {
  expect(await verifies(await proveOnCores(Array(count).fill(core), witness, quiet))).toBe(true)
})

test('inputs that break the circuit give no proof, and spoil no later one', async () => {
  await expect(prove({ ...witness, amount: 4n }, files, quiet)).rejects.toThrow('do not satisfy')
  expect(await verifies(await prove(witness, files, quiet))).toBe(true)
})

test('the fallback’s proofs have the same form', async () => {
  expect(await verifies(await proveWithSnarkjs(witness, files, quiet))).toBe(true)
})
