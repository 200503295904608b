/** JSON that carries bigints, as `{ "$bigint": "1" }`. */
export const stringify = (value: unknown) =>
  JSON.stringify(value, (_, item) => (typeof item === 'bigint' ? { $bigint: String(item) } : item))

export const parse = (text: string): unknown =>
  JSON.parse(text, (_, item) => (item?.$bigint === undefined ? item : BigInt(item.$bigint)))

export const encodeJson = (value: unknown) => new TextEncoder().encode(stringify(value))

export const decodeJson = (bytes: Uint8Array) => parse(new TextDecoder().decode(bytes))
