// `ghostlight bridge deploy`, between the devnet's two chains, for a deployment that has no bridge yet.
import { existsSync, writeFileSync } from 'node:fs'
import { createWalletClient, encodeFunctionData, http, zeroAddress } from 'viem'
import { generatePrivateKey, privateKeyToAccount } from 'viem/accounts'
import { expect, test, vi } from 'vitest'
import { bridge as command } from '../src/cli/bridge.ts'
import { createGhostlight, memoryStore } from '../src/index.ts'
import { planBridgeDeployment } from '../src/operator/bridge-deploy.ts'
import { receiptOf } from '../src/sdk/chain/follow.ts'
import { bridgeContracts } from '../src/sdk/config/bridge.ts'
import { DELIVERY_GAS } from '../src/sdk/contracts/bridge/delivery-gas.ts'
import { ROUTER } from '../src/sdk/contracts/bridge/hyperlane.ts'
import { openBridge } from '../src/sdk/contracts/bridge/sides.ts'
import { GhostERC20 } from '../src/sdk/generated/abis.ts'
import { readJson, unpack } from './released/release.ts'
import { remoteBalances } from './support/bridge.ts'
import { deliveryCost } from './support/delivery-cost.ts'
import { createWorld, newAddress, tempFolder } from './support/world.ts'

const world = await createWorld(undefined, { bridge: true })
const { url, connection, courier, held } = world
const heldAbroad = remoteBalances(world)
const {
  home,
  remotes: [remote],
} = openBridge(connection)
const { bridgeConfig, ...bare } = world.deployment
const { token: asset } = bridgeConfig.hyperlane.warpRoutes.gUSDC.remotes[remote.domain]
const [folder, key, M] = [tempFolder(), generatePrivateKey(), 1_000_000n]
const account = privateKeyToAccount(key)
await fetch(`${url}/faucet`, { method: 'POST', body: JSON.stringify({ address: account.address }) })
writeFileSync(`${folder}/deployment.json`, JSON.stringify(bare))
vi.stubEnv('GHOSTLIGHT_PRIVATE_KEY', key)
vi.stubEnv('GHOSTLIGHT_HOME', folder)

const BASE = `--deployment ${folder}/deployment.json --remote-rpc ${url}/remote-rpc --amount 2 --symbol gNEW --yes --json`
const MAILBOXES = `--mailbox ${home.mailbox} --remote-mailbox ${remote.mailbox}`

/** In this process, which is much faster than starting one. A later flag replaces an earlier one. */
async function run(line) {
  const printed = vi.spyOn(console, 'log').mockImplementation(() => {})
  try {
    await command.parseAsync(line.trim().split(' '), { from: 'user' })
    return JSON.parse(printed.mock.lastCall[0])
  } finally {
    printed.mockRestore()
  }
}

const deploy = (out, flags = '', what = asset) =>
  run(`deploy ${what} ${BASE} ${MAILBOXES} --out ${folder}/${out} ${flags}`)

const sent = () => Promise.all([home, remote].map(({ client }) => client.getTransactionCount(account)))
const read = ({ client }, address, functionName, ...args) =>
  client.readContract({ abi: ROUTER, address, functionName, args })
const ownersOf = ({ token, router, remoteRouter }) =>
  Promise.all([read(home, token, 'owner'), read(home, router, 'owner'), read(remote, remoteRouter, 'owner')])

test('the devnet, which shares these steps, has its bridge at the first release’s addresses', () => {
  const released = readJson(`${unpack('devnet', `${folder}/released`)}/deployment.json`)
  expect(bridgeContracts(bridgeConfig)).toEqual(bridgeContracts(released.bridgeConfig))
})

test('a request that could not work is refused before anything is sent or written', async () => {
  for (const [flags, message, what] of [
    ['', 'is no ERC-20 on', newAddress()],
    [`--remote-rpc ${url}/rpc`, 'the deployment’s own chain'],
    [`--mailbox ${home.merkleTreeHook}`, 'is no Hyperlane mailbox'],
    [`--remote-merkle-tree-hook ${asset}`, 'is no Merkle tree hook'],
    [`--remote-ism ${asset}`, 'Name another with --remote-ism'],
    ['--symbol gUSDC', 'lists a gUSDC already'],
    ['--amount 1001', 'holds less than 1001'],
    ['--amount 0.0000001', 'decimal'],
  ])
    await expect(deploy('refused', flags, what)).rejects.toThrow(message)
  expect(await deploy('refused', '--dry-run')).toMatchObject({ name: 'Ghost USD Coin', decimals: 6, amount: '2000000' })
  expect([await sent(), existsSync(`${folder}/refused`)]).toEqual([[0, 0], false])
})

