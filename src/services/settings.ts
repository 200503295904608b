import { isIP } from 'node:net'
import { GhostError } from '../protocol/error.ts'
import { tidy } from '../sdk/core/text.ts'

export type Environment = Record<string, string | undefined>

export const invalid = (expected: string) => new GhostError('CONFIG_INVALID', expected)

/** Reads settings by name. An error names the setting but never quotes it, since some are secrets. */
export function settingsReader(environment: Environment) {
  function optional<T>(name: string, parse: (text: string) => T): T | undefined {
    // Values from .env files often keep their quotes and carriage returns.
    const text = tidy(environment[name] ?? '').replace(/^(["'])(.*)\1$/s, '$2')
    try {
      return text === '' ? undefined : parse(text)
    } catch (error) {
      throw invalid(`${name} is not valid. ${(error as Error).message}`)
    }
  }
  function required<T>(name: string, parse: (text: string) => T, purpose: string): T {
    const value = optional(name, parse)
    if (value === undefined) throw invalid(`Set ${name} to ${purpose}.`)
    return value
  }
  function whole(name: string, fallback: number, least = 1, most = 1e12): number {
    const parse = (text: string) => {
      if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text)
      throw invalid(`It is a whole number from ${least} to ${most}.`)
    }
    return optional(name, parse) ?? fallback
  }
  return { optional, required, whole, text: (name: string, fallback: string) => optional(name, String) ?? fallback }
}

const listOf = (text: string) => text.split(/[\s,;]+/).filter(Boolean)

export function parseHttpUrl(text: string): string {
  if (/^https?:\/\//i.test(text) && URL.canParse(text)) return text
  throw invalid('It is a URL that starts with http:// or https://.')
}

export const parseHttpUrls = (text: string) => listOf(text).map(parseHttpUrl)

function parseSubnet(text: string) {
  const [address = '', bits] = text.split('/')
  const family = isIP(address) === 6 ? 'ipv6' : 'ipv4'
  const width = family === 'ipv6' ? 128 : 32
  if (!isIP(address) || (bits !== undefined && (!/^\d+$/.test(bits) || Number(bits) > width)))
    throw invalid('It lists the addresses of your proxies, such as 127.0.0.1 or 10.0.0.0/8.')
  return [address, Number(bits ?? width), family] as const
}

export type HttpSettings = ReturnType<typeof readHttpSettings>

/** The settings that the relayer and the registry share. */
export function readHttpSettings(environment: Environment, defaultPort: number) {
  const read = settingsReader(environment)
  const parseOrigins = (text: string) =>
    text === '*' ? undefined : parseHttpUrls(text).map((url) => new URL(url).origin)
  return {
    port: read.whole('PORT', defaultPort, 0, 65535),
    host: read.text('HOST', '127.0.0.1'),
    requestsPerMinute: read.whole('RATE_LIMIT', 100),
    submissionsPerMinute: read.whole('SUBMIT_RATE_LIMIT', 10),
    trustedProxies: read.optional('TRUST_PROXY', (text) => listOf(text).map(parseSubnet)) ?? [],
    /** Undefined allows any. */
    origins: read.optional('CORS_ORIGINS', parseOrigins),
  }
}
