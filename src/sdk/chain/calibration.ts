// What all measurements of a chain's costs share. None is taken before it is needed, and none depends on the user.
import type { PublicClient } from 'viem'
import { causesOf, normalizeError } from '../core/errors.ts'
import { isRateLimit } from './rpc.ts'

export const clamp = (value: bigint, least: bigint, most: bigint) =>
  value < least ? least : value > most ? most : value

export const median = (values: bigint[]): bigint | undefined =>
  values.toSorted((a, b) => Number(a - b))[(values.length - 1) >> 1]

export type Measurement<T, Rest extends unknown[] = []> = (client: PublicClient, ...rest: Rest) => Promise<T>

/** Keeps each client's measurement for a while, but no failure. `measure` is given the last result. */
export function cachedPerClient<T, Rest extends unknown[] = []>(
  milliseconds: number,
  measure: (client: PublicClient, last: T | undefined, ...rest: Rest) => Promise<T>,
): Measurement<T, Rest> {
  const cache = new WeakMap<PublicClient, { at: number; result?: Promise<T>; last?: T }>()
  return (client: PublicClient, ...rest: Rest): Promise<T> => {
    const entry = cache.get(client) ?? { at: 0 }
    cache.set(client, entry)
    if (entry.result && Math.abs(Date.now() - entry.at) < milliseconds) return entry.result
    entry.at = Date.now()
    entry.result = measure(client, entry.last, ...rest).then(
      (value) => {
        entry.last = value
        return value
      },
      (error) => {
        entry.result = undefined
        throw error
      },
    )
    return entry.result
  }
}

/** JSON-RPC's “internal error” and “resource unavailable”, and how nodes and gateways word a passing fault. */
const isPassingFault = (error: unknown) =>
  causesOf(error).some(
    ({ code, details }) =>
      code === -32603 ||
      code === -32002 ||
      /header not found|internal|time.?out|timed out|unavailable|upstream|overloaded|busy|try again/i.test(
        String(details),
      ),
  )

/** Undefined where the node answers that it cannot do this. An outage throws, since it says nothing about the chain. */
export const unlessUnsupported = <T>(request: Promise<T>): Promise<T | undefined> =>
  request.catch((error) => {
    const isAnswer = causesOf(error).some(({ name }) => name === 'RpcRequestError')
    const isOutage = normalizeError(error).code === 'RPC_UNAVAILABLE' && (!isAnswer || isPassingFault(error))
    if (isOutage || isRateLimit(error)) throw error
    return undefined
  })
