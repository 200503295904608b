import { createHash } from 'node:crypto'
import { join } from 'node:path'
import { decodeText } from '../../sdk/core/text.ts'
import { ICON_PATH, ICON_TYPES, MAX_ICON_BYTES } from '../../sdk/service/registry.ts'
import { readIfPresent, writeAtomically } from '../../sdk/storage/files.ts'
import { invalidParam, tooLarge } from '../http/errors.ts'
import { MAX_URL_LENGTH } from './entry.ts'

type Extension = keyof typeof ICON_TYPES

const SIGNATURES: [Extension, RegExp][] = [
  ['png', /^89504e470d0a1a0a.{8}49484452/],
  ['jpg', /^ffd8ff/],
  ['gif', /^474946383[79]61/],
  ['webp', /^52494646.{8}57454250/],
]
/** The first element, after any declaration, comments and document type, is `svg`. */
const SVG_PROLOGUE = /<\?[^>]*>|<!--.*?-->|<!DOCTYPE[^>[]*>/gis
const FORMATS = 'a PNG, JPEG, GIF, WebP or SVG image'

function extensionOf(bytes: Uint8Array): Extension | undefined {
  const start = Buffer.from(bytes.subarray(0, 16)).toString('hex')
  const isSvg = () => /^\s*<svg[\s>/]/.test(decodeText(bytes.subarray(0, 4096)).replace(SVG_PROLOGUE, ''))
  return SIGNATURES.find(([, signature]) => signature.test(start))?.[0] ?? (isSvg() ? 'svg' : undefined)
}

export type Icons = ReturnType<typeof openIcons>

/** Icons are named by their content, so no name comes from a request and none ever changes. */
export function openIcons(folder: string) {
  /** Returns the path at which it is served. */
  async function save(bytes: Uint8Array): Promise<string> {
    if (bytes.length > MAX_ICON_BYTES) throw tooLarge('An icon', MAX_ICON_BYTES)
    const extension = extensionOf(bytes)
    if (!extension) throw invalidParam('icon', FORMATS)
    const name = `${createHash('sha256').update(bytes).digest('hex').slice(0, 32)}.${extension}`
    await writeAtomically(join(folder, name), bytes)
    return `/icons/${name}`
  }

  async function load(path: string) {
    const [, name, extension] = ICON_PATH.exec(path) ?? []
    const bytes = name && (await readIfPresent(join(folder, name)))
    return bytes ? { bytes, type: ICON_TYPES[extension as Extension] } : undefined
  }

  /** An entry's `icon` from what an admin sent: base64, which is saved, or a URL, which is never fetched. */
  async function take(given: string | null): Promise<string | null> {
    const text = given?.trim()
    if (!text) return null
    if (await load(text)) return text
    if (/^https?:\/\//i.test(text)) {
      const url = URL.canParse(text) ? new URL(text).href : undefined
      if (url && url.length <= MAX_URL_LENGTH) return url
      throw invalidParam('icon', `a valid URL of at most ${MAX_URL_LENGTH} characters`)
    }
    const base64 = text.replace(/^data:[^,]{0,100};base64,/i, '').replace(/\s/g, '')
    if (/[^\w+/=-]/.test(base64)) throw invalidParam('icon', `an http(s) URL, or ${FORMATS} in base64`)
    return save(Buffer.from(base64, 'base64'))
  }

  return { save, load, take }
}
