import { getAddress, type Hex, isAddress } from 'viem'
import * as z from 'zod/mini'

export const addressSchema = z.pipe(
  z.string().check(z.refine((text) => isAddress(text, { strict: false }))),
  z.transform((text) => getAddress(text)),
)

export const hexSchema = z.custom<Hex>((value) => typeof value === 'string' && /^0x([0-9a-f]{2})+$/i.test(value))

/** A decimal or hexadecimal string. */
export const integerSchema = z.string().check(z.regex(/^(\d{1,78}|0x[0-9a-f]{1,64})$/i))

export const integerBelow = (limit: bigint) =>
  z
    .pipe(
      integerSchema,
      z.transform((text) => BigInt(text)),
    )
    .check(z.refine((value) => value < limit))

export const hashSchema = z.custom<Hex>((value) => typeof value === 'string' && /^0x[0-9a-f]{64}$/i.test(value))

export const httpUrlSchema = z.url({ protocol: /^https?$/ })

export const currencySchema = z.object({
  name: z.string(),
  symbol: z.string(),
  decimals: z.int().check(z.gte(0), z.lte(255)),
})
