// Ceremonies for both circuits, with small ones in their place. own-deployment.test.ts runs the real first circuit.
import { execFileSync } from 'node:child_process'
import { cpSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { afterAll, expect, test } from 'vitest'
import {
  applyBeacon,
  contribute,
  exportKeys,
  readCeremony,
  startCeremony,
  verifyCeremony,
} from '../src/operator/ceremony.ts'
import { tempFolder } from './support/world.ts'

const PTAU = 'test/fixtures/tests-only.ptau'
const folder = tempFolder()
// The compiler sees only what lies below the working directory.
mkdirSync('.cache', { recursive: true })
const circuits = mkdtempSync('.cache/ceremony-')
afterAll(() => rmSync(circuits, { recursive: true }))

/** A circuit that squares its input this many times. */
function compileSquares(count) {
  const path = `${circuits}/squares-${count}`
  writeFileSync(
    `${path}.circom`,
    `pragma circom 2.0.0;
    template Squares(n) {
      signal input x;
      signal powers[n + 1];
      signal output y;
      powers[0] <== x;
      for (var i = 0; i < n; i++) powers[i + 1] <== powers[i] * powers[i];
      y <== powers[n];
    }
    component main = Squares(${count});`,
  )
  execFileSync(process.execPath, ['node_modules/circom2/cli.js', `${path}.circom`, '--r1cs', '-o', circuits])
  return `${path}.r1cs`
}
const [first, second, tooLarge] = [2, 5, 2 ** 13].map(compileSquares)
const withSecond = (path) => (circuit) => (circuit === 'spend' ? first : path)
const both = withSecond(second)

const [ceremony, keys] = [`${folder}/ceremony`, `${folder}/keys`]
const BEACON = '5e'.repeat(32)

test('each step extends both keys, and the export holds the files of both', async () => {
  await startCeremony(ceremony, PTAU, both)
  const shown = await contribute(ceremony, 'First')
  await applyBeacon(ceremony, BEACON, 10)
  const transcript = await exportKeys(ceremony, PTAU, keys, both)
  const beacon = { beacon: { value: BEACON } }
  expect(transcript).toMatchObject({
    version: 2,
    contributions: [...shown.contributions, beacon],
    spendMany: { contributions: [...shown.spendMany.contributions, beacon] },
  })
  expect(shown.spendMany.contributions).toMatchObject([{ name: 'First' }])
  expect(readdirSync(keys).sort().join(' ')).toBe(
    'spend-many.vkey.json spend-many.wasm spend-many.zkey spend.vkey.json spend.wasm spend.zkey transcript.json',
  )
  expect((await verifyCeremony(keys, PTAU, both)).transcript).toEqual(transcript)
  const { key } = await readCeremony(keys, 'spend-many')
  expect(readFileSync(`${ceremony}/0002.spend-many.zkey`).equals(key)).toBe(true)
  await expect(verifyCeremony(keys, PTAU, withSecond(first))).rejects.toThrow(
    'another circuit than this release’s spend-many',
  )
})

const inTranscript = (change) => (copy) => {
  const transcript = JSON.parse(readFileSync(`${copy}/transcript.json`, 'utf8'))
  change(transcript)
  writeFileSync(`${copy}/transcript.json`, JSON.stringify(transcript))
}
const replacing = (name, source) => (copy) => cpSync(source, `${copy}/${name}`)

test.each([
  [
    'an earlier second key',
    replacing('spend-many.zkey', `${ceremony}/0000.spend-many.zkey`),
    'not the key that the transcript names',
  ],
  [
    'another proving program',
    replacing('spend-many.wasm', 'public/zk/spend.wasm'),
    'spend-many.wasm is not this release’s',
  ],
  [
    'another verification key',
    replacing('spend-many.vkey.json', `${keys}/spend.vkey.json`),
    'not the verification key of spend-many.zkey',
  ],
  [
    'a false contribution to the second key',
    inTranscript(({ spendMany }) => Object.assign(spendMany.contributions[0], { hash: '0'.repeat(128) })),
    'than the key holds, for the spend-many circuit',
  ],
  [
    'a second key that skipped a contributor',
    inTranscript(({ spendMany }) => spendMany.contributions.shift()),
    'different contributors',
  ],
  [
    'a second key that the transcript leaves out',
    inTranscript((transcript) => Object.assign(transcript, { version: 1 })),
    'spend-many.zkey is not from this ceremony',
  ],
  [
    'a transcript of a later release',
    inTranscript((transcript) => Object.assign(transcript, { version: 3 })),
    'made by a newer release',
  ],
])('an export with %s does not verify', async (name, change, message) => {
  const copy = `${folder}/${name}`
  cpSync(keys, copy, { recursive: true })
  change(copy)
  await expect(verifyCeremony(copy, PTAU, both)).rejects.toThrow(message)
})

test('powers of tau that are too few for the second circuit give the released form, and no second key', async () => {
  const [alone, out] = [`${folder}/alone`, `${folder}/alone-keys`]
  await startCeremony(alone, PTAU, withSecond(tooLarge))
  await contribute(alone, 'First')
  await applyBeacon(alone, BEACON, 10)
  const transcript = await exportKeys(alone, PTAU, out, both)
  const released = JSON.parse(readFileSync('test/fixtures/release-1/ceremony/transcript.json', 'utf8'))
  expect([transcript.version, Object.keys(transcript).sort()]).toEqual([1, Object.keys(released).sort()])
  expect(readdirSync(alone).sort().join(' ')).toBe('0000.zkey 0001.zkey 0002.zkey transcript.json')
  expect(readdirSync(out).sort().join(' ')).toBe('spend.vkey.json spend.wasm spend.zkey transcript.json')
  await expect(readCeremony(out, 'spend-many')).rejects.toThrow('made no key for the spend-many circuit')
})
