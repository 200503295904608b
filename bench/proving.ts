import { readFileSync } from 'node:fs'
import type { Page } from '@playwright/test'
import { type Groth16Proof, groth16 } from 'snarkjs'
import { randomBytes } from '../src/protocol/bytes.ts'
import { hash2, randomField } from '../src/protocol/field.ts'
import { deriveKeys } from '../src/protocol/keys.ts'
import { createNote } from '../src/protocol/memo.ts'
import { buildWitness, publicInputs, type Witness } from '../src/protocol/spend.ts'
import { TREE_DEPTH } from '../src/protocol/tree.ts'
import { toSnarkjs } from '../test/support/snarkjs-proof.ts'
import { inBrowser, withPeakMemory } from './browser.ts'

/** The slowest case for us: a full path and both outputs, so that few wires are zero. */
async function fullWitness(): Promise<Witness> {
  const keys = await deriveKeys(randomBytes(16))
  const tag = randomField()
  const noteOf = (value: bigint) => createNote(keys, keys, { value, tag })
  const note = await noteOf(10n ** 21n)
  const siblings = Array.from({ length: TREE_DEPTH }, randomField)
  const path = { index: 0, siblings, root: siblings.reduce((node, sibling) => hash2(node, sibling), note.leaf) }
  const outputs = [await noteOf(3n * 10n ** 20n), await noteOf(6n * 10n ** 20n)] as const
  return buildWitness({ keys, note, path, amount: 10n ** 20n, outputs, scope: randomField(), context: randomField() })
}

export async function measureProving(url: string, runs: number) {
  const witness = await fullWitness()
  const key = JSON.parse(readFileSync('public/zk/spend.vkey.json', 'utf8'))
  async function check(proof: Groth16Proof) {
    if (!(await groth16.verify(key, publicInputs(witness).map(String), proof))) throw new Error('A proof is invalid.')
  }
  async function ours(page: Page) {
    const { result, milliseconds } = await page.evaluate((input) => window.bench.prove(input), witness)
    await check(toSnarkjs(result))
    return milliseconds
  }
  async function theirs(page: Page) {
    const { result, milliseconds } = await page.evaluate((input) => window.bench.proveWithSnarkjs(input), witness)
    await check(result)
    return milliseconds
  }

  const rows = await inBrowser(async (page) => {
    await page.goto(url)
    await page.evaluate(() => window.bench.keepWarm())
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