test('it goes on after an undelivered message, tries a changed setting again, and only then gives up ownership', async () => {
  await courier.stop()
  await expect(deploy('route', '--timeout 0')).rejects.toThrow('The deployer still owns the route')
  const stopped = await sent()
  await expect(deploy('route', '--timeout 0')).rejects.toThrow('was not delivered')
  await expect(deploy('route', '--amount 3')).rejects.toThrow('was begun with another amount (2)')
  expect([await sent(), await heldAbroad(account.address)]).toEqual([stopped, 998n * M])
  expect(existsSync(`${folder}/route/bridge-config.json`)).toBe(false)

  courier.start()
  const kept = await deploy('route', '--keep-ownership')
  expect(await ownersOf(kept)).toEqual(Array(3).fill(account.address))
  const done = await deploy('route', `--return-gas 700000 --issuer-routes --merkle-tree-hook ${home.merkleTreeHook}`)
  expect([done.token, new Set([...kept.messages, ...done.messages]).size]).toEqual([kept.token, 4])
  expect(await ownersOf(done)).toEqual(Array(3).fill(zeroAddress))
  expect([await heldAbroad(account.address), await held(account.address, done.token)]).toEqual([1000n * M, 0n])
  expect(await read(home, done.router, 'destinationGas', remote.domain)).toBe(DELIVERY_GAS)
  expect(await read(remote, done.remoteRouter, 'destinationGas', home.domain)).toBe(700_000n)

  // The first mint of a token is the dearest delivery on this chain.
  const ends = { origin: { side: remote, router: done.remoteRouter }, destination: { side: home, router: done.router } }
  expect(await deliveryCost(ends, 'amsterdam', DELIVERY_GAS)).toBeLessThan(DELIVERY_GAS)

  const deployment = { ...bare, ...readJson(done.file) }
  writeFileSync(`${folder}/bridged.json`, JSON.stringify(deployment))
  const finished = await sent()
  expect(await deploy('route', `--issuer-routes --deployment ${folder}/bridged.json`)).toEqual(done)
  await expect(deploy('route', '--delivery-gas 900000')).rejects.toThrow('has no owner any more')
  expect(await deploy('route', `--issuer-routes --deployment ${folder}/bridged.json`)).toEqual(done)
  expect(await sent()).toEqual(finished)

  const ghostlight = await createGhostlight({ deployment, storage: memoryStore() })
  const [wallet, remoteWallet] = [home, remote].map(({ chain }) =>
    createWalletClient({ account, chain, transport: http() }),
  )
  await ghostlight.bridgeIn({ wallet: remoteWallet, token: 'gNEW', amount: 5n * M })
  expect(await held(account.address, done.token)).toBe(5n * M)
  const { address } = await ghostlight.deployToken({ wallet, name: 'Club', symbol: 'CLUB', decimals: 0 })
  const { router } = await run(`open ${address} --delivery-gas 600000 --deployment ${folder}/bridged.json --yes --json`)
  expect(await read(home, router, 'destinationGas', remote.domain)).toBe(600_000n)
})

test('a run that goes on keeps the gas that an interrupted one chose', async () => {
  const request = {
    ...{ account, asset, amount: '2', symbol: 'gNEW', out: `${folder}/interrupted` },
    home: { mailbox: home.mailbox },
    remote: { mailbox: remote.mailbox, rpc: `${url}/remote-rpc` },
  }
  const first = await planBridgeDeployment(connection, { ...request, home: { ...request.home, gas: 2_000_000n } })
  await expect(first.run(() => expect.unreachable('interrupted'))).rejects.toThrow()
  expect((await planBridgeDeployment(connection, request)).routers.home.gas).toBe(2_000_000n)
})

test('a token with more supply than collateral keeps its owner', async () => {
  const kept = await deploy('minted', '--keep-ownership')
  const wallet = createWalletClient({ account, chain: home.chain, transport: http() })
  const data = encodeFunctionData({ abi: GhostERC20, functionName: 'mint', args: [account.address, M] })
  await receiptOf(home.client, await wallet.sendTransaction({ to: kept.token, data }))
  await expect(deploy('minted')).rejects.toThrow('1 of the ghost token exist, and only 0 of the asset are locked')
  expect(await ownersOf(kept)).toEqual(Array(3).fill(account.address))
})
