import { causesOf, normalizeError } from '../sdk/core/errors.ts'

/** Callers never pass a request, so no log line can hold an IP address. */
export type Log = (event: string, fields?: Record<string, unknown>) => void

export const jsonLog: Log = (event, fields) =>
  console.log(JSON.stringify({ time: new Date().toISOString(), event, ...fields }))

/** The innermost cause's first line. Outer ones quote the query or the RPC URL, which can hold a key. */
export function describeError(error: unknown): string {
  const link = causesOf(error).findLast(({ message }) => message)
  const text = String(link?.details ?? link?.message ?? '').split('\n')[0] as string
  return `${normalizeError(error).code}: ${text.replace(/\w+:\/\/\S+/g, '<url>').slice(0, 300)}`
}
