import type { ZodMiniType } from 'zod/mini'
import { joinBytes } from '../../protocol/bytes.ts'
import { GhostError, type ServiceErrorCode } from '../../protocol/error.ts'
import { sleep, throwIfCancelled } from '../core/async.ts'

export const SERVICE_STATUSES = {
  INVALID_PARAMS: 400,
  AUTH_REQUIRED: 401,
  FORBIDDEN: 403,
  NOT_FOUND: 404,
  PAYLOAD_TOO_LARGE: 413,
  RATE_LIMITED: 429,
  SERVER_ERROR: 500,
  BAD_GATEWAY: 502,
  SERVICE_UNAVAILABLE: 503,
  GATEWAY_TIMEOUT: 504,
} as const satisfies Record<ServiceErrorCode, number>

/** The messages that users see. An untrusted service must not write into the page, so its own text goes in `cause`. */
const MESSAGES: Record<ServiceErrorCode, string> = {
  INVALID_PARAMS: 'refused the request.',
  AUTH_REQUIRED: 'needs its admin key for this.',
  FORBIDDEN: 'does not accept this key.',
  NOT_FOUND: 'does not have what was asked for.',
  PAYLOAD_TOO_LARGE: 'refused the request as too large.',
  RATE_LIMITED: 'has had too many requests from here. Wait a minute, then try again.',
  SERVER_ERROR: 'failed while it handled the request.',
  BAD_GATEWAY: 'cannot reach the chain.',
  SERVICE_UNAVAILABLE: 'cannot serve requests right now.',
  GATEWAY_TIMEOUT: 'did not answer in time.',
}

export interface Service {
  /** What to call it in a message. */
  name: string
  url: string
  /** How long one request may take, in milliseconds. */
  timeout: number
}

export interface ServiceRequest extends Pick<RequestInit, 'method' | 'headers' | 'body'> {
  signal?: AbortSignal
  attempts?: number
  maxBytes?: number
  /** The longest `Retry-After` that is waited out, in seconds. */
  patience?: number
}

/** What a service said when it refused: the `cause` of the GhostError. */
export interface Refusal {
  message?: string
  details?: { field?: unknown; reason?: unknown; revertData?: unknown }
  retryAfter?: number
}

const MAX_REPLY_BYTES = 8_000_000
const RETRY_MILLISECONDS = 250

export const refusalOf = (error: unknown): Refusal => (error instanceof GhostError && (error.cause as Refusal)) || {}

function failure({ name }: Service, code: ServiceErrorCode, cause: unknown, message = MESSAGES[code]) {
  const retryable = code === 'RATE_LIMITED' || SERVICE_STATUSES[code] >= 500
  return new GhostError(code, `The ${name} ${message}`, { retryable, cause, details: { service: name } })
}

function jsonOf(bytes: Uint8Array) {
  try {
    return JSON.parse(new TextDecoder().decode(bytes))
  } catch {
    return undefined
  }
}

async function readBody(service: Service, { body }: Response, maxBytes: number) {
  const reader = body?.getReader()
  const parts: Uint8Array[] = []
  for (let size = 0, part = await reader?.read(); part && !part.done; part = await reader?.read()) {
    size += part.value.length
    if (size > maxBytes) throw failure(service, 'BAD_GATEWAY', undefined, 'sent far more than was asked for.')
    parts.push(part.value)
  }
  return joinBytes(...parts)
}

async function requestOnce(service: Service, path: string, request: ServiceRequest) {
  const { signal, method, headers, body, maxBytes = MAX_REPLY_BYTES } = request
  const ending = new AbortController()
  const end = () => ending.abort()
  const timer = setTimeout(end, service.timeout)
  signal?.addEventListener('abort', end)
  try {
    throwIfCancelled(signal)
    const response = await fetch(service.url.replace(/\/+$/, '') + path, {
      method,
      headers,
      body,
      signal: ending.signal,
      credentials: 'omit',
      referrerPolicy: 'no-referrer',
      redirect: 'error',
    })
    const bytes = await readBody(service, response, maxBytes)
    if (response.ok) return bytes
    // The code comes from the HTTP status, since a proxy in between may answer with a page of its own.
    const known = Object.entries(SERVICE_STATUSES).find(([, status]) => status === response.status)?.[0]
    const code = (known as ServiceErrorCode) ?? (response.status < 500 ? 'INVALID_PARAMS' : 'SERVER_ERROR')
    const { message, details } = jsonOf(bytes) ?? {}
    const retryAfter = Number(response.headers.get('Retry-After')) || undefined
    throw failure(service, code, { message: message && String(message), details, retryAfter } satisfies Refusal)
  } catch (error) {
    throwIfCancelled(signal)
    if (error instanceof GhostError) throw error
    throw ending.signal.aborted
      ? failure(service, 'GATEWAY_TIMEOUT', { retryAfter: Infinity } satisfies Refusal)
      : failure(service, 'SERVICE_UNAVAILABLE', error, 'does not answer.')
  } finally {
    clearTimeout(timer)
    signal?.removeEventListener('abort', end)
    end()
  }
}

/** Asks a service, and again after a failure that may pass. Every route of ours is safe to ask twice. */
export async function requestBytes(service: Service, path: string, request: ServiceRequest = {}): Promise<Uint8Array> {
  const { attempts = 3, patience = 2, signal } = request
  for (let attempt = 1; ; attempt++) {
    try {
      return await requestOnce(service, path, request)
    } catch (error) {
      const { retryAfter = 0 } = refusalOf(error)
      if (signal?.aborted || !(error as GhostError).retryable || attempt >= attempts || retryAfter > patience)
        throw error
      await sleep(Math.max(1000 * retryAfter, RETRY_MILLISECONDS * attempt), signal)
    }
  }
}

export async function requestJson<T>(
  service: Service,
  path: string,
  schema: ZodMiniType<T>,
  request?: ServiceRequest,
): Promise<T> {
  const reply = schema.safeParse(jsonOf(await requestBytes(service, path, request)))
  if (reply.success) return reply.data
  throw failure(service, 'BAD_GATEWAY', undefined, `sent an answer that is not a ${service.name}’s.`)
}

/** Bigints go as decimal strings. */
export const postJson = (value: unknown, headers?: Record<string, string>) => ({
  method: 'POST',
  headers: { 'Content-Type': 'application/json', ...headers },
  body: JSON.stringify(value, (_, item) => (typeof item === 'bigint' ? String(item) : item)),
})
