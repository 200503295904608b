// The registry's entries in the Uniswap token-list schema. A wallet refuses the whole list for one field out of line.
import { isDeepStrictEqual } from 'node:util'
import { z } from '@hono/zod-openapi'
import { zeroAddress } from 'viem'
import { ICON_PATH } from '../../sdk/service/registry.ts'
import type { Entry } from './entry.ts'

const MAX_NAME_LENGTH = 60
const MAX_SYMBOL_LENGTH = 20

const versionPart = z.int().min(0)

export const tokenListSchema = z.object({
  name: z.string(),
  timestamp: z.iso.datetime(),
  version: z.object({ major: versionPart, minor: versionPart, patch: versionPart }),
  tokens: z
    .array(
      z.object({
        chainId: z.int().min(1),
        address: z.string(),
        name: z.string(),
        symbol: z.string(),
        decimals: z.int(),
        logoURI: z.string().optional(),
      }),
    )
    .min(1),
})

export type TokenList = z.infer<typeof tokenListSchema>
type Content = Pick<TokenList, 'name' | 'tokens'>

/** The schema counts code points. The ellipsis keeps a cut text from passing for another token's. */
function shortened(text: string, most: number) {
  const points = [...text]
  return points.length > most ? `${points.slice(0, most - 1).join('')}…` : text
}

/** An absolute URI by RFC 3986, which is stricter than a browser's URL. */
function logoOf(icon: string | null, publicUrl: string | undefined): string | undefined {
  const text = icon && ICON_PATH.test(icon) ? publicUrl && publicUrl + icon : icon
  if (!text || !URL.canParse(text)) return undefined
  const { origin, username, password, pathname, search } = new URL(text)
  if (username || password || !/^https?:\/\/([\w.-]+|\[[\da-f:]+\])(:\d+)?$/.test(origin)) return undefined
  return origin + (pathname + search).replace(/%(?![\da-f]{2})|[^\w.~!$&'()*+,;=:@/?%-]/gi, encodeURIComponent)
}

export const isListed = ({ enabled, address }: Entry) => enabled && address !== zeroAddress

export function listedToken(entry: Entry, chainId: number, publicUrl: string | undefined): Content['tokens'][number] {
  const logoURI = logoOf(entry.icon, publicUrl)
  return {
    chainId,
    address: entry.address,
    name: shortened(entry.name.replace(/\s/g, ' '), MAX_NAME_LENGTH),
    // Dropping the space would turn “US DC” into another token's symbol.
    symbol: shortened(entry.symbol.replace(/\s/g, '_'), MAX_SYMBOL_LENGTH),
    decimals: entry.decimals,
    ...(logoURI && { logoURI }),
  }
}

/** The standard's rule: a removal raises the major version, an addition the minor, and any other change the patch. */
function versionAfter({ version: { major, minor, patch }, tokens: before }: TokenList, { tokens }: Content) {
  const idOf = ({ chainId, address }: Content['tokens'][number]) => `${chainId} ${address}`
  const ids = new Set(tokens.map(idOf))
  if (before.some((token) => !ids.has(idOf(token)))) return { major: major + 1, minor: 0, patch: 0 }
  return tokens.length > before.length ? { major, minor: minor + 1, patch: 0 } : { major, minor, patch: patch + 1 }
}

/** `last` itself if nothing has changed. */
export function nextList(last: TokenList | undefined, content: Content): TokenList {
  if (last && isDeepStrictEqual({ name: last.name, tokens: last.tokens }, content)) return last
  const version = last ? versionAfter(last, content) : { major: 1, minor: 0, patch: 0 }
  return { name: content.name, timestamp: new Date().toISOString(), version, tokens: content.tokens }
}
