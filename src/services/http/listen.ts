import { once } from 'node:events'
import { createServer } from 'node:http'
import type { AddressInfo } from 'node:net'
import { getRequestListener } from '@hono/node-server'
import { GhostError } from '../../protocol/error.ts'

const REQUEST_MILLISECONDS = 60_000
/** A client in Node cannot see a connection close while it proves, and would send its spend into a closed one. */
const IDLE_MILLISECONDS = 65_000

/** Port zero takes a free one. `setting` is how the user chooses another. */
export async function listen(
  app: { fetch: Parameters<typeof getRequestListener>[0] },
  { port, host = '127.0.0.1' }: { port: number; host?: string },
  setting = 'PORT',
) {
  const listener = getRequestListener(app.fetch, { overrideGlobalObjects: false })
  const server = createServer({ requestTimeout: REQUEST_MILLISECONDS, keepAliveTimeout: IDLE_MILLISECONDS }, listener)
  await once(server.listen(port, host), 'listening').catch((cause) => {
    const reason = cause.code === 'EADDRINUSE' ? 'is already in use' : `cannot be opened on ${host} (${cause.code})`
    throw new GhostError('BUSY', `Port ${port} ${reason}. Choose another with ${setting}.`, { cause })
  })
  return {
    url: `http://${host.includes(':') ? `[${host}]` : host}:${(server.address() as AddressInfo).port}`,
    close: () => server.close().closeAllConnections(),
  }
}
