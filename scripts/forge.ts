// `npm run forge -- <arguments>`: forge, with its true exit code.
import { spawnSync } from 'node:child_process'
import { foundryBinary } from '../src/devnet/foundry.ts'

process.exit(spawnSync(foundryBinary('forge'), process.argv.slice(2), { stdio: 'inherit' }).status ?? 1)
