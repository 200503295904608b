import { type Bytes, joinBytes } from '../../protocol/bytes.ts'
import { GhostError } from '../../protocol/error.ts'
import { MAX_FILE_BYTES, tooLarge } from './text.ts'

const STALL_MILLISECONDS = 30_000

/** Whether a request to this URL is safe from eavesdropping: HTTPS, or HTTP to this machine. */
export const isSecureUrl = ({ protocol, hostname }: URL) =>
  protocol === 'https:' || (protocol === 'http:' && ['127.0.0.1', 'localhost'].includes(hostname))

export interface LoadOptions {
  /** A larger file is refused. The default suits a JSON file. */
  maxBytes?: number
  onProgress?(fraction: number): void
}

/** Downloads a file. Static hosts answer for a missing one with the app's page, which must not pass for it. */
export async function download(
  url: URL | string,
  name: string,
  { maxBytes = MAX_FILE_BYTES, onProgress }: LoadOptions = {},
): Promise<Bytes> {
  const failed = (reason: string, cause?: unknown) =>
    new GhostError('LOAD_FAILED', `The ${name} could not be loaded: ${reason}.`, { retryable: true, cause })
  const controller = new AbortController()
  let timer: ReturnType<typeof setTimeout> | undefined
  const watch = () => {
    clearTimeout(timer)
    timer = setTimeout(() => controller.abort(), STALL_MILLISECONDS)
  }
  try {
    watch()
    // Bypass the HTTP cache. The caller caches the bytes once it has verified them.
    const response = await fetch(url, { cache: 'no-store', signal: controller.signal })
    if (!response.ok || !response.body) throw failed(`the server answered ${response.status}`)
    const total = Number(response.headers.get('content-length'))
    if (total > maxBytes) throw tooLarge(`The ${name}`, maxBytes)
    const reader = response.body.getReader()
    const chunks: Uint8Array[] = []
    let received = 0
    for (let part = await reader.read(); !part.done; part = await reader.read()) {
      watch()
      chunks.push(part.value)
      received += part.value.length
      // The declared length may be missing, or be that of compressed bytes.
      if (received > maxBytes) throw tooLarge(`The ${name}`, maxBytes)
      if (total) onProgress?.(Math.min(1, received / total))
    }
    const bytes = joinBytes(...chunks)
    if (/^\s*</.test(new TextDecoder().decode(bytes.subarray(0, 64))))
      throw failed('the server sent a web page instead')
    return bytes
  } catch (error) {
    controller.abort()
    throw error instanceof GhostError ? error : failed('the connection failed', error)
  } finally {
    clearTimeout(timer)
  }
}
