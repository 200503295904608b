import { z } from '@hono/zod-openapi'
import { address, hash } from '../http/schemas.ts'

export const MAX_TOKENS = 5000
export const MAX_URL_LENGTH = 2048

const label = (most: number) => {
  const expected = `text of at most ${most} characters, on one line`
  return z
    .string(expected)
    .trim()
    .max(most, expected)
    .refine((text) => !/[\p{Cc}\p{Cs}\u202a-\u202e\u2066-\u2069\ufffd]/u.test(text), expected)
}
const ORDER = 'a whole number from -1000000 to 1000000'
const DECIMALS = 'a whole number from 0 to 255'

/** What an admin sets. */
export const editable = {
  category: label(40).nullable(),
  enabled: z.boolean('true or false'),
  sortOrder: z.int(ORDER).min(-1e6, ORDER).max(1e6, ORDER),
  underlyingChain: label(40).nullable(),
}

export const DEFAULTS = { icon: null, category: null, enabled: true, sortOrder: 0, underlyingChain: null }

/** Fields that someone added to the file by hand are kept. */
export const entrySchema = z.looseObject(
  {
    address,
    name: label(128),
    symbol: label(32),
    decimals: z.int(DECIMALS).min(0, DECIMALS).max(255, DECIMALS),
    tokenId: hash,
    icon: label(MAX_URL_LENGTH).nullable().default(DEFAULTS.icon),
    category: editable.category.default(DEFAULTS.category),
    enabled: editable.enabled.default(DEFAULTS.enabled),
    sortOrder: editable.sortOrder.default(DEFAULTS.sortOrder),
    underlyingChain: editable.underlyingChain.default(DEFAULTS.underlyingChain),
  },
  'an object',
)

export type Entry = z.output<typeof entrySchema>
