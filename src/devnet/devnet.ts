import type { MiddlewareHandler } from 'hono'
import { MULTICALL3 } from '../sdk/chain/multicall.ts'
import type { BridgeConfig } from '../sdk/config/bridge.ts'
import { DEVNET_CHAIN_ID, type Deployment, viemChain } from '../sdk/config/deployment.ts'
import { remoteChains } from '../sdk/contracts/bridge/sides.ts'
import { createQueue, sleep } from '../sdk/core/async.ts'
import { createCleanUp } from '../services/clean-up.ts'
import { listen } from '../services/http/listen.ts'
import type { Environment } from '../services/settings.ts'
import { startAnvil } from './anvil.ts'
import { deployBridge, REMOTE_CHAIN_ID } from './bridge-genesis.ts'
import { type Courier, type CourierSide, startCourier } from './courier.ts'
import { type Chains, openDataFolder } from './data-folder.ts'
import { drip } from './faucet.ts'
import { Multicall3 } from './generated/multicall.ts'
import { completeDevnet, deployDevnet } from './genesis.ts'
import { createOperator, type Operator } from './operator.ts'
import { type Backend, devnetRoutes } from './routes.ts'
import { log, prepareServices } from './services.ts'

export interface DevnetOptions {
  /** Zero picks a free port. */
  port: number
  data: string
  /** The folder of the built app, or a handler that serves the app. */
  site: string | MiddlewareHandler
  reset?: boolean
  /** Settings for a relayer and a token registry. Without them, neither runs. */
  services?: Environment
  /** Whether to run the remote chain and the courier too. */
  bridge?: boolean
  /** Saves the chains only when it stops, which is all that a test needs. */
  savesOnlyAtStop?: boolean
}

const SAVE_MILLISECONDS = 500

/** Saves the chains soon after each new block, so that even a killed devnet keeps them. Returns a function that stops. */
function keepSaved(chains: Chains, save: () => Promise<void>) {
  const stopping = new AbortController()
  async function watch() {
    let saved: string | undefined
    for (let took = 0; ; ) {
      // A long chain is slow to dump, and must not be dumped all the time.
      await sleep(SAVE_MILLISECONDS + 4 * took, stopping.signal)
      const started = Date.now()
      try {
        const hash = (await Promise.all(chains.map(({ client }) => client.getBlock())))
          .map((block) => block.hash)
          .join()
        if (hash !== saved) await save()
        saved = hash
      } catch (error) {
        console.error(`The chain could not be saved: ${(error as Error).message.split('\n')[0]}`)
      }
      took = Date.now() - started
    }
  }
  const watching = watch().catch(() => {})
  return async () => {
    stopping.abort()
    await watching
    await save()
  }
}

/** The bridge's settings, with the URLs at which this devnet serves the remote chain and the checkpoints. */
function servedAt(url: string, { hyperlane }: BridgeConfig): BridgeConfig {
  const remotes = Object.entries(hyperlane.remoteDomains).map(([domain, remote]) => [
    domain,
    { ...remote, rpcUrl: `${url}/remote-rpc`, checkpointUrl: `${url}/checkpoints/${domain}` },
  ])
  return {
    hyperlane: {
      ...hyperlane,
      checkpointUrl: `${url}/checkpoints/${hyperlane.specterDomainId}`,
      remoteDomains: Object.fromEntries(remotes),
    },
  }
}

function courierSides(deployment: Deployment, home: Operator, remote: Operator): CourierSide[] {
  const { specterDomainId: domain, mailbox, merkleTreeHook } = (deployment.bridgeConfig as BridgeConfig).hyperlane
  return [
    { domain, mailbox, merkleTreeHook, chain: viemChain(deployment), ...home },
    ...remoteChains(deployment).map((side) => ({ ...side, ...remote })),
  ]
}

export async function startDevnet(options: DevnetOptions) {
  const { port, data, site, reset, services: environment, bridge, savesOnlyAtStop } = options
  const cleanUp = createCleanUp()
  try {
    let backend: Backend | undefined
    const { url, close } = await listen(
      devnetRoutes(site, () => backend),
      { port },
      '--port',
    )
    cleanUp.add(close)
    const folder = await openDataFolder(data)
    cleanUp.add(folder.release)
    if (reset) await folder.reset()
    const services = environment ? prepareServices(data, environment) : undefined
    cleanUp.add(() => services?.stop())
    async function startChain(chainId: number) {
      const anvil = await startAnvil([], chainId)
      cleanUp.add(anvil.stop)
      return anvil
    }
    const anvil = await startChain(DEVNET_CHAIN_ID)
    const chains: Chains = bridge ? [anvil, await startChain(REMOTE_CHAIN_ID)] : [anvil]

    const restored = await folder.restore(chains)
    await anvil.client.setCode({ address: MULTICALL3, bytecode: Multicall3 })
    const operator = await createOperator(anvil)
    const remote = chains[1] && (await createOperator(chains[1], 'remote operator'))
    const heightBefore = await anvil.client.getBlockNumber()
    const base = restored ?? (await deployDevnet(anvil, operator))
    const { contractAddresses, ...demos } = await completeDevnet(operator, base)
    const bridgeConfig = remote && servedAt(url, base.bridgeConfig ?? (await deployBridge(operator, remote, base)))
    const deployed = { ...base, contractAddresses, bridgeConfig }
    const { hash: deployBlockHash } = await anvil.client.getBlock({ blockNumber: BigInt(base.chainConfig.deployBlock) })
    // The chain is reached through the app's own port, which stays the same for a wallet that has added it.
    const deployment = {
      ...deployed,
      // Anvil mines only on demand, so a transfer would wait for its confirmations for ever.
      chainConfig: { confirmations: 0, ...deployed.chainConfig, deployBlockHash, rpcUrls: [`${url}/rpc`] },
      relayerConfig: await services?.start(anvil, deployed, !restored),
      devnet: { faucetUrl: `${url}/faucet`, ...demos },
    }
    // Bridge deliveries and faucet payments change both chains, so they must not run between the two dumps.
    const inTurn = createQueue()
    const save = () => inTurn(() => folder.saveChains(chains))
    // Save the chains first, so that the saved deployment never names a contract that they lack.
    if ((await anvil.client.getBlockNumber()) !== heightBefore) await save()
    await folder.saveDeployment(deployment)
    cleanUp.add(savesOnlyAtStop ? save : keepSaved(chains, save))
    // Clean-up runs in reverse, so this stops the relayer before the chain's last save.
    cleanUp.add(() => services?.stop())

    let running: Courier | undefined
    const courier = {
      start() {
        running ??= remote && startCourier(courierSides(deployment, operator, remote), inTurn, log)
      },
      async stop() {
        await running?.stop()
        running = undefined
      },
    }
    courier.start()
    cleanUp.add(courier.stop)

    backend = {
      url,
      deployment,
      rpcUrls: chains.map((chain) => chain.url),
      courier: () => running,
      drip: (to) => inTurn(() => drip(deployment, operator, remote, to)),
    }
    cleanUp.add(() => {
      backend = undefined
    })
    return {
      url,
      /** Where to open the app. Passkeys refuse an IP address. */
      appUrl: url.replace('127.0.0.1', 'localhost'),
      deployment,
      courier,
      stop: cleanUp.run,
      chainExited: Promise.race(chains.map(({ exited }) => exited)),
    }
  } catch (error) {
    await cleanUp.run()
    throw error
  }
}
