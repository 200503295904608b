// Runs Anvil for as long as standard input stays open, so that it ends even when its parent is killed outright.
import { spawn } from 'node:child_process'

const [binary, ...flags] = process.argv.slice(2)
const anvil = spawn(binary, flags, { stdio: ['ignore', 'inherit', 'inherit'] })
anvil.on('exit', (code) => process.exit(code ?? 0))
process.stdin.on('close', () => anvil.kill('SIGKILL')).resume()
