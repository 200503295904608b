import { readFileSync, rmSync, writeFileSync } from 'node:fs'
import { concatHex, createWalletClient, hexToBytes, http, sha256, toHex } from 'viem'
import { privateKeyToAccount } from 'viem/accounts'
import { expect, onTestFinished, test } from 'vitest'
import { verifyCeremony } from '../../src/operator/ceremony.ts'
import { codeChecks } from '../../src/operator/code-checks.ts'
import { planDeployment } from '../../src/operator/deploy.ts'
import { deployContracts } from '../../src/operator/deploy-contracts.ts'
import { examine } from '../../src/operator/doctor.ts'
import { VAULT_CREATION } from '../../src/operator/fingerprint.ts'
import { FINGERPRINTS } from '../../src/operator/generated/fingerprints.ts'
import { readKeys, verifierNumbers } from '../../src/operator/keys.ts'
import { RELEASE_1 } from '../../src/operator/released/release-1.ts'
import { receiptOf } from '../../src/sdk/chain/follow.ts'
import { ForwarderFactory, GhostVault } from '../../src/sdk/generated/abis.ts'
import { newAddress } from '../support/world.ts'
import { facts, MONTHS_LATER, readJson, unpackKeys, unpackSite } from './release.ts'
import { createReleasedWorld } from './world.ts'

const { url, folder, deployment, client } = await createReleasedWorld(MONTHS_LATER)
const site = unpackSite(`${folder}/site`, url)
const settings = readJson(`${site}/deployment.json`)
const addresses = settings.contractAddresses
const keyNumbers = { GHOST_REDEMPTION_VERIFIER_ADDRESS: await verifierNumbers(await readKeys(`${site}/zk`)) }
const codeAt = (address) => client.getCode({ address })

async function faultsOf(source) {
  const findings = await examine(source, () => {})
  return findings.flatMap(({ status, name, message }) => (status === 'ok' ? [] : `${status} ${name}: ${message}`))
}

/** The names of the code checks that fail, or only of the one named, where only these builds count as genuine. */
async function failing(checked, { only, builds = [RELEASE_1] } = {}) {
  const checks = codeChecks(client, checked, { builds, addresses: checked.contractAddresses, keyNumbers })
  const chosen = checks.filter(({ name }) => !only || name === only)
  const failures = chosen.map(({ name, run }) =>
    run().then(
      () => [],
      () => name,
    ),
  )
  return (await Promise.all(failures)).flat()
}

/** Until the test ends. */
async function changeCode(address, change) {
  const original = await codeAt(address)
  onTestFinished(() => client.setCode({ address, bytecode: original }))
  await client.setCode({ address, bytecode: await change(original) })
}

/** An EIP-1167 proxy, which answers every call exactly as the code that it replaces. */
async function proxyFor(bytecode) {
  const address = newAddress()
  await client.setCode({ address, bytecode })
  return concatHex(['0x363d3d373d3d3d363d73', address, '0x5af43d82803e903d91602b57fd5bf3'])
}

/** Another WebAssembly file that computes the same. */
const withCustomSection = (bytes) => Buffer.concat([bytes, Buffer.from([0, 2, 1, 120])])

const NO_RELAYER = expect.stringMatching(/^warning relayer/)

test('the doctor passes both deployments of release 1', async () => {
  expect(await faultsOf(site)).toEqual([NO_RELAYER])
  expect(await faultsOf(url)).toEqual([expect.stringMatching(/^warning .*development key/)])
})

test('the doctor names a verifier that was replaced by a proxy', async () => {
  await changeCode(addresses.GHOST_REDEMPTION_VERIFIER_ADDRESS, proxyFor)
  expect(await faultsOf(site)).toEqual([
    expect.stringMatching(/^mismatch GHOST_REDEMPTION_VERIFIER_ADDRESS: .* is not code that Ghostlight deploys/),
    NO_RELAYER,
  ])
})

test('the doctor names a verifier with a number that is not the key’s, although true proofs pass', async () => {
  // The doctor's proof has no outputs, so it cannot notice a wrong point for the first output's leaf.
  const { IC } = readJson(`${site}/zk/spend.vkey.json`)
  const word = (number) => BigInt(number).toString(16).padStart(64, '0')
  await changeCode(addresses.GHOST_REDEMPTION_VERIFIER_ADDRESS, (code) =>
    code.replace(word(IC[3][0]), word(IC[4][0])).replace(word(IC[3][1]), word(IC[4][1])),
  )
  expect(await faultsOf(site)).toEqual([
    expect.stringMatching(/^mismatch GHOST_REDEMPTION_VERIFIER_ADDRESS: .*IC3/),
    NO_RELAYER,
  ])
})

test('the doctor names a proving program that is not the release’s, even where the verifier vouches for it', async () => {
  const other = unpackSite(`${folder}/other`, url)
  const original = readFileSync(`${other}/zk/spend.wasm`)
  const changed = withCustomSection(original)
  writeFileSync(`${other}/zk/spend.wasm`, changed)
  expect(await faultsOf(other)).toEqual([
    expect.stringMatching(/^warning GHOST_REDEMPTION_VERIFIER_ADDRESS: Its key was not checked/),
    expect.stringMatching(/^mismatch proving files/),
    NO_RELAYER,
  ])
  await changeCode(addresses.GHOST_REDEMPTION_VERIFIER_ADDRESS, (code) =>
    code.replace(sha256(original).slice(2), sha256(changed).slice(2)),
  )
  expect(await faultsOf(other)).toEqual([
    expect.stringMatching(/^mismatch proving files: spend.wasm is not/),
    NO_RELAYER,
  ])
})

