// `npm run bench`: installs and builds what is missing, then measures.
import { ensureBuilt, ensureInstalled } from './lib/prepare.mjs'

ensureInstalled()
ensureBuilt()
;(await import('tsx/esm/api')).register()
await import('../bench/speed.ts')
