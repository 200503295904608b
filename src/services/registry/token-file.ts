import { stat } from 'node:fs/promises'
import { findNodeAtLocation, type Node, type ParseError, parseTree } from 'jsonc-parser'
import { z } from 'zod'
import { GhostError } from '../../protocol/error.ts'
import { createQueue } from '../../sdk/core/async.ts'
import { readFileUpTo } from '../../sdk/core/local-file.ts'
import { decodeText, tooLarge } from '../../sdk/core/text.ts'
import { writeAtomically } from '../../sdk/storage/files.ts'
import { ServiceError } from '../http/errors.ts'
import { type Entry, entrySchema, MAX_TOKENS } from './entry.ts'

const VERSION = 1
const MAX_FILE_BYTES = 50_000_000

const fileSchema = z.looseObject(
  { version: z.literal(VERSION, String(VERSION)).default(VERSION), tokens: z.array(entrySchema, 'a list') },
  'an object with a list named tokens',
)
type TokenFile = z.output<typeof fileSchema>

/** Finds duplicate JSON keys, which would lose one of their values at the next write. */
function repeatedKey(node: Node): Node | undefined {
  const children = node.children ?? []
  const keys = node.type === 'object' ? children.map((property) => property.children?.[0]?.value) : []
  return (
    children.find((_, at) => at < keys.length && keys.indexOf(keys[at]) < at) ?? children.map(repeatedKey).find(Boolean)
  )
}

export function parseTokenFile(bytes: Uint8Array, path: string): TokenFile {
  const text = decodeText(bytes, MAX_FILE_BYTES)
  function damaged(offset: number, fault: string) {
    const line = text.slice(0, offset).split(/\r\n|\r|\n/).length
    return new GhostError('CONFIG_INVALID', `${path} is damaged at line ${line}: ${fault}. It was left as it is.`)
  }
  if (text.includes('\ufffd')) throw damaged(text.indexOf('\ufffd'), 'it is not UTF-8 or UTF-16 text')
  const errors: ParseError[] = []
  const tree = parseTree(text, errors, { disallowComments: true })
  if (!tree || errors[0]) throw damaged(errors[0]?.offset ?? 0, 'it is not valid JSON')
  const repeated = repeatedKey(tree)
  if (repeated) throw damaged(repeated.offset, 'this field is given twice')

  const json = JSON.parse(text)
  if (json?.version > VERSION)
    throw new GhostError('UNSUPPORTED_VERSION', `${path} was written by a newer release. Update to open it.`)
  const isBareList = Array.isArray(json)
  function offsetOf(location: (string | number)[]): number {
    const node = findNodeAtLocation(tree as Node, isBareList ? location.slice(1) : location)
    return node?.offset ?? offsetOf(location.slice(0, -1))
  }
  const result = fileSchema.safeParse(isBareList ? { tokens: json } : json)
  if (!result.success) {
    const { path: location, message } = result.error.issues[0] as z.core.$ZodIssue
    const name = location.findLast((part) => typeof part === 'string') ?? 'it'
    const what = typeof location.at(-1) === 'number' ? 'an entry' : String(name)
    throw damaged(offsetOf(location as (string | number)[]), `${what} must be ${message}`)
  }
  const seen = new Set<string>()
  const twice = result.data.tokens.findIndex(({ address }) => seen.has(address) || !seen.add(address))
  if (twice >= 0) throw damaged(offsetOf(['tokens', twice, 'address']), 'this token is listed twice')
  return result.data
}

export const writeTokenFile = (path: string, file: TokenFile) =>
  writeAtomically(path, `${JSON.stringify(file, null, 2)}\n`)

export type Tokens = Awaited<ReturnType<typeof openTokenFile>>

/**
 * The registry's entries. The file is the source of truth, so an edit by hand shows at once and is never overwritten.
 */
export async function openTokenFile(path: string) {
  const queue = createQueue()
  let known: { stamp: string; file: TokenFile } | undefined

  async function read(): Promise<TokenFile> {
    const stamp = await stat(path).then(
      ({ ino, mtimeMs, size }) => `${ino} ${mtimeMs} ${size}`,
      () => '',
    )
    if (known?.stamp === stamp) return known.file
    const bytes = await readFileUpTo(path, MAX_FILE_BYTES).catch((cause) => {
      if (cause.code === 'ENOENT') return 'missing' as const
      throw new GhostError('STORAGE_FAILED', `${path} cannot be read (${cause.code}).`, { cause })
    })
    if (!bytes) throw tooLarge(path, MAX_FILE_BYTES)
    known = { stamp, file: bytes === 'missing' ? { version: VERSION, tokens: [] } : parseTokenFile(bytes, path) }
    return known.file
  }
  const first = await read()

  return {
    /** In display order. While the file is damaged, the last good entries. */
    async list(): Promise<Entry[]> {
      const { tokens } = await read().catch(() => known?.file ?? first)
      return tokens.toSorted((a, b) => a.sortOrder - b.sortOrder)
    },
    isDamaged: () =>
      read().then(
        () => false,
        () => true,
      ),

    /** Adds or replaces the entry that `change` makes from the present one. */
    put: (address: Entry['address'], change: (entry: Entry | undefined) => Promise<Entry>) =>
      queue(async () => {
        const file = await read().catch((error) => {
          throw new ServiceError('SERVICE_UNAVAILABLE', error.message.replace(path, 'The data file'))
        })
        const at = file.tokens.findIndex((entry) => entry.address === address)
        if (at < 0 && file.tokens.length >= MAX_TOKENS)
          throw new ServiceError('PAYLOAD_TOO_LARGE', `The registry holds at most ${MAX_TOKENS} tokens.`)
        const entry = entrySchema.parse(await change(file.tokens[at]))
        const tokens = at < 0 ? [...file.tokens, entry] : file.tokens.with(at, entry)
        await writeTokenFile(path, { ...file, tokens })
        known = { stamp: 'written', file: { ...file, tokens } }
        return entry
      }),
  }
}
