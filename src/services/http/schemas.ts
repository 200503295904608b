// Each schema's error text describes the value that it expects, and becomes `details.expected`.
import { z } from '@hono/zod-openapi'
import { getAddress, type Hex } from 'viem'

const matching = (pattern: RegExp, expected: string) => z.string(expected).trim().regex(pattern, expected)

export const address = matching(/^0[xX][0-9a-fA-F]{40}$/, 'an address: 0x and 40 hexadecimal digits').transform(
  (text) => getAddress(text.toLowerCase()),
)

export const hash = matching(/^0[xX][0-9a-fA-F]{64}$/, 'a hash: 0x and 64 hexadecimal digits').transform(
  (text) => text.toLowerCase() as Hex,
)

export const bytes = (most: number) =>
  matching(new RegExp(`^0x([0-9a-fA-F]{2}){0,${most}}$`), `0x and at most ${most} bytes in hexadecimal`).transform(
    (text) => text.toLowerCase() as Hex,
  )

/** A decimal or hexadecimal string, or a JSON number small enough to be exact. */
export function integer(limit: bigint, limitName = String(limit)) {
  const expected = `a whole number below ${limitName}, as a decimal or 0x-prefixed string`
  return z
    .union([matching(/^(\d{1,78}|0[xX][0-9a-fA-F]{1,64})$/, expected), z.int(expected).min(0, expected)], expected)
    .transform((value) => BigInt(value))
    .refine((value) => value < limit, expected)
}

export const uint256 = integer(2n ** 256n, '2^256')

export const count = integer(2n ** 53n, '2^53').transform(Number)

export const object = <Shape extends z.ZodRawShape>(shape: Shape) => z.object(shape, 'an object')

/** Schemas for responses. */
export const text = {
  address: z.string().openapi({ pattern: '^0x[0-9a-fA-F]{40}$' }),
  hash: z.string().openapi({ pattern: '^0x[0-9a-f]{64}$' }),
  amount: z.string().openapi({ pattern: '^\\d+$', description: 'Base units' }),
}
