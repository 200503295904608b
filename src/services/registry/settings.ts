import { resolve } from 'node:path'
import { parseAddress } from '../../sdk/core/address.ts'
import { type Environment, invalid, parseHttpUrls, readHttpSettings, settingsReader } from '../settings.ts'

function parseAdminKey(text: string): string {
  if (/^[\x20-\x7e]+$/.test(text)) return text
  throw invalid('It travels in a header, so it can hold ASCII characters only.')
}

function parseListName(text: string): string {
  if (/^[\w ]{1,30}$/.test(text)) return text
  throw invalid('The token-list schema allows up to 30 ASCII letters, digits, underscores and spaces.')
}

function parsePublicUrl(text: string): string {
  const [url, another] = parseHttpUrls(text).map((one) => new URL(one))
  if (url && !another && url.href === url.origin + url.pathname) return url.href.replace(/\/+$/, '')
  throw invalid('It is one URL, without a password, a query or a fragment.')
}

export type RegistrySettings = ReturnType<typeof readRegistrySettings>

export function readRegistrySettings(environment: Environment) {
  const read = settingsReader(environment)
  const dataFile = resolve(read.text('DATA_FILE', 'tokens.json'))
  return {
    http: readHttpSettings(environment, 3009),
    rpcUrls: read.required('RPC_URL', parseHttpUrls, 'a node of the chain that the tokens are on'),
    assetGuard: read.optional('ASSET_GUARD_ADDRESS', parseAddress),
    adminKey: read.optional('ADMIN_API_KEY', parseAdminKey),
    iconsFolder: resolve(read.text('ICONS_DIR', 'icons')),
    dataFile,
    listFile: `${dataFile.replace(/\.json$/i, '')}.published.json`,
    listName: read.optional('TOKEN_LIST_NAME', parseListName) ?? 'Ghostlight',
    publicUrl: read.optional('PUBLIC_URL', parsePublicUrl),
  }
}
