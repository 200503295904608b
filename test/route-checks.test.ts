// Routes whose destination would never accept a message, made from Hyperlane's own security modules.

import { readFileSync } from 'node:fs'
import { encodeDeployData, encodeFunctionData, parseAbi, walletActions } from 'viem'
import { afterEach, beforeEach, expect, test } from 'vitest'
import { examine } from '../src/operator/doctor.ts'
import { planWalletTransfer } from '../src/sdk/actions/wallet-plan.ts'
import { connect } from '../src/sdk/chain/connection.ts'
import { receiptOf } from '../src/sdk/chain/follow.ts'
import { ROUTER } from '../src/sdk/contracts/bridge/hyperlane.ts'
import { checkRoute, listRoutes } from '../src/sdk/contracts/bridge/routes.ts'
import { openBridge } from '../src/sdk/contracts/bridge/sides.ts'
import { stopOperation } from '../src/sdk/operations/run.ts'
import { chainClient } from './support/chain-client.ts'
import { planSpend } from './support/plans.ts'
import { createWorld, failure, newAddress } from './support/world.ts'

const { connection, courier, deployment, url, usdc, newUser } = await createWorld(undefined, { bridge: true })
await courier.stop()
const bridge = openBridge(connection)
const [home, remote] = [bridge.home, ...bridge.remotes]
const route = (await listRoutes(bridge)).find(({ token }) => token === usdc)
const user = await newUser(10n)
const SETTINGS = parseAbi([
  'function owner() view returns (address)',
  'function defaultIsm() view returns (address)',
  'function setDefaultIsm(address)',
  'function setInterchainSecurityModule(address)',
  'function initialize(address owner, uint32[] domains, address[] modules)',
  'function deploy(address[] modules, uint8 threshold) returns (address)',
  'function pause()',
])

/** The owner of the mailbox and the routers on one chain. */
async function operatorOf(side, path) {
  const client = chainClient(url + path).extend(walletActions)
  const read = (functionName) => client.readContract({ abi: SETTINGS, address: side.mailbox, functionName })
  const [account, multisig] = [await read('owner'), await read('defaultIsm')]
  await client.impersonateAccount({ address: account })
  async function send(transaction) {
    const receipt = await receiptOf(client, await client.sendTransaction({ ...transaction, account, chain: null }))
    expect(receipt.status).toBe('success')
    return receipt
  }
  const call = (to, functionName, ...args) =>
    send({ to, data: encodeFunctionData({ abi: [...SETTINGS, ...ROUTER], functionName, args }) })
  async function deploy(path, types = '', ...args) {
    const file = `node_modules/@hyperlane-xyz/core/dist/typechain/factories/contracts/isms/${path}__factory.js`
    const [, bytecode] = /_bytecode = "(0x[0-9a-f]+)"/.exec(readFileSync(file, 'utf8'))
    const data = encodeDeployData({ abi: parseAbi([`constructor(${types})`]), bytecode, args })
    return (await send({ data })).contractAddress
  }
  let snapshot = ''
  beforeEach(async () => {
    snapshot = await client.snapshot()
  })
  afterEach(() => client.revert({ id: snapshot }))
  return {
    multisig,
    call,
    setDefault: (module) => call(side.mailbox, 'setDefaultIsm', module),
    byAmount: (small, large) => deploy('warp-route/AmountRoutingIsm', 'address, address, uint256', small, large, 1000n),
    async byOrigin(modules) {
      const module = await deploy('routing/DomainRoutingIsm')
      await call(module, 'initialize', account, Object.keys(modules).map(Number), Object.values(modules))
      return module
    },
    async aggregation(threshold, ...modules) {
      const address = await deploy('aggregation/StaticAggregationIsmFactory')
      const args = [modules, threshold]
      const { result } = await client.simulateContract({ abi: SETTINGS, address, functionName: 'deploy', args })
      await call(address, 'deploy', ...args)
      return result
    },
    pausable: () => deploy('PausableIsm', 'address', account),
  }
}
const [near, far] = [await operatorOf(home, '/rpc'), await operatorOf(remote, '/remote-rpc')]

