import { createServiceApp, serveOpenApi } from '../http/app.ts'
import { listen } from '../http/listen.ts'
import { rateLimit } from '../http/rate-limit.ts'
import type { Log } from '../log.ts'
import { createTokenReader } from './chain.ts'
import { openIcons } from './icons.ts'
import { createPublisher } from './publisher.ts'
import { addRegistryRoutes } from './routes.ts'
import type { RegistrySettings } from './settings.ts'
import { openTokenFile } from './token-file.ts'

/** A first visit loads an icon for each token. */
const ICON_REQUESTS_PER_REQUEST = 20

/** The registry needs the chain only to change an entry and to learn its id, so it starts and serves while the node is down. */
export async function startRegistry(settings: RegistrySettings, log: Log) {
  const { http, adminKey } = settings
  const tokens = await openTokenFile(settings.dataFile)
  const app = createServiceApp(http, log)
  const limitRequests = rateLimit(http, () => http.requestsPerMinute)
  const limitIcons = rateLimit(http, () => ICON_REQUESTS_PER_REQUEST * http.requestsPerMinute)
  app.use((request, next) => (request.req.path.startsWith('/icons/') ? limitIcons : limitRequests)(request, next))
  addRegistryRoutes(app, {
    tokens,
    adminKey,
    icons: openIcons(settings.iconsFolder),
    readToken: createTokenReader(settings),
    publish: createPublisher(settings),
  })
  serveOpenApi(app, 'Ghostlight token registry')
  const { url, close } = await listen(app, http)
  return { url, stop: async () => close() }
}
