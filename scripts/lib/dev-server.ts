// The devnet of `npm start`, on the same port and with the same data, with Vite in place of the built app.
import { once } from 'node:events'
import { createServer } from 'node:http'
import type { AddressInfo } from 'node:net'
import { resolve } from 'node:path'
import type { HttpBindings } from '@hono/node-server'
import { RESPONSE_ALREADY_SENT } from '@hono/node-server/utils/response'
import { Command } from 'commander'
import type { MiddlewareHandler } from 'hono'
import { createServer as createVite } from 'vite'
import { askedToStop } from '../../src/cli/stopping.ts'
import { startDevnet } from '../../src/devnet/devnet.ts'
import { GhostError } from '../../src/protocol/error.ts'
import { createCleanUp } from '../../src/services/clean-up.ts'

const { port, data, reset } = new Command('npm run dev --')
  .option('--port <number>', 'where to serve the app', Number, 5446)
  .option('--data <folder>', 'where to keep the chain', '.ghostlight')
  .option('--reset', 'throw the saved chain away and start anew')
  .parse()
  .opts()

const stopping = askedToStop()
const cleanUp = createCleanUp()

/** Starts Vite, and returns a handler that passes a request to it. Only its WebSocket has a port of its own. */
async function startVite(): Promise<MiddlewareHandler> {
  const server = createServer().listen(0, '127.0.0.1')
  cleanUp.add(() => server.close())
  await once(server, 'listening')
  const vite = await createVite({
    clearScreen: false,
    server: {
      middlewareMode: true,
      ws: { server, host: '127.0.0.1', clientPort: (server.address() as AddressInfo).port },
      watch: { ignored: ['.cache', 'dist', 'lib', data].map((folder) => `${resolve(folder)}/**`) },
    },
    // A dependency that Vite finds late, as when a worker first starts, would reload the page and lock the account.
    optimizeDeps: { entries: ['index.html', 'src/workers/*.ts', '!**/*.test.ts'] },
  })
  cleanUp.add(() => vite.close())
  return async (context) => {
    const { incoming, outgoing } = context.env as HttpBindings
    vite.middlewares(incoming, outgoing)
    return RESPONSE_ALREADY_SENT
  }
}

try {
  const site = await startVite()
  const devnet = await startDevnet({ port, reset, data: resolve(data), site, services: process.env, bridge: true })
  cleanUp.add(devnet.stop)
  console.log(`Ghostlight is ready at ${devnet.appUrl}, with hot reload. Ctrl-C stops everything.`)
  if (await Promise.race([stopping, devnet.chainExited.then(() => true)]))
    throw new GhostError('RPC_UNAVAILABLE', 'The local chain stopped unexpectedly.')
} catch (error) {
  console.error(error instanceof GhostError ? error.message : error)
  process.exitCode = 1
} finally {
  await cleanUp.run()
}
