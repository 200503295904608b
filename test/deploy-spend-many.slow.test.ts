// Which deployments get `spendMany`, and what the doctor says about its verifier.
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { resolve } from 'node:path'
import { createWalletClient, http, parseEther, sha256 } from 'viem'
import { generatePrivateKey, privateKeyToAccount } from 'viem/accounts'
import { afterAll, expect, onTestFinished, test } from 'vitest'
import { startAnvil } from '../src/devnet/anvil.ts'
import { createGhostlight, generatePhrase, memoryStore } from '../src/index.ts'
import { examine } from '../src/operator/doctor.ts'
import { verificationKeyOf } from '../src/operator/key-files.ts'
import { withSnarkjs } from '../src/operator/snarkjs.ts'
import { SpendManyVerifier } from '../src/sdk/generated/bytecode.ts'
import { readJson, unpack, unpackKeys } from './released/release.ts'
import { cliWith } from './support/cli.ts'
import { newAddress, tempFolder } from './support/world.ts'

const folder = tempFolder()
const key = generatePrivateKey()
const deployer = privateKeyToAccount(key)
const variables = { GHOSTLIGHT_HOME: `${folder}/home`, GHOSTLIGHT_PRIVATE_KEY: key }
const { json, refusal, crashAt } = cliWith(variables)

// Below the checkout, so that it finds its dependencies.
const release = unpack('build', mkdtempSync(resolve('.cache/release-1-')))
afterAll(() => rmSync(release, { recursive: true }))
cpSync('public/zk', `${release}/public/zk`, { recursive: true })
const released = cliWith(variables, `${release}/lib/cli/main.js`)

const { url: rpc, client: chain, stop } = await startAnvil([], 31337)
afterAll(stop)
await chain.setBalance({ address: deployer.address, value: parseEther('100') })

const MANY_FILES = ['spend-many.vkey.json', 'spend-many.wasm', 'spend-many.zkey']
const NO_RELAYER = expect.stringMatching(/^warning relayer/)
const site = `${folder}/site`
const deploy = (out, keys) => `deploy --rpc ${rpc} --out ${out}${keys ? ` --keys ${keys}` : ''}`
const manyFilesOf = (out) => readdirSync(`${out}/zk`).filter((name) => name.startsWith('spend-many'))

/** The released ceremony's keys, with the development files of `spend-many` put beside them. */
function keysWithStrayFiles(name) {
  const keys = unpackKeys(`${folder}/${name}`)
  for (const file of MANY_FILES) cpSync(`public/zk/${file}`, `${keys}/${file}`)
  return keys
}

/** `deploy` reads a transcript and does not recompute it, which would take a 2^15 powers-of-tau file. */
function listInTranscript(keys) {
  const transcript = readJson(`${keys}/transcript.json`)
  const spendMany = { ...transcript, key: sha256(readFileSync(`${keys}/spend-many.zkey`)) }
  writeFileSync(`${keys}/transcript.json`, JSON.stringify({ ...transcript, version: 2, spendMany }))
  return keys
}

async function faultsOf(source) {
  const findings = await examine(source, () => {})
  return findings.flatMap(({ status, name, message }) => (status === 'ok' ? [] : `${status} ${name}: ${message}`))
}

/** A copy of a site whose `contractAddresses` have these changes. */
function siteWith(original, name, changes) {
  const copy = `${folder}/${name}`
  cpSync(original, copy, { recursive: true })
  const settings = readJson(`${copy}/deployment.json`)
  Object.assign(settings.contractAddresses, changes)
  writeFileSync(`${copy}/deployment.json`, JSON.stringify(settings))
  return copy
}

test('keys for both circuits give a vault that reveals four notes at once, after an interruption too', async () => {
  const keys = keysWithStrayFiles('both')
  const provingKey = { type: 'mem' }
  await withSnarkjs(({ zKey }) => zKey.contribute(readFileSync(`${keys}/spend-many.zkey`), provingKey, 'test', key))
  writeFileSync(`${keys}/spend-many.zkey`, provingKey.data)
  const command = `${deploy(site, listInTranscript(keys))} --yes`
  expect(await refusal(command)).toContain('spend-many.vkey.json is not')
  writeFileSync(`${keys}/spend-many.vkey.json`, JSON.stringify(await verificationKeyOf(provingKey.data)))

  await crashAt(/Deploying TimelockExpiry/, command)
  const firstOnly = deploy(site, unpackKeys(`${folder}/first-only`))
  expect(await refusal(`${firstOnly} --yes`)).toContain('begun with another spend-many.zkey')
  expect(await released.refusal(`${firstOnly} --yes`)).toContain('made by a newer release')
  await json(command)
  expect(await chain.getTransactionCount(deployer)).toBe(21)
  for (const name of MANY_FILES)
    expect(sha256(readFileSync(`${site}/zk/${name}`))).toBe(sha256(readFileSync(`${keys}/${name}`)))
  expect(await faultsOf(site)).toEqual([NO_RELAYER])

  const ghostlight = await createGhostlight({ deployment: site, storage: memoryStore() })
  const account = await ghostlight.openAccount(generatePhrase())
  const [wallet, to] = [createWalletClient({ account: deployer, transport: http(rpc) }), newAddress()]
  for (const amount of [1n, 2n, 3n, 4n]) await account.commit({ wallet, token: 'ETH', amount })
  const { transactions } = await account.reveal({ wallet, token: 'ETH', amount: 10n, to })
  expect([transactions.length, await chain.getBalance({ address: to })]).toEqual([1, 10n])
})

