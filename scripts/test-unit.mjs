// `npm run test:unit`: the tests that need no chain, browser or build. Arguments go to Vitest.
import { spawnSync } from 'node:child_process'
import { ensureInstalled } from './lib/prepare.mjs'

ensureInstalled()
const vitest = ['node_modules/vitest/vitest.mjs', 'run', '--project=unit', ...process.argv.slice(2)]
process.exit(spawnSync(process.execPath, vitest, { stdio: 'inherit' }).status ?? 1)
