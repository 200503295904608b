// The running hashes cover neither a token without notes nor a revoked pass. A sync may stop before it has found these.
import { wordHex } from '../../protocol/bytes.ts'
import type { Network } from '../chain/connection.ts'
import type { LogReader } from '../chain/log-reader.ts'
import type { ChainReader } from '../chain/rpc.ts'
import { NATIVE } from '../config/deployment.ts'
import { throwIfCancelled } from '../core/async.ts'
import { PersistentKeyVault } from '../generated/abis.ts'
import type { LedgerEvent } from './events.ts'
import type { Ledger } from './ledger.ts'
import type { LogSource } from './logs.ts'

/** A contract's nonce starts at one, and counts what it creates. The factory creates its guard, and then only tokens. */
const NONCE_OF_AN_UNUSED_FACTORY = 2

/** Asks the chain once. The function that it returns tells how many tokens or revocations the ledger lacks. */
export async function countMissing(ledger: Ledger, client: ChainReader, { deployment, kind, vault }: Network) {
  if (kind === 'tokens') {
    const factory = deployment.contractAddresses.GHOST_ERC20_FACTORY_ADDRESS
    const nonce = Number(await client.request({ method: 'eth_getTransactionCount', params: [factory, 'latest'] }))
    const tokens = nonce - NONCE_OF_AN_UNUSED_FACTORY
    // On a chain that counts nonces in another way, the number is unknown.
    return () => (tokens >= ledger.tokens.size ? tokens - ledger.tokens.size : Number.MAX_SAFE_INTEGER)
  }
  const classes = kind === 'passes' ? [...new Set(ledger.notes.map(({ tag }) => tag))] : []
  const areRevoked = await Promise.all(
    classes.map((tag) =>
      client.readContract({ abi: PersistentKeyVault, address: vault, functionName: 'isRevoked', args: [wordHex(tag)] }),
    ),
  )
  return () => classes.filter((tag, at) => areRevoked[at] && !ledger.revoked.has(tag)).length
}

/** Whether each token that is committed in `events` was deployed in them, or is in the ledger. */
export function knowsTokensOf(ledger: Ledger, events: LedgerEvent[]): boolean {
  const deployed = new Set([NATIVE, ...events.flatMap((event) => (event.kind === 'token' ? event.address : []))])
  const committed = events.flatMap((event) => (event.kind === 'note' && event.commit?.token) || [])
  return committed.every((token) => deployed.has(token) || ledger.tokens.has(token))
}

const isMissing = (ledger: Ledger, event: LedgerEvent) =>
  event.kind === 'token'
    ? !ledger.tokens.has(event.address)
    : event.kind === 'revocation' && ledger.hasTag(event.tag) && !ledger.revoked.has(event.tag)

/** Adds what is missing among these events of the skipped blocks. The blocks up to `to` then count as read. */
export function fillSkipped(ledger: Ledger, events: LedgerEvent[], to: number) {
  if (!ledger.skipped) return
  let { missing } = ledger.skipped
  for (const event of events) {
    if (!isMissing(ledger, event)) continue
    ledger.insert(event)
    missing--
  }
  ledger.skipped = missing > 0 && to < ledger.skipped.to ? { ...ledger.skipped, from: to + 1, missing } : undefined
}

/** The rest of the logs would take many requests, or the node has dropped them. */
export class FarBehind extends Error {}

/** Reads the skipped blocks until nothing is missing, or `isEnough`. With `prefersSnapshot` it throws `FarBehind` instead. */
export async function readSkipped(
  ledger: Ledger,
  reader: LogReader<LogSource>,
  { signal, prefersSnapshot }: { signal?: AbortSignal; prefersSnapshot?: boolean },
  isEnough = () => false,
) {
  if (!ledger.skipped || isEnough()) return
  if (prefersSnapshot) throw new FarBehind()
  for await (const range of reader.ranges(ledger.skipped.from, ledger.skipped.to)) {
    throwIfCancelled(signal)
    fillSkipped(ledger, reader.source.parse(range.logs), range.to)
    if (!ledger.skipped || isEnough()) return
  }
}
