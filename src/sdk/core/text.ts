import type { ZodMiniType } from 'zod/mini'
import { GhostError, type GhostErrorCode } from '../../protocol/error.ts'

export const MAX_FILE_BYTES = 1_000_000

/** `subject` starts the sentence, as in “This file”. */
export const tooLarge = (subject: string, maxBytes: number, code: GhostErrorCode = 'INVALID_INPUT') =>
  new GhostError(code, `${subject} is larger than ${maxBytes / 1e6} MB, which is the limit for its kind.`)

/** Typed or pasted text without its invisible characters, full-width forms and surrounding spaces. */
export function tidy(text: string): string {
  // Not NFKC throughout, which would turn “1²” into twelve.
  const plain = text.replace(/[\uff01-\uff5e\p{Zs}]/gu, (character) => character.normalize('NFKC'))
  return plain.replace(/\p{Cf}/gu, '').trim()
}

/** A saved file's text: UTF-8 or UTF-16, with or without a byte-order mark. */
export function decodeText(bytes: Uint8Array, maxBytes = MAX_FILE_BYTES): string {
  if (bytes.length > maxBytes) throw tooLarge('This file', maxBytes)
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

/** The longest name of a ticket or a pass. */
export const MAX_TITLE_LENGTH = 64

/** A name that goes on chain, on one line and without hidden characters. */
export function parseName(input: string, what: string, maxLength: number): string {
  const invalid = (message: string) => new GhostError('INVALID_INPUT', message)
  const text = input
    .normalize('NFC')
    .replace(/\p{Cf}/gu, '')
    .replace(/\s+/g, ' ')
    .trim()
  if (text === '') throw invalid(`Enter a ${what}.`)
  if (/\p{C}/u.test(text)) throw invalid(`The ${what} holds a character that cannot be shown.`)
  if ([...text].length > maxLength) throw invalid(`The ${what} can have at most ${maxLength} characters.`)
  return text
}

/** Truncates untrusted text, and removes the characters that could hide or reorder the text around it. */
export const displayable = (text: string, length: number) =>
  [...text.slice(0, 256).replace(/[\p{C}\p{Zl}\p{Zp}\ufffd]/gu, '')].slice(0, length).join('')

/** The items of a pasted list, whatever separates, quotes or numbers them. */
export const listItems = (input: string) =>
  tidy(input)
    .replace(/^\s*(\d+[.)]|[-*•])\s+/gm, '')
    .split(/[\s,;"'[\]]+/)
    .filter(Boolean)

/** Parses each item of a list, and names the first bad one by its position. */
export function parseList<T>(input: string, parse: (item: string) => T): T[] {
  const items = listItems(input)
  return items.map((item, at) => {
    try {
      return parse(item)
    } catch (error) {
      if (!(error instanceof GhostError) || items.length === 1) throw error
      throw new GhostError(error.code, `Number ${at + 1} in the list: ${error.message}`)
    }
  })
}
