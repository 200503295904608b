import { resolve } from 'node:path'
import { fileURLToPath } from 'node:url'
import { Command, InvalidArgumentError } from 'commander'
import { GhostError } from '../protocol/error.ts'
import { askedToStop } from './stopping.ts'

const SITE = fileURLToPath(new URL('../../dist/app', import.meta.url))

function parsePort(text: string): number {
  if (!/^\d{1,5}$/.test(text.trim()) || Number(text) > 65535)
    throw new InvalidArgumentError('A port is a whole number up to 65535.')
  return Number(text)
}

export const dev = new Command('dev')
  .description('Run a local chain with the contracts, a relayer and a token registry, and serve the app')
  .option('--port <number>', 'where to serve the app', parsePort, 5446)
  .option('--data <folder>', 'where to keep the chain', '.ghostlight')
  .option('--reset', 'throw the saved chain away and start anew')
  .addHelpText('after', '\nExample:\n  npm start -- --port 8080 --data ./my-chain')
  .action(async ({ port, data, reset }) => {
    const stopping = askedToStop()
    const { startDevnet } = await import('../devnet/devnet.ts')
    const { adminKeyPath } = await import('../devnet/services.ts')
    const devnet = await startDevnet({
      port,
      reset,
      data: resolve(data),
      site: SITE,
      services: process.env,
      bridge: true,
    })
    console.log(`Ghostlight is ready at ${devnet.url}`)
    console.log(
      `Chain ${devnet.deployment.chainConfig.chainId} is at ${devnet.url}/rpc, and is kept in ${resolve(data)}. Ctrl-C stops everything.`,
    )
    const { baseUrl, registryUrl } = devnet.deployment.relayerConfig ?? {}
    console.log(`The relayer is at ${baseUrl}, and the token registry at ${registryUrl}.`)
    if (!process.env.ADMIN_API_KEY) console.log(`The registry’s admin key is in ${adminKeyPath(resolve(data))}.`)
    const crashed = await Promise.race([stopping, devnet.chainExited.then(() => true)])
    if (!crashed) return devnet.stop()
    await devnet.stop().catch(() => {})
    throw new GhostError(
      'RPC_UNAVAILABLE',
      'The local chain stopped unexpectedly. Start again to go on from its last save.',
    )
  })