test('the doctor names a second verifier that the settings hide, and missing files', async () => {
  expect(await faultsOf(siteWith(site, 'hidden', { SPEND_MANY_VERIFIER_ADDRESS: undefined }))).toContainEqual(
    expect.stringMatching(/^mismatch SPEND_MANY_VERIFIER_ADDRESS: .* is missing, but the vault uses 0x/),
  )
  const incomplete = siteWith(site, 'incomplete', {})
  rmSync(`${incomplete}/zk/spend-many.zkey`)
  expect(await faultsOf(incomplete)).toEqual([
    expect.stringMatching(/^warning SPEND_MANY_VERIFIER_ADDRESS: Its key was not checked/),
    expect.stringMatching(/^mismatch proving files of spend-many: .*does not exist/),
    NO_RELAYER,
  ])
})

test('the doctor names a second verifier with a number that is not the key’s, or with the development key', async () => {
  const address = readJson(`${site}/deployment.json`).contractAddresses.SPEND_MANY_VERIFIER_ADDRESS
  const original = await chain.getCode({ address })
  onTestFinished(() => chain.setCode({ address, bytecode: original }))
  // The doctor's proof has no outputs, so it cannot notice a wrong point for the first output's leaf.
  const { IC } = readJson(`${site}/zk/spend-many.vkey.json`)
  const word = (number) => BigInt(number).toString(16).padStart(64, '0')
  const bytecode = original.replace(word(IC[6][0]), word(IC[7][0])).replace(word(IC[6][1]), word(IC[7][1]))
  await chain.setCode({ address, bytecode })
  expect(await faultsOf(site)).toEqual([
    expect.stringMatching(/^mismatch SPEND_MANY_VERIFIER_ADDRESS: .*IC6/),
    NO_RELAYER,
  ])

  await chain.setCode({ address, bytecode: (await chain.call({ data: SpendManyVerifier })).data })
  expect(await faultsOf(site)).toContainEqual(
    expect.stringMatching(/ origin of the proving key of spend-many: .*development/),
  )
})

test('a ceremony for the first circuit gives a plain vault, says so, and never takes the development key', async () => {
  const [out, keys] = [`${folder}/plain`, keysWithStrayFiles('stray')]
  expect((await json(`${deploy(out, keys)} --dry-run`)).warnings.join()).toContain('one note at a time')
  const { deployment } = await json(`${deploy(out, keys)} --yes`)
  expect([deployment.contractAddresses.SPEND_MANY_VERIFIER_ADDRESS, manyFilesOf(out)]).toEqual([undefined, []])
  const { SPEND_MANY_VERIFIER_ADDRESS } = readJson(`${site}/deployment.json`).contractAddresses
  expect(await faultsOf(siteWith(out, 'boasting', { SPEND_MANY_VERIFIER_ADDRESS }))).toEqual([
    expect.stringMatching(/^mismatch SPEND_MANY_VERIFIER_ADDRESS: .*the vault has no spendMany/),
    NO_RELAYER,
  ])
  expect(await refusal(`${deploy(`${folder}/mixed`, listInTranscript(keys))} --yes`)).toContain(
    'a development key beside a key that is not one',
  )
})

test.each(['PoseidonT4', 'TimelockExpiry'])(
  'a deployment that the first release left at %s is finished as it was begun',
  async (contract) => {
    const out = `${folder}/left-at-${contract}`
    const before = await chain.getTransactionCount(deployer)
    await released.crashAt(new RegExp(`Deploying ${contract}`), `${deploy(out)} --yes`)
    expect((await json(`${deploy(out)} --dry-run`)).warnings.join()).toContain('begun without the four-note circuit')
    const { deployment } = await json(`${deploy(out)} --yes`)
    expect((await chain.getTransactionCount(deployer)) - before).toBe(20)
    expect([deployment.contractAddresses.SPEND_MANY_VERIFIER_ADDRESS, manyFilesOf(out)]).toEqual([undefined, []])
    expect(await faultsOf(out)).toEqual([expect.stringMatching(/^warning .*development key/), NO_RELAYER])
  },
)
