import { resolve } from 'node:path'
import { fileURLToPath } from 'node:url'
import { Command, InvalidArgumentError } from 'commander'
import { startDevnet } from '../devnet/devnet.ts'
import { GhostError } from '../protocol/error.ts'

const SITE = fileURLToPath(new URL('../../dist/app', import.meta.url))
const PARENT_CHECK_MILLISECONDS = 500

function parsePort(text: string): number {
  if (!/^\d{1,5}$/.test(text.trim()) || Number(text) > 65535)
    throw new InvalidArgumentError('A port is a whole number up to 65535.')
  return Number(text)
}

/** Resolves on Ctrl-C or its kin, and when the npm that started us is killed without passing the signal on. */
function askedToStop(): Promise<void> {
  return new Promise((stop) => {
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => stop())
    const parent = process.ppid
    if (process.env.npm_lifecycle_event)
      setInterval(() => process.ppid !== parent && stop(), PARENT_CHECK_MILLISECONDS).unref()
  })
}

export const dev = new Command('dev')
  .description('Run a local chain with the contracts, and serve the app')
  .option('--port <number>', 'where to serve the app', parsePort, 5446)
  .option('--data <folder>', 'where to keep the chain', '.ghostlight')
  .option('--reset', 'throw the saved chain away and start anew')
  .addHelpText('after', '\nExample:\n  npm start -- --port 8080 --data ./my-chain')
  .action(async ({ port, data, reset }) => {
    const stopping = askedToStop()
    const devnet = await startDevnet({ port, reset, data: resolve(data), site: SITE })
    console.log(`Ghostlight is ready at ${devnet.url}`)
    console.log(
      `Chain ${devnet.deployment.chainConfig.chainId} is at ${devnet.url}/rpc, and is kept in ${resolve(data)}. Ctrl-C stops both.`,
    )
    const crashed = await Promise.race([stopping, devnet.chainExited.then(() => true)])
    if (!crashed) return devnet.stop()
    await devnet.stop().catch(() => {})
    throw new GhostError(
      'RPC_UNAVAILABLE',
      'The local chain stopped unexpectedly. Start again to go on from its last save.',
    )
  })
