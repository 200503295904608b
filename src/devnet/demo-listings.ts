import type { Deployment } from '../sdk/config/deployment.ts'
import type { Entry } from '../services/registry/entry.ts'
import { openIcons } from '../services/registry/icons.ts'
import type { RegistrySettings } from '../services/registry/settings.ts'
import { writeTokenFile } from '../services/registry/token-file.ts'

const LOOKS: Record<string, [category: string, colour: string, drawing: string]> = {
  gLABS: ['Ecosystem', '#0b6b62', 'M13 8h6m-5 0v6l-5 9h14l-5-9V8'],
  gUSDC: ['Stablecoin', '#2864b4', 'M20 12c-1-3-8-3-8 1s8 2 8 6-7 4-8 1m4-13v18'],
  gWETH: ['Wrapped', '#5b4fb0', 'm16 6 6 10-6 10-6-10zm-6 10 6 3 6-3'],
  gVIRTUAL: ['Ecosystem', '#a8482a', 'm10 10 6 13 6-13'],
}

const iconOf = (colour: string, drawing: string) =>
  `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 32 32"><circle cx="16" cy="16" r="16" fill="${colour}"/><path d="${drawing}" fill="none" stroke="#fff" stroke-width="2" stroke-linecap="round" stroke-linejoin="round"/></svg>`

/** Writes a new registry's file, with the demo tokens in it. */
export async function listDemoTokens({ tokenConfigs }: Deployment, { dataFile, iconsFolder }: RegistrySettings) {
  const entries: Entry[] = []
  for (const { address, name, symbol, decimals, tokenIdHash } of Object.values(tokenConfigs)) {
    const [category, colour, drawing] = LOOKS[symbol] ?? []
    if (!category || !colour || !drawing) continue
    const icon = await openIcons(iconsFolder).save(Buffer.from(iconOf(colour, drawing)))
    const listing = { icon, category, enabled: true, sortOrder: 10 * (entries.length + 1), underlyingChain: null }
    entries.push({ address, name, symbol, decimals, tokenId: tokenIdHash as Entry['tokenId'], ...listing })
  }
  await writeTokenFile(dataFile, { version: 1, tokens: entries })
}
