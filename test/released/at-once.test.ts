// Alice and the operators upgrade while the deadlines and journal windows of release 1 still hold.
import { readFileSync } from 'node:fs'
import { parseEther } from 'viem'
import { privateKeyToAccount } from 'viem/accounts'
import { expect, test } from 'vitest'
import { createGhostlight, memoryStore } from '../../src/index.ts'
import { audienceOf } from '../../src/protocol/label.ts'
import { parsePresentation } from '../../src/sdk/actions/pass-presentation.ts'
import { AccessProofVerifier } from '../../src/sdk/generated/abis.ts'
import { faultyProxy, faultyService } from '../support/faulty-proxy.ts'
import { eventually, httpClient } from '../support/relayer.ts'
import { newAddress } from '../support/world.ts'
import { AT_ONCE, facts, fixture, links, readJson, unpackSite } from './release.ts'
import { bySymbol, createReleasedWorld } from './world.ts'

const { url, folder, home, deployment, client, cli, ghostlight, held, heldAbroad, balancesOf } =
  await createReleasedWorld(AT_ONCE)
const { alice, bob, recipients } = facts
const U = 1_000_000n
const ALICES = { gUSDC: 397_994_500n, gLABS: parseEther('30'), gDAI: parseEther('35') }
const node = await faultyProxy(`${url}/rpc`)
const oldRelayer = await faultyService(deployment.relayerConfig.baseUrl)
const manifest = readJson(fixture('snapshot/manifest.json'))
const site = unpackSite(`${folder}/site`, url)

/** Alice's balances, and the block at which the reading of logs began. */
async function sync(storage, relayerConfig) {
  node.calls.length = 0
  const chainConfig = { ...deployment.chainConfig, rpcUrls: [node.url] }
  const opened = await createGhostlight({ deployment: { ...deployment, chainConfig, relayerConfig }, storage })
  const balances = await (await opened.openAccount(alice.viewingKey)).balances()
  // The background check of a snapshot asks for some events only, and is no rescan.
  const { params } = node.calls.find(({ method, params }) => method === 'eth_getLogs' && !params[0].topics)
  return [bySymbol(balances), Number(params[0].fromBlock)]
}

test('the relayer sends its queued job, and still knows the ones that it sent before', async () => {
  const relayer = httpClient(deployment.relayerConfig.baseUrl)
  await eventually(() => relayer.status(facts.queuedJob)).toMatchObject({ status: 'confirmed' })
  expect(await held(recipients.queued)).toBe(3n * U)
  const history = await (await ghostlight.openAccount(alice.viewingKey)).history()
  const { transaction, block } = history.find(({ counterparty }) => counterparty === recipients.revealed)
  expect(await relayer.status(transaction)).toMatchObject({ status: 'confirmed', blockNumber: block })
})

test('the devnet keeps its contracts, its notes, its wrapper and its registry', async () => {
  expect(deployment.contractAddresses.COMMIT_REVEAL_VAULT_ADDRESS).toBe('0x5b40d6A58f0b3DA0c6a2b10DF686D448a8f6b707')
  expect(await balancesOf(alice)).toEqual(ALICES)
  expect(await held(facts.wrapping.wrapper, facts.wrapping.underlying)).toBe(parseEther('35'))
  expect(JSON.stringify(await httpClient(deployment.relayerConfig.registryUrl).get('/tokens'))).toContain(
    '/icons/60b28611642226fe2e807e16f7fb3f12.svg',
  )
})

test('the cache spares a rescan', async () => {
  expect(await sync(home)).toEqual([ALICES, manifest.block + 1])
})

test('the snapshot spares a rescan', async () => {
  const [chunk] = manifest.chunks
  const answers = { '/api/snapshot': 'manifest.json', [chunk.path]: '0.bin' }
  oldRelayer.fault = (path) => new Response(readFileSync(fixture(`snapshot/${answers[path]}`)))
  expect(await sync(memoryStore(), { baseUrl: oldRelayer.url })).toEqual([ALICES, manifest.block + 1])
  expect(oldRelayer.paths).toEqual(Object.keys(answers))
})

test('a payment that landed unreported is not paid again', async () => {
  const before = await balancesOf(bob)
  expect(await cli.json(`pay 15 gUSDC --to ${bob.address} --yes`)).toMatchObject({ resumed: true })
  expect(await balancesOf(bob)).toEqual(before)
})

test('a wallet’s bridge transfer is followed to its delivery, and not sent again', async () => {
  expect(await cli.json('bridge in 16 gUSDC --yes')).toMatchObject({ resumed: true, stage: 'delivered' })
  // The faucet gave her 1,000 on each chain, and she has committed 481 here.
  expect([await heldAbroad(alice.wallet), await held(alice.wallet)]).toEqual([984n * U, 535n * U])
})

test('both disclosures verify', async () => {
  const verify = (kind) => ghostlight.verifyDisclosure(readFileSync(fixture(`disclosure-${kind}.json`)))
  expect(await verify('payment')).toMatchObject({ to: bob.address, amount: 25n * U, token: { symbol: 'gUSDC' } })
  const { spends, source } = await verify('spend')
  expect(spends.map(({ recipient, amount, fee }) => [recipient, amount - fee])).toEqual([
    [recipients.revealed, 10n * U],
    [expect.any(String), 0n],
  ])
  expect(source.commit).toEqual({ sender: alice.wallet, amount: 300n * U })
})

// A gate takes only the challenges of its own process, so the contract judges this one.
test('the link that returns a pass to a site holds a valid proof', async () => {
  const { hash, origin } = new URL(links.showing)
  const { proof, publicInputs, ...showing } = parsePresentation(new URLSearchParams(hash.slice(1)).get('showing'))
  const dataHash = new URLSearchParams(links.show).get('class')
  const terms = { ...showing, issuer: facts.carol.wallet, dataHash, audience: audienceOf(origin) }
  const isValid = await client.readContract({
    abi: AccessProofVerifier,
    address: deployment.contractAddresses.ACCESS_PROOF_VERIFIER_ADDRESS,
    functionName: 'verifyAccess',
    args: [proof.a, proof.b, proof.c, publicInputs, terms],
  })
  expect(isValid).toBe(true)
})

test('the ceremony verifies', async () => {
  const { contributions } = await cli.json(`ceremony verify ${site}/zk --ptau test/fixtures/tests-only.ptau`)
  expect(contributions.map(({ name }) => name)).toEqual(['First', 'Zweite Hälfte', 'beacon'])
})

test('`deploy` upgrades the site without deploying anything twice, and its money can be revealed', async () => {
  const deployer = privateKeyToAccount(facts.deployer.walletKey)
  const [record, settings] = ['deploy-record', 'deployment'].map((name) => readJson(`${site}/${name}.json`))
  const { deployment: upgraded } = await cli.json(`deploy --rpc ${url}/rpc --keys ${site}/zk --out ${site} --yes`, {
    GHOSTLIGHT_PRIVATE_KEY: facts.deployer.walletKey,
  })
  expect(upgraded).toMatchObject(settings)
  const { steps } = readJson(`${site}/deploy-record.json`)
  expect(steps).toMatchObject(record.steps)
  // The deployer's wallet also sent the one commit.
  expect(await client.getTransactionCount(deployer)).toBe(Object.keys(steps).length + 1)

  const address = newAddress()
  await cli.json(`reveal 2 REL --to ${address} --from-wallet --yes --deployment ${site}`)
  expect(await client.getBalance({ address })).toBe(parseEther('2'))
})
