import { resolve } from 'node:path'
import { parseAddress } from '../../sdk/core/address.ts'
import { type Environment, invalid, parseHttpUrls, readHttpSettings, settingsReader } from '../settings.ts'

function parseAdminKey(text: string): string {
  if (/^[\x20-\x7e]+$/.test(text)) return text
  throw invalid('It travels in a header, so it can hold ASCII characters only.')
}

export type RegistrySettings = ReturnType<typeof readRegistrySettings>

export function readRegistrySettings(environment: Environment) {
  const read = settingsReader(environment)
  return {
    http: readHttpSettings(environment, 3009),
    rpcUrls: read.required('RPC_URL', parseHttpUrls, 'a node of the chain that the tokens are on'),
    assetGuard: read.optional('ASSET_GUARD_ADDRESS', parseAddress),
    adminKey: read.optional('ADMIN_API_KEY', parseAdminKey),
    iconsFolder: resolve(read.text('ICONS_DIR', 'icons')),
    dataFile: resolve(read.text('DATA_FILE', 'tokens.json')),
  }
}
