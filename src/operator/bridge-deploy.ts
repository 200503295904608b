// `ghostlight bridge deploy`: a new ghost token, backed by an ERC-20 that is locked on another chain.
import { mkdir } from 'node:fs/promises'
import { join } from 'node:path'
import { type Address, bytesToBigInt, encodeFunctionData, type Hex, zeroAddress } from 'viem'
import { randomBytes } from '../protocol/bytes.ts'
import { GhostError } from '../protocol/error.ts'
import { reservedSalt, type TokenDetails, tokenAddress, tokenInitCodeHash } from '../protocol/salt.ts'
import type { Connection } from '../sdk/chain/connection.ts'
import { bridgeConfigSchema } from '../sdk/config/bridge.ts'
import { tokenConfigOf } from '../sdk/config/deployment.ts'
import { gasWarnings } from '../sdk/contracts/bridge/delivery-gas.ts'
import { ROUTER } from '../sdk/contracts/bridge/hyperlane.ts'
import { checkRoute, type WarpRoute } from '../sdk/contracts/bridge/routes.ts'
import type { Bridge } from '../sdk/contracts/bridge/sides.ts'
import { publicBalance, type TokenState, tokenState } from '../sdk/contracts/tokens.ts'
import { formatAmount, parseAmount } from '../sdk/core/amount.ts'
import { GhostERC20, GhostERC20Factory } from '../sdk/generated/abis.ts'
import { writeAtomically } from '../sdk/storage/files.ts'
import { lockFolder } from '../services/folder-lock.ts'
import {
  connectRouter,
  deployCollateralRouter,
  deployMirrorFactory,
  deployRouteFactory,
  deploySyntheticRouter,
  missingSettings,
  type RouterSettings,
} from './bridge-contracts.ts'
import { openRecordedChain, type RecordedChain, readBridgeRecord, writeBridgeRecord } from './bridge-record.ts'
import { checkModule, type RouteRequest, readChains, readTokenDetails, refused } from './bridge-request.ts'
import { makeRoundTrip } from './bridge-round-trip.ts'

const SETTINGS_FILE = 'bridge-config.json'
const PATIENCE_SECONDS = 1200

const factoryOf = ({ network }: Connection) => network.deployment.contractAddresses.GHOST_ERC20_FACTORY_ADDRESS

async function ghostTokenAddress(connection: Connection, details: TokenDetails, salt: Hex) {
  const address = factoryOf(connection)
  const code = await connection.client.readContract({
    abi: GhostERC20Factory,
    address,
    functionName: 'tokenCreationCode',
  })
  return tokenAddress(address, salt, tokenInitCodeHash(code, details))
}

async function deployGhostToken(connection: Connection, { send }: RecordedChain, details: TokenDetails, salt: Hex) {
  const token = await ghostTokenAddress(connection, details, salt)
  const args = [details.name, details.symbol, details.decimals, salt] as const
  const data = encodeFunctionData({ abi: GhostERC20Factory, functionName: 'deployToken', args })
  await send({ to: factoryOf(connection), data }, 'Deploying the ghost token')
  await send(
    { to: token, data: encodeFunctionData({ abi: GhostERC20, functionName: 'enableGhost' }) },
    'Enabling ghost mode',
  )
  return token
}

/** The checks of every transfer, and that each ghost token is backed. An asset that takes a fee on transfers fails that. */
async function checkNewRoute(bridge: Bridge, route: WarpRoute) {
  const { locked, decimals } = await checkRoute(bridge, route)
  const { publicSupply, privateSupply } = (await tokenState(bridge.connection, route.token)) as TokenState
  const supply = publicSupply + privateSupply
  if (locked < supply)
    throw new GhostError(
      'ROUTE_UNSAFE',
      `${formatAmount(supply, decimals)} of the ghost token exist, and only ${formatAmount(locked, decimals)} of the asset are locked. The asset may take a fee on transfers, or the token’s owner has minted. Do not use this route.`,
    )
}

async function renounce({ client, send }: RecordedChain, address: Address, what: string) {
  if ((await client.readContract({ abi: ROUTER, address, functionName: 'owner' })) === zeroAddress) return
  await send(
    { to: address, data: encodeFunctionData({ abi: ROUTER, functionName: 'renounceOwnership' }) },
    `Giving up ${what}`,
  )
}

