// An RPC URL often holds an API key, and libraries quote the URL all over their errors, which people log and share.
import { GhostError } from '../../protocol/error.ts'

const URLS = /\b(?:https?|wss?):\/\/[^\s"<>]+/gi
/** In a browser, each frame of a stack trace is a script's URL, a line and a column. */
const STACK_FRAME = /\.\w+(\?\S*)?:\d+:\d+\)?$/
/** Shorter parts of a URL, such as `v3` or `rpc`, are ordinary words. */
const SHORTEST_KEY = 8
const MAX_DEPTH = 32

const isPlain = (value: object) => [Object.prototype, null].includes(Object.getPrototypeOf(value))

/** Also true for an error of another realm, such as a wallet's frame. */
const isError = (value: object): value is Error =>
  value instanceof Error || Object.prototype.toString.call(value) === '[object Error]'

/** An error's name, code, message and stack may be inherited getters, which would not work on a copy. */
function fieldsOf(value: object): [string, unknown][] {
  const inherited = isError(value) ? ['name', 'code', 'message', 'stack'].filter((key) => key in value) : []
  const keys = new Set([...inherited, ...Object.getOwnPropertyNames(value)])
  return [...keys].map((key) => [key, Reflect.get(value, key)])
}

function decoded(text: string) {
  try {
    return decodeURIComponent(text)
  } catch {
    return text
  }
}

/** The parts of a URL that could be a key. A server may repeat one without the rest, as in "invalid key abc123". */
function keysIn(url: string): string[] {
  if (!URL.canParse(url)) return []
  const { username, password, pathname, search } = new URL(url)
  const query = search.split(/[?&]/).map((pair) => pair.slice(pair.indexOf('=') + 1))
  return [username, password, ...pathname.split('/'), ...query]
    .flatMap((part) => [part, decoded(part)])
    .filter((part) => part.length >= SHORTEST_KEY)
}

/** The `url` fields of an error and its causes. */
function requestedUrls(error: unknown, depth = 0): string[] {
  if (typeof error !== 'object' || error === null || depth > MAX_DEPTH) return []
  const { url, cause } = error as { url?: unknown; cause?: unknown }
  return [...(url ? [String(url)] : []), ...requestedUrls(cause, depth + 1)]
}

/**
 * Returns a deep copy of a thrown value that holds no URL, and no part of a requested URL that could be a key. Errors
 * keep their class and their data. Other objects with a class, such as requests and sockets, are left out.
 * @param url The URL that was requested, where the caller knows it.
 */
export function withoutUrls(thrown: unknown, url?: string): unknown {
  const keys = [...(url ? [url] : []), ...requestedUrls(thrown)].flatMap(keysIn).sort((a, b) => b.length - a.length)
  const copies = new Map<object, object>()

  function redact(text: string, isStack: boolean) {
    const rest = text.replace(URLS, (found) => (isStack && STACK_FRAME.test(found) ? found : '<url>'))
    return keys.reduce((result, key) => result.replaceAll(key, '<key>'), rest)
  }

  function emptyLike(value: object): object | undefined {
    if (Array.isArray(value)) return []
    if (!isError(value)) return isPlain(value) ? {} : undefined
    return value instanceof DOMException
      ? new Error()
      : Object.setPrototypeOf(new Error(), Object.getPrototypeOf(value))
  }

  function copy(value: unknown, field: string, depth: number): unknown {
    if (typeof value === 'string') return field === 'url' ? '<url>' : redact(value, field === 'stack')
    if (typeof value === 'function' || depth > MAX_DEPTH) return undefined
    if (typeof value !== 'object' || value === null || value instanceof GhostError) return value
    if (value instanceof Headers) return new Headers([...value].filter(([name]) => name === 'retry-after'))
    if (copies.has(value)) return copies.get(value)
    // Wallets also throw instances of their own classes that are not errors.
    const result = emptyLike(value) ?? ('message' in value ? {} : undefined)
    if (!result) return undefined
    copies.set(value, result)
    for (const [key, inner] of fieldsOf(value))
      Object.defineProperty(result, key, {
        value: copy(inner, key, depth + 1),
        enumerable: Object.prototype.propertyIsEnumerable.call(value, key),
        writable: true,
        configurable: !Array.isArray(value) || key !== 'length',
      })
    return result
  }

  return copy(thrown, '', 0)
}
