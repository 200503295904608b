import type { ZodMiniType } from 'zod/mini'
import { GhostError, type GhostErrorCode } from '../../protocol/error.ts'

export const MAX_FILE_BYTES = 1_000_000

/** Typed or pasted text without its invisible characters, full-width forms and surrounding spaces. */
export function tidy(text: string): string {
  // Not NFKC throughout, which would turn “1²” into twelve.
  const plain = text.replace(/[\uff01-\uff5e\p{Zs}]/gu, (character) => character.normalize('NFKC'))
  return plain.replace(/\p{Cf}/gu, '').trim()
}

/** A saved file's text: UTF-8 or UTF-16, with or without a byte-order mark. */
export function decodeText(bytes: Uint8Array, maxBytes = MAX_FILE_BYTES): string {
  if (bytes.length > maxBytes)
    throw new GhostError('INVALID_INPUT', `This file is larger than ${maxBytes / 1e6} MB, so it is not one of ours.`)
  const [first, second] = bytes
  // Our files start with an ASCII character, so without a mark the zero byte shows the order.
  if (first === 0xff || second === 0) return new TextDecoder('utf-16le').decode(bytes)
  if (first === 0xfe || first === 0) return new TextDecoder('utf-16be').decode(bytes)
  return new TextDecoder().decode(bytes)
}

interface JsonFormat<T> {
  /** What to call the file in a message. */
  name: string
  code: GhostErrorCode
  version: number
  schema: ZodMiniType<T>
}

/** Reads a versioned JSON file. Errors name the field but never quote the file, which may hold secrets. */
export function parseJsonFile<T>(content: Uint8Array | string, { name, code, version, schema }: JsonFormat<T>): T {
  const text = typeof content === 'string' ? content : decodeText(content)
  let json: { version?: unknown } | null
  try {
    json = JSON.parse(text.trim())
  } catch {
    throw new GhostError(code, `This ${name} is damaged or is another kind of file: it is not valid JSON.`)
  }
  if (typeof json?.version === 'number' && json.version > version) {
    throw new GhostError('UNSUPPORTED_VERSION', `This ${name} was made by a newer release. Update to open it.`)
  }
  const result = schema.safeParse(json)
  if (result.success) return result.data
  const [issue] = result.error.issues
  const field = issue?.path.join('.')
  const fault = field ? `“${field}” is missing or wrong` : 'its fields are not the expected ones'
  throw new GhostError(code, `This ${name} is not valid: ${fault}.`)
}
