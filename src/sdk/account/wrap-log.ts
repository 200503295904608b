// The vault names a wrapper as the sender of what was wrapped and committed at once. The wrapper's log names the wallet.
import { type Address, type Hex, parseAbi } from 'viem'
import * as z from 'zod/mini'
import { type Network, storagePrefix } from '../chain/connection.ts'
import { LogReader } from '../chain/log-reader.ts'
import { orderedLogs, topicsOf } from '../chain/logs.ts'
import type { RpcRequest } from '../chain/rpc.ts'
import { addressSchema } from '../core/schemas.ts'
import { decodeJson, encodeJson } from '../storage/json.ts'
import type { Store } from '../storage/store.ts'
import type { NoteEvent } from '../sync/events.ts'
import type { Ledger } from '../sync/ledger.ts'

/** The wallets that wrapped in each commit's transaction. A transaction is missing if its logs could not be read. */
export type WrappingWallets = Map<Hex, Address[]>

const WRAPPED = parseAbi(['event Wrapped(address indexed from, uint256 amount)'])
const LAG_BLOCKS = 256
const storedSchema = z.array(z.tuple([z.custom<Hex>((hash) => typeof hash === 'string'), z.array(addressSchema)]))

/** A wrapper deploys its own ghost token. */
export const mayBeWrap = (ledger: Ledger, { commit }: NoteEvent) =>
  !!commit && ledger.tokens.get(commit.token)?.deployer === commit.sender

/** Returns a function that reads the wraps of the whole pool, so that its requests are the same for every account. */
export function createWrapLog(network: Network, store: Store, request: RpcRequest) {
  const key = `${storagePrefix(network)}/wraps-v1`
  let known: WrappingWallets | undefined

  async function load(): Promise<WrappingWallets> {
    try {
      return new Map(storedSchema.parse(decodeJson((await store.get(key)) as Uint8Array)))
    } catch {
      return new Map()
    }
  }

  async function read(commits: NoteEvent[], wallets: WrappingWallets) {
    const addresses = [...new Set(commits.flatMap(({ commit }) => commit?.sender ?? []))]
    const reader = new LogReader(request, { addresses, topics: topicsOf(WRAPPED), onlyTopics: true })
    for (let rest = commits; rest[0]; ) {
      const { logs, to } = await reader.read(rest[0].block, (rest.at(-1) as NoteEvent).block)
      for (const { block, transaction } of rest) if (block <= to) wallets.set(transaction, [])
      for (const log of orderedLogs(logs, addresses, WRAPPED)) wallets.get(log.transactionHash)?.push(log.args.from)
      rest = rest.filter(({ block }) => block > to)
    }
  }

  return async (ledger: Ledger): Promise<WrappingWallets> => {
    const wallets = known ?? (await load())
    known = wallets
    const unread = ledger.notes.filter((note) => mayBeWrap(ledger, note) && !wallets.has(note.transaction))
    if (unread.length === 0) return wallets
    // A node without old logs must not stop a transfer. The meter says what it could not check.
    await read(unread, wallets).catch(() => {})
    // An empty answer about a recent block may be a lagging node's, so it is not stored.
    const recent = new Set(ledger.eventsIn(ledger.readTo - LAG_BLOCKS, ledger.readTo).map((event) => event.transaction))
    await store.set(key, encodeJson([...wallets].filter(([hash, found]) => found.length > 0 || !recent.has(hash))))
    return wallets
  }
}
