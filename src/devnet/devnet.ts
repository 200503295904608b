import { once } from 'node:events'
import { createServer, type Server } from 'node:http'
import type { AddressInfo } from 'node:net'
import { getRequestListener } from '@hono/node-server'
import { GhostError } from '../protocol/error.ts'
import { sleep } from '../sdk/async.ts'
import { type Anvil, startAnvil } from './anvil.ts'
import { openDataFolder } from './data-folder.ts'
import { deployDevnet } from './genesis.ts'
import { createOperator } from './operator.ts'
import { type Backend, devnetRoutes } from './routes.ts'

export interface DevnetOptions {
  /** Zero takes a free one. */
  port: number
  data: string
  /** The folder of the built app. */
  site: string
  reset?: boolean
}

const SAVE_MILLISECONDS = 500

async function listen(server: Server, port: number): Promise<string> {
  await once(server.listen(port, '127.0.0.1'), 'listening').catch((cause) => {
    const reason = cause.code === 'EADDRINUSE' ? 'is already in use' : `cannot be opened (${cause.code})`
    throw new GhostError('BUSY', `Port ${port} ${reason}. Choose another with --port.`, { cause })
  })
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`
}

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

export async function startDevnet({ port, data, site, reset }: DevnetOptions) {
  const cleanUps: (() => unknown)[] = []
  async function stop() {
    const failures: unknown[] = []
    for (const cleanUp of cleanUps.splice(0).reverse())
      await Promise.resolve(cleanUp()).catch((error) => failures.push(error))
    if (failures.length > 0) throw failures[0]
  }

  try {
    let backend: Backend | undefined
    const server = createServer(
      getRequestListener(devnetRoutes(site, () => backend).fetch, { overrideGlobalObjects: false }),
    )
    const url = await listen(server, port)
    cleanUps.push(() => server.close().closeAllConnections())
    const folder = await openDataFolder(data)
    cleanUps.push(folder.release)
    if (reset) await folder.reset()
    const anvil = await startAnvil()
    cleanUps.push(anvil.stop)

    const restored = await folder.restore(anvil)
    const operator = await createOperator(anvil)
    const deployed = restored ?? (await deployDevnet(anvil, operator))
    // The chain is reached through the app's own port, which stays the same for a wallet that has added it.
    const deployment = {
      ...deployed,
      chainConfig: { ...deployed.chainConfig, rpcUrls: [`${url}/rpc`] },
      devnet: { faucetUrl: `${url}/faucet` },
    }
    if (!restored) await folder.saveChain(anvil)
    await folder.saveDeployment(deployment)
    cleanUps.push(keepSaved(anvil, () => folder.saveChain(anvil)))

    backend = {
      deployment,
      rpc: (body) => fetch(anvil.url, { method: 'POST', body, headers: { 'Content-Type': 'application/json' } }),
      drip: (to) => operator.drip(deployment, to),
    }
    cleanUps.push(() => {
      backend = undefined
    })
    return { url, deployment, stop, chainExited: anvil.exited }
  } catch (error) {
    await stop()
    throw error
  }
}
