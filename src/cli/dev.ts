import { resolve } from 'node:path'
import { SITE } from '../node/paths.ts'
import { GhostError } from '../sdk/client/shared-exports.ts'
import { command, wholeUpTo } from './command.ts'
import { askedToStop } from './stopping.ts'
import { toJson } from './terminal.ts'

export const dev = command(
  'dev',
  'Run two local chains with the contracts, the bridge and both services, and serve the app',
  'dev --port 8080 --data ./my-chain',
)
  .option('--port <number>', 'where to serve the app', wholeUpTo(65535), 5446)
  .option('--data <folder>', 'where to keep the chain', '.ghostlight')
  .option('--reset', 'throw the saved chain away and start anew')
  .action(async ({ port, data, reset, json }) => {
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
    const { url, appUrl, deployment } = devnet
    const { baseUrl, registryUrl } = deployment.relayerConfig ?? {}
    const lines = [
      `Ghostlight is ready at ${appUrl}`,
      `It also answers at ${url}, where passkeys do not work. A browser keeps separate accounts for the two addresses.`,
      `Chain ${deployment.chainConfig.chainId} is at ${url}/rpc, and is kept in ${resolve(data)}. Ctrl-C stops everything.`,
      `The relayer is at ${baseUrl}, and the token registry at ${registryUrl}.`,
      ...(process.env.ADMIN_API_KEY ? [] : [`The registry’s admin key is in ${adminKeyPath(resolve(data))}.`]),
    ]
    console.log(json ? toJson({ url, appUrl, deployment }, 0) : lines.join('\n'))
    const crashed = await Promise.race([stopping, devnet.chainExited.then(() => true)])
    if (!crashed) return devnet.stop()
    await devnet.stop().catch(() => {})
    throw new GhostError(
      'RPC_UNAVAILABLE',
      'The local chain stopped unexpectedly. Start again to go on from its last save.',
    )
  })
