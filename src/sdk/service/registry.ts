import { base64 } from '@scure/base'
import type { Address } from 'viem'
import * as z from 'zod/mini'
import { GhostError } from '../../protocol/error.ts'
import type { Deployment } from '../config/deployment.ts'
import { addressSchema } from '../core/schemas.ts'
import { tidy } from '../core/text.ts'
import { postJson, refusalOf, requestBytes, requestJson, type Service } from './request.ts'

export const MAX_ICON_BYTES = 1024 * 1024
export const ICON_TYPES = {
  png: 'image/png',
  jpg: 'image/jpeg',
  gif: 'image/gif',
  webp: 'image/webp',
  svg: 'image/svg+xml',
}
/** An icon that the registry itself holds. Any other is a URL, which we never fetch. */
export const ICON_PATH = /^\/icons\/([0-9a-f]{32}\.(png|jpg|gif|webp|svg))$/

const MAX_LIST_BYTES = 20_000_000

/** Names and decimals are left out: those come from the chain, whatever a registry says. */
const listingSchema = z.object({
  address: addressSchema,
  icon: z.nullable(z.string()),
  category: z.nullable(z.string().check(z.maxLength(40))),
  enabled: z.boolean(),
  sortOrder: z.number(),
  underlyingChain: z.nullable(z.string().check(z.maxLength(40))),
})

export type Listing = z.infer<typeof listingSchema>

/** An admin chose this registry, and needs its own words to put a mistake right. */
function quoteRefusal(error: GhostError): never {
  const { message, details } = refusalOf(error)
  throw details && message
    ? new GhostError(error.code, `The registry says: ${message.slice(0, 300)}`, { retryable: error.retryable })
    : error
}

export type Registry = NonNullable<ReturnType<typeof openRegistry>>

/** The deployment's token registry, if it has one. */
export function openRegistry({ relayerConfig }: Pick<Deployment, 'relayerConfig'>) {
  if (!relayerConfig?.registryUrl) return undefined
  const service: Service = { name: 'token registry', url: relayerConfig.registryUrl, timeout: relayerConfig.timeout }

  return {
    async list(signal?: AbortSignal): Promise<Listing[]> {
      const schema = z.object({ tokens: z.array(listingSchema) })
      return (await requestJson(service, '/tokens', schema, { signal, maxBytes: MAX_LIST_BYTES })).tokens
    },

    /** The icon as a data URL, or undefined unless the registry itself holds it. */
    async icon(path: string): Promise<string | undefined> {
      const extension = ICON_PATH.exec(path)?.[2] as keyof typeof ICON_TYPES | undefined
      const bytes = extension && (await requestBytes(service, path, { maxBytes: MAX_ICON_BYTES, attempts: 1 }))
      return bytes && `data:${ICON_TYPES[extension]};base64,${base64.encode(bytes)}`
    },

    /** Adds or changes an entry. `icon` may be an image's bytes. */
    async save(
      adminKey: string,
      { icon, ...changes }: Partial<Omit<Listing, 'icon'>> & { address: Address; icon?: Listing['icon'] | Uint8Array },
    ) {
      const key = tidy(adminKey)
      if (!/^[\x20-\x7e]+$/.test(key))
        throw new GhostError('AUTH_REQUIRED', 'Enter the admin key. It holds ASCII characters only.')
      if (icon instanceof Uint8Array && icon.length > MAX_ICON_BYTES)
        throw new GhostError('PAYLOAD_TOO_LARGE', 'An icon can be at most 1 MB.')
      const body = { ...changes, icon: icon instanceof Uint8Array ? base64.encode(icon) : icon }
      return requestJson(service, '/tokens', listingSchema, postJson(body, { Authorization: `Bearer ${key}` })).catch(
        quoteRefusal,
      )
    },
  }
}
