// `npm run dev`: installs what is missing, then serves the app's sources on the devnet, with hot reload.
import { ensureInstalled } from './lib/prepare.mjs'

ensureInstalled()
;(await import('tsx/esm/api')).register()
await import('./lib/dev-server.ts')
