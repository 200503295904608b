import { BlockList, isIP, SocketAddress } from 'node:net'
import { getConnInfo } from '@hono/node-server/conninfo'
import type { MiddlewareHandler } from 'hono'
import type { HttpSettings } from '../settings.ts'
import { ServiceError } from './errors.ts'

const WINDOW_MILLISECONDS = 60_000
const MAX_CLIENTS = 200_000

/** Strips an IP address of its port, its brackets, and the prefix that IPv4 gets on an IPv6 socket. */
function bareAddress(text: string): string {
  const address = text.trim().replace(/^\[(.*)\](:\d+)?$|^([\d.]+):\d+$/, '$1$3')
  return isIP(address) === 6
    ? new SocketAddress({ address, family: 'ipv6' }).address.replace(/^::ffff:(?=.*\.)/, '')
    : address
}

/** One IPv6 customer has a whole /64. */
function networkOf(address: string): string {
  if (isIP(address) !== 6) return address
  const [head = [], tail = []] = address.split('::').map((half) => half.split(':').filter(Boolean))
  return [...head, ...Array(8 - head.length - tail.length).fill('0'), ...tail].slice(0, 4).join(':')
}

/**
 * The client that a request counts against. `X-Forwarded-For` is read from the right, and only as far as our own
 * proxies wrote it.
 */
export function clientIdentifier({ trustedProxies }: Pick<HttpSettings, 'trustedProxies'>) {
  const proxies = new BlockList()
  for (const subnet of trustedProxies) proxies.addSubnet(...subnet)
  return (peer: string, forwardedFor = ''): string => {
    const hops = forwardedFor.split(',')
    let client = bareAddress(peer)
    while (isIP(client) && proxies.check(client, isIP(client) === 6 ? 'ipv6' : 'ipv4')) {
      const next = bareAddress(hops.pop() ?? '')
      if (!isIP(next)) break
      client = next
    }
    return networkOf(client)
  }
}

/** Counts one request, and gives its number among those that all replicas got in this window, if that is known. */
export type SharedCounter = (client: string, endsAt: number) => Promise<number | undefined>

/**
 * Allows each client `limit()` requests in the minute that starts with its first. Replicas that share a counter go by
 * the clock's minutes instead, on which they agree without asking.
 */
export function rateLimit(settings: HttpSettings, limit: () => number, shared?: SharedCounter): MiddlewareHandler {
  const identify = clientIdentifier(settings)
  // Oldest first, since every window is equally long.
  const windows = new Map<string, { count: number; endsAt: number }>()

  function windowOf(client: string, now: number) {
    for (const [oldest, { endsAt }] of windows) {
      if (endsAt > now && windows.size < MAX_CLIENTS) break
      windows.delete(oldest)
    }
    const startsAt = shared ? now - (now % WINDOW_MILLISECONDS) : now
    const window = windows.get(client) ?? { count: 0, endsAt: startsAt + WINDOW_MILLISECONDS }
    windows.set(client, window)
    return window
  }

  return async (context, next) => {
    const [now, allowed] = [Date.now(), limit()]
    const client = identify(getConnInfo(context).remote.address ?? '', context.req.header('X-Forwarded-For'))
    const window = windowOf(client, now)
    let count = ++window.count
    // A client that is known to be over its limit costs no query.
    if (shared && count <= allowed) {
      count = Math.max(count, (await shared(client, window.endsAt)) ?? 0)
      window.count = Math.max(window.count, count)
    }
    context.header('X-RateLimit-Limit', String(allowed))
    context.header('X-RateLimit-Remaining', String(Math.max(0, allowed - count)))
    context.header('X-RateLimit-Reset', String(Math.ceil(window.endsAt / 1000)))
    if (count <= allowed) return next()
    const retryAfter = Math.ceil((window.endsAt - now) / 1000)
    context.header('Retry-After', String(retryAfter))
    throw new ServiceError('RATE_LIMITED', `At most ${allowed} of these requests are served a minute.`, { retryAfter })
  }
}
