// `npm start`: installs and builds what is missing, then runs `ghostlight dev`.
import { ensureBuilt, ensureInstalled } from './lib/prepare.mjs'

ensureInstalled()
ensureBuilt()
process.argv.splice(2, 0, 'dev')
await import('../bin/ghostlight.mjs')
