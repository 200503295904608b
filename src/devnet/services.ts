import { randomBytes } from 'node:crypto'
import { existsSync } from 'node:fs'
import { rm } from 'node:fs/promises'
import { join } from 'node:path'
import { keccak256, parseEther, stringToHex } from 'viem'
import { GhostError } from '../protocol/error.ts'
import { type Deployment, RELAYER_ENDPOINTS, SERVICE_TIMEOUT } from '../sdk/config/deployment.ts'
import { readIfPresent, writeAtomically } from '../sdk/storage/files.ts'
import { createCleanUp } from '../services/clean-up.ts'
import { jsonLog, type Log } from '../services/log.ts'
import { startRegistry } from '../services/registry/registry.ts'
import { readRegistrySettings } from '../services/registry/settings.ts'
import { openDatabase } from '../services/relayer/database.ts'
import { startRelayer } from '../services/relayer/relayer.ts'
import { readRelayerSettings } from '../services/relayer/settings.ts'
import type { Environment } from '../services/settings.ts'
import type { Anvil } from './anvil.ts'
import { listDemoTokens } from './demo-listings.ts'
import { COIN } from './genesis.ts'

/** This key is public on purpose, and is not one of Anvil's ten default accounts. */
const RELAYER_KEY = keccak256(stringToHex('ghostlight devnet relayer'))

const DEFAULTS = { RATE_LIMIT: '100000', SUBMIT_RATE_LIMIT: '10000', FEE_RATES: '*=1', MAX_GAS_DROP: '1' }

/** The devnet logs only errors. */
export const log: Log = (event, fields) => fields?.error && jsonLog(event, fields)

export const adminKeyPath = (data: string) => join(data, 'registry', 'admin-key')

async function adminKeyIn(data: string): Promise<string> {
  const saved = String((await readIfPresent(adminKeyPath(data))) ?? '').trim()
  const key = saved || randomBytes(24).toString('base64url')
  if (!saved) await writeAtomically(adminKeyPath(data), `${key}\n`)
  return key
}

/** Starts a service on its previous port if that is free, so that an open page finds it again after a restart. */
function onSamePort<T>(before: string | undefined, start: (port: number) => Promise<T>): Promise<T> {
  const port = before ? Number(new URL(before).port) : 0
  return start(port).catch((error) =>
    error instanceof GhostError && error.code === 'BUSY' ? start(0) : Promise.reject(error),
  )
}

/**
 * The devnet's relayer and registry. The database opens at once, since a new one takes as long as deploying the
 * contracts; `start` does the rest. `environment` can change any setting but where they listen and keep their data.
 */
export function prepareServices(data: string, environment: Environment) {
  const cleanUp = createCleanUp()
  const fixed = { ...DEFAULTS, ...environment, PORT: '0', HOST: '127.0.0.1' }
  const relayerSettings = readRelayerSettings(
    { ...fixed, RELAYER_PRIVATE_KEY: RELAYER_KEY, DATA_DIR: join(data, 'relayer'), DATABASE_URL: '' },
    COIN.decimals,
  )
  const opening = openDatabase(relayerSettings, log)
  const opened = opening.catch(() => undefined)
  cleanUp.add(async () => (await opened)?.close())

  async function start(anvil: Anvil, deployment: Deployment, isNewChain: boolean) {
    const { relayerConfig: before, chainConfig, contractAddresses } = deployment
    const registrySettings = readRegistrySettings({
      ...fixed,
      RPC_URL: anvil.url,
      ASSET_GUARD_ADDRESS: contractAddresses.ASSET_GUARD_ADDRESS,
      ADMIN_API_KEY: environment.ADMIN_API_KEY || (await adminKeyIn(data)),
      DATA_FILE: join(data, 'registry', 'tokens.json'),
      ICONS_DIR: join(data, 'registry', 'icons'),
    })
    if (isNewChain) await rm(relayerSettings.cacheFolder, { recursive: true, force: true })
    if (isNewChain || !existsSync(registrySettings.dataFile)) await listDemoTokens(deployment, registrySettings)
    const registry = await onSamePort(before?.registryUrl, (port) =>
      startRegistry({ ...registrySettings, http: { ...registrySettings.http, port } }, log),
    )
    cleanUp.add(registry.stop)

    await anvil.client.setBalance({ address: relayerSettings.account.address, value: parseEther('1000000') })
    const { database } = await opening
    const direct = { ...deployment, chainConfig: { ...chainConfig, rpcUrls: [anvil.url] } }
    const relayer = await onSamePort(before?.baseUrl, (port) =>
      startRelayer(direct, { ...relayerSettings, http: { ...relayerSettings.http, port } }, database, log),
    )
    cleanUp.add(relayer.stop)
    return { baseUrl: relayer.url, registryUrl: registry.url, endpoints: RELAYER_ENDPOINTS, timeout: SERVICE_TIMEOUT }
  }

  return { start, stop: cleanUp.run }
}
