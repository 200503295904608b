// Routes that charge a fee, older routers, and the gas that an issuer gives a route.
import { createWalletClient, http, zeroAddress } from 'viem'
import { expect, onTestFinished, test } from 'vitest'
import { createGhostlight, generatePhrase, memoryStore } from '../src/index.ts'
import { DELIVERY_GAS, GAS_CHOICES } from '../src/sdk/contracts/bridge/delivery-gas.ts'
import { quoteFees } from '../src/sdk/contracts/bridge/fees.ts'
import { deployMirror } from '../src/sdk/contracts/bridge/issuer-route.ts'
import { checkRoute, endsOf, listRoutes } from '../src/sdk/contracts/bridge/routes.ts'
import { openBridge } from '../src/sdk/contracts/bridge/sides.ts'
import { MirrorFactory } from '../src/sdk/generated/abis.ts'
import { HypERC20 } from '../src/sdk/generated/hyperlane.ts'
import { remoteBalances } from './support/bridge.ts'
import { chainClient } from './support/chain-client.ts'
import { deliveryCost } from './support/delivery-cost.ts'
import { chargeOnePercent } from './support/route-fee.ts'
import { createWorld, FAST, failure, newAddress } from './support/world.ts'

const world = await createWorld(undefined, { bridge: true })
const { url, connection, deployment, usdc, newWallet, held } = world
const heldAbroad = remoteBalances(world)
const bridge = openBridge(connection)
const [remote] = bridge.remotes
const route = (await listRoutes(bridge)).find(({ token }) => token === usdc)
const ghostlight = await createGhostlight({ deployment: url, storage: memoryStore() })
const abroad = ({ account }) => createWalletClient({ account, chain: remote.chain, transport: http() })
const [M, token] = [1_000_000n, 'gUSDC']

/** Makes a direction's router charge a fee until the test ends, and returns who receives it. */
async function charge(direction) {
  const { origin } = endsOf(bridge, { route, direction })
  const { collector, stop } = await chargeOnePercent(chainClient(origin.side.chain.rpcUrls.default.http[0]), origin)
  onTestFinished(stop)
  return collector
}

test('a wallet pays a route’s fee on top, never more than it reviewed, and the whole amount arrives', async () => {
  const [wallet, to] = [await newWallet(), newAddress()]
  const request = { direction: 'out', wallet, token, amount: 100n * M, to }
  const free = await ghostlight.planBridge(request)
  const collector = await charge('out')
  expect([free.tokenFee, await failure(free.send())]).toEqual([0n, 'FEE_CHANGED'])
  const plan = await ghostlight.planBridge(request)
  expect(plan).toMatchObject({ tokenFee: M, bridgeFee: 10n ** 15n })
  expect(await plan.send()).toMatchObject({ tokenFee: M, message: { stage: 'delivered' } })
  expect([await held(wallet.account.address), await held(collector), await heldAbroad(to)]).toEqual([
    899n * M,
    M,
    100n * M,
  ])
})

test('Max leaves room for the fee, and one unit more is refused', async () => {
  const wallet = abroad(await newWallet())
  await charge('in')
  const most = 990_099_010n
  await expect(ghostlight.bridgeIn({ wallet, token, amount: most + 1n })).rejects.toMatchObject({
    message: expect.stringContaining('adds a fee of 9.90099 '),
    details: { available: most },
  })
  expect(await ghostlight.bridgeIn({ wallet, token, amount: 'max' })).toMatchObject({ amount: most })
  expect(await heldAbroad(wallet.account.address)).toBe(0n)
})

test('a private transfer over a route with a fee is refused, also after its review, and nothing leaves the pool', async () => {
  const [wallet, account] = [await newWallet(), await ghostlight.openAccount(generatePhrase())]
  await account.commit({ wallet, token, amount: 10n * M })
  const request = { wallet, token, amount: M, to: newAddress() }
  await charge('in')
  const reviewed = await account.planBridgeOut(request)
  await charge('out')
  const sent = () => connection.client.getTransactionCount(wallet.account)
  const before = await sent()
  for (const attempt of [() => account.planBridgeOut(request), () => reviewed.send()])
    await expect(attempt()).rejects.toMatchObject({ code: 'ROUTE_UNSAFE', reason: 'ROUTE_CHARGES_FEE' })
  expect(await sent()).toBe(before)
})

