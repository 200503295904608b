import { setFlagsFromString } from 'node:v8'
import { Command } from 'commander'
import { jsonLog } from '../services/log.ts'
import { parseHttpUrls, settingsReader } from '../services/settings.ts'
import { readDeployment } from './deployment-source.ts'
import { askedToStop } from './stopping.ts'

const help = (example: string) =>
  `\nIt is set by the environment; docs/services.md lists every setting.\n\nExample:\n  ${example}`

// The services are imported when they run, so that other commands start quickly.
export const relayer = new Command('relayer')
  .description('Run a relayer')
  .addHelpText(
    'after',
    help('DEPLOYMENT=deployment.json FEE_RATES=gUSDC=2500 npx ghostlight relayer   # with RELAYER_PRIVATE_KEY set'),
  )
  .action(async () => {
    const stopping = askedToStop()
    // On a large machine V8 lets garbage reach several times the live index, which doubles the peak of a first sync.
    setFlagsFromString('--heap-growing-percent=25')
    const { readRelayerSettings } = await import('../services/relayer/settings.ts')
    const { openDatabase } = await import('../services/relayer/database.ts')
    const { startRelayer } = await import('../services/relayer/relayer.ts')
    const read = settingsReader(process.env)
    const deployment = await readDeployment(read.required('DEPLOYMENT', String, 'the URL or path of a deployment.json'))
    const { chainConfig } = deployment
    chainConfig.rpcUrls = read.optional('RPC_URL', parseHttpUrls) ?? chainConfig.rpcUrls
    const settings = readRelayerSettings(process.env, chainConfig.nativeCurrency.decimals)
    const { database, close } = await openDatabase(settings, jsonLog)
    try {
      const { url, stop } = await startRelayer(deployment, settings, database, jsonLog)
      jsonLog('ready', { url, address: settings.account.address })
      await stopping.then(stop)
    } finally {
      await close()
    }
  })

export const registry = new Command('registry')
  .description('Run a token registry')
  .addHelpText('after', help('RPC_URL=http://127.0.0.1:5446/rpc npx ghostlight registry   # with ADMIN_API_KEY set'))
  .action(async () => {
    const stopping = askedToStop()
    const { readRegistrySettings } = await import('../services/registry/settings.ts')
    const { startRegistry } = await import('../services/registry/registry.ts')
    const { url, stop } = await startRegistry(readRegistrySettings(process.env), jsonLog)
    jsonLog('ready', { url })
    await stopping.then(stop)
  })
