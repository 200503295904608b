import { readFileSync } from 'node:fs'
import type { Page } from '@playwright/test'
import { type Groth16Proof, groth16 } from 'snarkjs'
import { randomBytes } from '../src/protocol/bytes.ts'
import { type Circuit, MAX_INPUTS } from '../src/protocol/circuits.ts'
import { hash2, randomField } from '../src/protocol/field.ts'
import { deriveKeys } from '../src/protocol/keys.ts'
import { createNote } from '../src/protocol/memo.ts'
import { buildWitness, publicInputs } from '../src/protocol/spend.ts'
import { buildManyWitness, type Input, manyPublicInputs } from '../src/protocol/spend-many.ts'
import { NoteTree, TREE_DEPTH } from '../src/protocol/tree.ts'
import { toSnarkjs } from '../test/support/snarkjs-proof.ts'
import { inBrowser, withPeakMemory } from './browser.ts'

/** The slowest case for us: every input, full paths and both outputs, so that few wires are zero. */
async function fullWitness(circuit: Circuit) {
  const keys = await deriveKeys(randomBytes(16))
  const tag = randomField()
  const noteOf = (value: bigint) => createNote(keys, keys, { value, tag })
  const notes = await Promise.all(Array.from({ length: MAX_INPUTS }, () => noteOf(10n ** 21n)))
  const tree = new NoteTree()
  for (const { leaf } of notes) tree.append(leaf)
  const above = Array.from({ length: TREE_DEPTH - 2 }, randomField)
  const root = above.reduce((node, sibling) => hash2(node, sibling), tree.root())
  const inputs = notes.map((note, index) => ({
    note,
    path: { root, index, siblings: [...tree.path(index).siblings.slice(0, 2), ...above] },
  }))
  const outputs = [await noteOf(3n * 10n ** 20n), await noteOf(6n * 10n ** 20n)] as const
  const parts = { keys, outputs, scope: randomField(), context: randomField() }
  if (circuit === 'spend') {
    const witness = buildWitness({ ...parts, ...(inputs[0] as Input), amount: 10n ** 20n })
    return { witness, signals: publicInputs(witness) }
  }
  const witness = buildManyWitness({ ...parts, inputs, amount: 31n * 10n ** 20n })
  return { witness, signals: manyPublicInputs(witness) }
}

export async function measureProving(url: string, runs: number, circuit: Circuit) {
  const { witness, signals } = await fullWitness(circuit)
  const job = { circuit, witness }
  const key = JSON.parse(readFileSync(`public/zk/${circuit}.vkey.json`, 'utf8'))
  async function check(proof: Groth16Proof) {
    if (!(await groth16.verify(key, signals.map(String), proof))) throw new Error('A proof is invalid.')
  }
  async function ours(page: Page) {
    const { result, milliseconds } = await page.evaluate((input) => window.bench.prove(input), job)
    await check(toSnarkjs(result))
    return milliseconds
  }
  async function theirs(page: Page) {
    const { result, milliseconds } = await page.evaluate((input) => window.bench.proveWithSnarkjs(input), job)
    await check(result)
    return milliseconds
  }

  const rows = await inBrowser(async (page) => {
    await page.goto(url)
    await page.evaluate((name) => window.bench.keepWarm(name), circuit)
    const pairs = []
    for (let run = 0; run < runs + 2; run++) pairs.push({ proveMs: await ours(page), snarkjsMs: await theirs(page) })
    // The first two warm both up.
    return pairs.slice(2).map((pair) => ({ ...pair, proveSpeedup: pair.snarkjsMs / pair.proveMs }))
  })
  for (const row of rows) {
    await inBrowser(async (page) => {
      await page.goto(url)
      const { result, own, resident } = await withPeakMemory(page, () => ours(page))
      Object.assign(row, { coldProofMs: result, proofPeakMB: own, proofResidentMB: resident })
    })
  }
  return rows
}