/** The bridge as if the remote router were of another version, whose functions give these answers. Null is a revert. */
function withRouterAnswers(answers) {
  const readContract = (call) => {
    const answer = call.address === route.remoteRouter ? answers[call.functionName] : undefined
    return answer === null
      ? Promise.reject(new Error('execution reverted'))
      : Promise.resolve(answer ?? remote.client.readContract(call))
  }
  return { ...bridge, remotes: [{ ...remote, client: { ...remote.client, readContract } }] }
}

test('an older router’s scale must be one', async () => {
  const older = (scale) => withRouterAnswers({ scale, scaleNumerator: null, scaleDenominator: null })
  for (const scale of [1n, null]) expect((await checkRoute(older(scale), route)).decimals).toBe(6)
  await expect(checkRoute(older(10n ** 12n), route)).rejects.toThrow('it changes amounts on the way')
})

test('each version’s quote is understood, and one that cannot be paid is refused', async () => {
  const quote = (answers) =>
    quoteFees(endsOf(withRouterAnswers(answers), { route, direction: 'in' }), newAddress(), 100n)
  const listing = (...quotes) => ({ quoteTransferRemote: quotes.map(([token, amount]) => ({ token, amount })) })
  const [coin, asset] = [zeroAddress, route.remoteToken]
  expect(await quote({ quoteTransferRemote: null, feeRecipient: null })).toEqual({ fee: 10n ** 15n, tokenFee: 0n })
  expect(await quote(listing([coin, 5n]))).toEqual({ fee: 5n, tokenFee: 0n })
  expect(await quote(listing([asset, 3n], [asset, 102n], [asset, 4n]))).toEqual({ fee: 0n, tokenFee: 9n })
  for (const answers of [
    { quoteTransferRemote: null, feeRecipient: usdc },
    listing([asset, 100n], [usdc, 1n]),
    listing([asset, 99n]),
  ])
    expect(await failure(quote(answers))).toBe('ROUTE_UNSAFE')
})

test('an issuer sets each direction’s gas, whoever deploys a mirror first, and the default covers Amsterdam', async () => {
  const [wallet, stranger] = [await newWallet(), await newWallet()]
  const { address } = await ghostlight.deployToken({ wallet, name: 'Club', symbol: 'CLUB', decimals: 0 })
  const request = { wallet, remoteWallet: abroad(wallet), token: address }
  expect(await ghostlight.planRoute(request)).toMatchObject({
    deliveryGas: DELIVERY_GAS,
    returnGas: DELIVERY_GAS,
    warnings: [],
  })
  for (const deliveryGas of [100_000n, 510_000n, 5_050_000n, 500_000])
    expect(await failure(ghostlight.planRoute({ ...request, deliveryGas }))).toBe('INVALID_INPUT')
  await deployMirror(bridge, address, remote, abroad(stranger), FAST)

  const gas = { deliveryGas: GAS_CHOICES.at(-1), returnGas: GAS_CHOICES[0] }
  const plan = await ghostlight.planRoute({ ...request, ...gas })
  expect(plan).toMatchObject({
    ...gas,
    steps: ['mirror', 'open'],
    warnings: ['Amsterdam', 'first release'].map((words) => expect.stringContaining(words)),
  })
  const opened = { ...(await plan.send()), token: address }
  // These are read from the two routers.
  expect(await ghostlight.planRoute(request)).toMatchObject({ ...gas, steps: [] })
  await expect(ghostlight.openRoute({ ...request, deliveryGas: DELIVERY_GAS })).rejects.toThrow('cannot be changed')
  expect((await checkRoute(bridge, opened)).decimals).toBe(0)
  expect(await failure(ghostlight.mint({ wallet, token: address, amount: 1n, to: opened.remoteToken }))).toBe(
    'INVALID_ADDRESS',
  )

  // A mirror’s first delivery is its dearest, since it fills three new storage slots.
  const ends = endsOf(bridge, { route: opened, direction: 'out' })
  expect(await deliveryCost(ends, 'amsterdam', DELIVERY_GAS)).toBeLessThan(DELIVERY_GAS)
  expect(await deliveryCost(ends, 'amsterdam', 150_000n)).toBe(undefined)
})

test.each([100_000n, 510_000n, 5_050_000n])('the factory itself refuses %s gas', async (gas) => {
  const { mirrorFactory: address } = deployment.bridgeConfig.hyperlane.remoteDomains[remote.domain]
  const args = [newAddress(), 'Club', 'CLUB', 0, HypERC20, gas]
  await expect(
    remote.client.simulateContract({ abi: MirrorFactory, address, functionName: 'deployMirrorWithGas', args }),
  ).rejects.toThrow('InvalidDeliveryGas')
})