const { address: sender } = user.wallet.account
const plan = (direction) =>
  planWalletTransfer(user.session, { kind: 'bridge', route, direction, amount: 1n, sender, to: sender })
const forwarding = { action: 'bridge', via: route.router, domain: route.domain, coin: 10n ** 15n }
const planPrivate = () =>
  planSpend(user.session, { kind: 'reveal', token: usdc, amount: 1n, to: newAddress(), forwarding })
const UNKNOWN_ORIGIN =
  'Remote Devnet would not accept messages from Ghostlight Devnet, because its security module does not know that chain'

test('a mailbox that routes only other origins is refused by every transfer, and by the doctor', async () => {
  const plannedEarlier = await planPrivate()
  await far.setDefault(await far.aggregation(2, await far.pausable(), await far.byOrigin({ 1: far.multisig })))
  for (const attempt of [() => plan('out'), () => plan('in'), planPrivate])
    await expect(attempt()).rejects.toThrow(UNKNOWN_ORIGIN)
  await expect(user.run(plannedEarlier, { sendTransaction: expect.unreachable })).rejects.toThrow(UNKNOWN_ORIGIN)
  await stopOperation(user.session, plannedEarlier)
  expect(await examine(url, () => {})).toContainEqual({
    name: `route of ${usdc} to domain ${remote.domain}`,
    status: 'mismatch',
    message: expect.stringContaining(UNKNOWN_ORIGIN),
  })
})

test('an aggregation passes while enough of its modules could accept a message', async () => {
  const [knowing, unknowing] = [await far.byOrigin({ [home.domain]: far.multisig }), await far.byOrigin({})]
  const pausable = await far.pausable()
  await far.setDefault(await far.aggregation(2, unknowing, pausable, knowing))
  expect((await checkRoute(bridge, route)).decimals).toBe(6)
  await far.call(pausable, 'pause')
  expect(await failure(checkRoute(bridge, route))).toBe('ROUTE_UNSAFE')
  await far.setDefault(pausable)
  await expect(checkRoute(bridge, route)).rejects.toThrow('its security module is paused')
})

test('a router’s own module counts before the mailbox’s, for small and for large amounts', async () => {
  await far.setDefault(await far.byOrigin({}))
  await far.call(route.remoteRouter, 'setInterchainSecurityModule', far.multisig)
  expect((await checkRoute(bridge, route)).decimals).toBe(6)
  await far.call(
    route.remoteRouter,
    'setInterchainSecurityModule',
    await far.byAmount(far.multisig, await far.byOrigin({})),
  )
  await expect(checkRoute(bridge, route)).rejects.toThrow(UNKNOWN_ORIGIN)
  await far.call(route.remoteRouter, 'setInterchainSecurityModule', route.remoteToken)
  await expect(checkRoute(bridge, route)).rejects.toThrow('does not answer as a security module should')
})

test('a router that pays for no destination gas is refused', async () => {
  await near.call(route.router, 'setDestinationGas', remote.domain, 0n)
  await expect(plan('out')).rejects.toThrow('its router on Ghostlight Devnet pays for no gas on Remote Devnet')
})

test('holders can still leave a route that nobody can enter', async () => {
  await near.setDefault(await near.byOrigin({}))
  await expect(plan('in')).rejects.toThrow('Ghostlight Devnet would not accept messages from Remote Devnet')
  expect([(await plan('out')).transfer.amount, (await planPrivate()).amount]).toEqual([1n, 1n])
})

test('settings with another domain than the mailbox’s own are refused', async () => {
  const mistaken = structuredClone(deployment)
  mistaken.bridgeConfig.hyperlane.specterDomainId = 7
  await far.call(route.remoteRouter, 'enrollRemoteRouter', 7, `0x${route.router.slice(2).padStart(64, '0')}`)
  await expect(checkRoute(openBridge(await connect(mistaken)), route)).rejects.toThrow(
    'has the domain 5446, and the settings say 7',
  )
})