/** Checks all that can be checked before anything is sent or written. */
export async function planBridgeDeployment(connection: Connection, request: RouteRequest) {
  const { account, asset, out } = request
  const { deployment, vault } = connection.network
  const before = deployment.bridgeConfig?.hyperlane
  const { entry, ...sides } = await readChains(connection, request)
  const details = await readTokenDetails(sides.remote, request)
  const { symbol, decimals } = details
  const amount = parseAmount(request.amount, decimals)
  const fixed = {
    deployer: account.address,
    vault: `${vault} on chain ${connection.chain.id}`,
    mailbox: sides.home.mailbox,
    'remote mailbox': `${sides.remote.mailbox} on chain ${entry.chainId}`,
    asset,
    name: details.name,
    symbol,
    amount: formatAmount(amount, decimals),
  }
  const earlier = await readBridgeRecord(out, fixed)

  function routerSettings(side: 'home' | 'remote'): RouterSettings {
    const { gas, module } = earlier?.routers[side] ?? {}
    return { gas: request[side].gas ?? (gas === undefined ? gas : BigInt(gas)), module: request[side].module ?? module }
  }
  const routers = { home: routerSettings('home'), remote: routerSettings('remote') }

  // A finished route is in the settings under its own symbol.
  const own = earlier && (await ghostTokenAddress(connection, details, earlier.salt))
  const namesakes = [deployment.tokenConfigs[symbol]?.address, before?.warpRoutes[symbol]?.specterToken]
  if (namesakes.some((address) => address && address !== own))
    throw refused(`The deployment lists a ${symbol} already. Give the new token another symbol with --symbol.`)
  await checkModule(sides.remote, sides.home, routers.home.module, '--ism')
  await checkModule(sides.home, sides.remote, routers.remote.module, '--remote-ism')
  // An earlier run has the trial amount under way.
  if (!earlier && (await publicBalance(sides.remote, asset, account.address)) < amount)
    throw new GhostError(
      'INSUFFICIENT_BALANCE',
      `The deployer holds less than ${fixed.amount} of the asset on ${entry.name}, which the round trip needs.`,
    )
  const balances = {
    home: await sides.home.client.getBalance(account),
    remote: await sides.remote.client.getBalance(account),
  }
  for (const which of ['home', 'remote'] as const)
    if (!earlier && balances[which] === 0n)
      throw new GhostError('INSUFFICIENT_GAS', `The deployer holds no coin on ${sides[which].chain.name}.`)

  async function deploy(onStep: (step: string) => void) {
    // Read again under the lock, since another run may have begun during the review.
    const salt =
      (await readBridgeRecord(out, fixed))?.salt ?? reservedSalt(account.address, bytesToBigInt(randomBytes(8)))
    const stored = ({ gas, module }: RouterSettings) => ({ gas: gas === undefined ? gas : Number(gas), module })
    // A route without an owner refuses new settings, which must then not bind later runs.
    const isFinal = earlier && own && (await tokenState(connection, own))?.owner === zeroAddress
    const chosen = isFinal ? earlier.routers : { home: stored(routers.home), remote: stored(routers.remote) }
    await writeBridgeRecord(out, { version: 1, fixed, salt, routers: chosen })
    const home = await openRecordedChain(sides.home, account, { out, salt }, onStep)
    const remote = await openRecordedChain(sides.remote, account, { out, salt }, onStep)

    const remoteRouter = await deployCollateralRouter(remote, asset)
    const token = await deployGhostToken(connection, home, details, salt)
    const router = await deploySyntheticRouter(home, token)
    const here = { side: home, router, token, domain: home.domain, settings: routers.home }
    const there = { side: remote, router: remoteRouter, token: asset, domain: remote.domain, settings: routers.remote }
    const pairs = [
      [here, there],
      [there, here],
    ] as const
    for (const [end, peer] of pairs) await connectRouter(end.side, end.router, peer, end.settings)

    const route: WarpRoute = {
      kind: 'collateral',
      token,
      router,
      domain: remote.domain,
      remoteToken: asset,
      remoteRouter,
    }
    async function check() {
      onStep('Checking the route')
      await checkNewRoute({ connection, home, remotes: [remote] }, route)
      for (const [end, peer] of pairs)
        for (const [what] of await missingSettings(end.side, end.router, peer.domain, end.settings))
          throw refused(`Setting ${what} on ${end.side.chain.name} has not taken effect.`)
    }
    await check()
    const patienceSeconds = request.patienceSeconds ?? PATIENCE_SECONDS
    const messages = await makeRoundTrip(here, there, { amount, patienceSeconds, onStep }, check)

    let [routeFactory, mirrorFactory] = [before?.routeFactory, entry.mirrorFactory]
    if (request.issuerRoutes) {
      routeFactory ??= await deployRouteFactory(home, deployment.contractAddresses.ASSET_GUARD_ADDRESS)
      mirrorFactory ??= await deployMirrorFactory(remote, home.domain)
    }
    if (!request.keepOwnership) {
      await renounce(home, token, 'the ghost token')
      for (const end of [here, there]) await renounce(end.side, end.router, 'the router')
    }

    const { mailbox, merkleTreeHook, checkpointUrl } = home
    const warpRoute = {
      specterToken: token,
      syntheticToken: router,
      remotes: { [remote.domain]: { router: remoteRouter, token: asset } },
    }
    const hyperlane = {
      ...before,
      ...{ specterDomainId: home.domain, mailbox, merkleTreeHook, checkpointUrl, routeFactory },
      warpRoutes: { ...before?.warpRoutes, [symbol]: warpRoute },
      remoteDomains: { ...before?.remoteDomains, [remote.domain]: { ...entry, mirrorFactory } },
    }
    const settings = {
      bridgeConfig: bridgeConfigSchema.parse({ hyperlane }),
      tokenConfigs: { ...deployment.tokenConfigs, [symbol]: tokenConfigOf(deployment, { ...details, address: token }) },
    }
    const file = join(out, SETTINGS_FILE)
    await writeAtomically(file, `${JSON.stringify(settings, null, 2)}\n`)
    return { token, router, remoteRouter, messages, file, ...settings }
  }

  return {
    ...sides,
    details,
    amount,
    balances,
    routers,
    /** The other chain's node, as the settings will publish it. */
    publicRpc: entry.rpcUrl,
    resumed: !!earlier,
    warnings: gasWarnings(...[routers.home.gas, routers.remote.gas].flatMap((gas) => gas ?? [])),
    async run(onStep: (step: string) => void) {
      await mkdir(out, { recursive: true })
      const release = await lockFolder(
        join(out, 'deploy.pid'),
        (holder) => `Process ${holder} is already deploying into ${out}.`,
      )
      return deploy(onStep).finally(release)
    },
  }
}
