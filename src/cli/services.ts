import { setFlagsFromString } from 'node:v8'
import { nodePlatform } from '../node/platform.ts'
import { findDeployment } from '../sdk/client/internal/cli.ts'
import { jsonLog } from '../services/log.ts'
import { parseHttpUrls, settingsReader } from '../services/settings.ts'
import { command } from './command.ts'
import { askedToStop } from './stopping.ts'

const service = (name: string, description: string, settings: string) =>
  command(name, description, `${name}   # with ${settings} set`).addHelpText(
    'after',
    '\nIt is set by the environment, and always logs JSON. docs/services.md lists every setting.',
  )

// The services are imported when they run, so that other commands start quickly.
export const relayer = service('relayer', 'Run a relayer', 'DEPLOYMENT, RELAYER_PRIVATE_KEY and FEE_RATES').action(
  async () => {
    const stopping = askedToStop()
    // On a large machine V8 lets garbage reach several times the live index, which doubles the peak of a first sync.
    setFlagsFromString('--heap-growing-percent=25')
    const { readRelayerSettings } = await import('../services/relayer/settings.ts')
    const { openDatabase } = await import('../services/relayer/database.ts')
    const { startRelayer } = await import('../services/relayer/relayer.ts')
    const read = settingsReader(process.env)
    const { deployment } = await findDeployment(
      nodePlatform,
      read.required('DEPLOYMENT', String, 'the URL or path of a deployment.json'),
    )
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
  },
)

export const registry = service('registry', 'Run a token registry', 'RPC_URL and ADMIN_API_KEY').action(async () => {
  const stopping = askedToStop()
  const { readRegistrySettings } = await import('../services/registry/settings.ts')
  const { startRegistry } = await import('../services/registry/registry.ts')
  const { url, stop } = await startRegistry(readRegistrySettings(process.env), jsonLog)
  jsonLog('ready', { url })
  await stopping.then(stop)
})
