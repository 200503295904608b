import { sleep } from '../sdk/async.ts'
import { createCleanUp } from '../services/clean-up.ts'
import { listen } from '../services/http/listen.ts'
import type { Environment } from '../services/settings.ts'
import { type Anvil, startAnvil } from './anvil.ts'
import { openDataFolder } from './data-folder.ts'
import { completeDevnet, deployDevnet } from './genesis.ts'
import { createOperator } from './operator.ts'
import { type Backend, devnetRoutes } from './routes.ts'
import { prepareServices } from './services.ts'

export interface DevnetOptions {
  /** Zero takes a free one. */
  port: number
  data: string
  /** The folder of the built app. */
  site: string
  reset?: boolean
  /** Settings for a relayer and a token registry. Without them, neither runs. */
  services?: Environment
}

const SAVE_MILLISECONDS = 500

/** Saves the chain soon after each new block, so that even a killed devnet keeps it. Returns a function that stops. */
function keepSaved(anvil: Anvil, save: () => Promise<void>) {
  const stopping = new AbortController()
  async function watch() {
    let saved: string | undefined
    for (let took = 0; ; ) {
      // A long chain is slow to dump, and must not be dumped all the time.
      await sleep(SAVE_MILLISECONDS + 4 * took, stopping.signal)
      const started = Date.now()
      try {
        const { hash } = await anvil.client.getBlock()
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

export async function startDevnet({ port, data, site, reset, services: environment }: DevnetOptions) {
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
    const anvil = await startAnvil()
    cleanUp.add(anvil.stop)

    const restored = await folder.restore(anvil)
    const operator = await createOperator(anvil)
    const base = restored ?? (await deployDevnet(anvil, operator))
    const { contractAddresses, demoItems } = await completeDevnet(anvil, operator, base)
    const deployed = { ...base, contractAddresses }
    // The chain is reached through the app's own port, which stays the same for a wallet that has added it.
    const deployment = {
      ...deployed,
      chainConfig: { ...deployed.chainConfig, rpcUrls: [`${url}/rpc`] },
      relayerConfig: await services?.start(anvil, deployed, !restored),
      devnet: { faucetUrl: `${url}/faucet`, demoItems },
    }
    // The chain first, so that the saved deployment never names a contract that the saved chain lacks.
    if (!restored?.devnet?.demoItems) await folder.saveChain(anvil)
    await folder.saveDeployment(deployment)
    cleanUp.add(keepSaved(anvil, () => folder.saveChain(anvil)))
    // Again here, so that the relayer sends nothing after the chain's last save.
    cleanUp.add(() => services?.stop())

    backend = {
      url,
      deployment,
      rpc: (body) => fetch(anvil.url, { method: 'POST', body, headers: { 'Content-Type': 'application/json' } }),
      drip: (to) => operator.drip(deployment, to),
    }
    cleanUp.add(() => {
      backend = undefined
    })
    return { url, deployment, stop: cleanUp.run, chainExited: anvil.exited }
  } catch (error) {
    await cleanUp.run()
    throw error
  }
}