test('the frozen fingerprints alone recognise both deployments', async () => {
  expect([await failing(settings), await failing(deployment)]).toEqual([[], []])
})

test('one changed bit is found in each contract’s instructions, and at each position of each immutable', async () => {
  const partOf = async (abi, key, functionName, part) => [
    `${part} of ${key}`,
    await client.readContract({ abi, address: addresses[key], functionName }),
    key,
  ]
  const parts = await Promise.all([
    partOf(ForwarderFactory, 'FORWARDER_FACTORY_ADDRESS', 'implementation', 'implementation'),
    ...['GHOST_VAULT_ADDRESS', 'PERSISTENT_KEY_VAULT_ADDRESS'].flatMap((key) => [
      partOf(GhostVault, key, 'commitmentTree', 'commitment tree'),
      partOf(GhostVault, key, 'nullifierRegistry', 'nullifier registry'),
    ]),
  ])
  for (const [name, address, only = name] of [...Object.entries(addresses), ...parts]) {
    const original = await codeAt(address)
    const slots = Object.values(RELEASE_1[name].at(-1).slots)
    for (const position of [50, ...slots.flatMap(({ at, length }) => at.map((start) => start + length - 1))]) {
      const bytes = hexToBytes(original)
      bytes[position] ^= 1
      await client.setCode({ address, bytecode: toHex(bytes) })
      expect(await failing(settings, { only }), `${name} at ${position}`).toEqual([only])
    }
    await client.setCode({ address, bytecode: original })
  }
})

test('genuine code from another deployment is refused, since its immutables point there', async () => {
  await changeCode(addresses.COMMITMENT_TREE_ADDRESS, () =>
    codeAt(deployment.contractAddresses.COMMITMENT_TREE_ADDRESS),
  )
  expect(await failing(settings)).toEqual(['COMMITMENT_TREE_ADDRESS'])
})

test('a library that the settings leave out is checked through the contracts that link it', async () => {
  const { POSEIDON_T4_ADDRESS: library, ...contractAddresses } = addresses
  expect(await failing({ ...settings, contractAddresses })).toEqual([])
  await changeCode(library, proxyFor)
  expect(await failing({ ...settings, contractAddresses })).toContain('COMMIT_REVEAL_VAULT_ADDRESS')
})

test('a vault with the right code from other creation code is refused, and so is a block without its creation', async () => {
  const wallet = createWalletClient({
    account: privateKeyToAccount(facts.bob.walletKey),
    transport: http(`${url}/rpc`),
  })
  const send = async (call, step) => {
    const data = step === 'Deploying CommitRevealVault' ? concatHex([call.data, '0x00']) : call.data
    return receiptOf(client, await wallet.sendTransaction({ ...call, data, chain: null }))
  }
  const anew = {
    COMMIT_REVEAL_VAULT_ADDRESS: undefined,
    FORWARDER_FACTORY_ADDRESS: undefined,
    WRAPPER_FACTORY_ADDRESS: undefined,
  }
  const { contractAddresses, deployBlock } = await deployContracts(client, send, { ...addresses, ...anew })
  const builds = [FINGERPRINTS, RELEASE_1]
  const chainConfig = { ...settings.chainConfig, deployBlock }
  expect(await failing({ chainConfig, contractAddresses }, { builds })).toEqual([VAULT_CREATION])
  expect(await failing({ ...settings, chainConfig })).toEqual([VAULT_CREATION])
})

test.each([
  ['spend.wasm', withCustomSection, /spend\.wasm is not this release’s/],
  ['spend.vkey.json', () => readFileSync('public/zk/spend.vkey.json'), /spend\.vkey\.json is not/],
  ['spend.vkey.json', (bytes) => String(bytes).replace('"nPublic": 8', '"nPublic": 7'), /spend\.vkey\.json is not/],
  ['spend.vkey.json', (bytes) => bytes.subarray(0, 100), /spend\.vkey\.json is not/],
  ['spend.wasm', undefined, /spend\.wasm does not exist/],
  ['spend.vkey.json', undefined, /spend\.vkey\.json does not exist/],
])('`ceremony verify` and `deploy` refuse a wrong or missing %s (%#)', async (name, change, message) => {
  const keys = unpackKeys(`${folder}/keys`)
  const path = `${keys}/${name}`
  if (change) writeFileSync(path, change(readFileSync(path)))
  else rmSync(path)
  const account = privateKeyToAccount(facts.deployer.walletKey)
  await expect(planDeployment({ rpc: `${url}/rpc`, out: `${folder}/new`, account, keys })).rejects.toThrow(message)
  await expect(verifyCeremony(keys, 'test/fixtures/tests-only.ptau')).rejects.toThrow(message)
})
