// The record of what a wallet was asked to send. These transfers have no note to mark, so only it prevents a repeat.

import { type Address, stringToBytes } from 'viem'
import * as z from 'zod/mini'
import { GhostError } from '../../protocol/error.ts'
import { storagePrefix } from '../chain/connection.ts'
import { keyReused } from '../core/idempotency-key.ts'
import { addressSchema, hashSchema } from '../core/schemas.ts'
import { DAY } from '../core/time.ts'
import type { Services } from '../operations/session.ts'
import { decodeChecked, digest, encodeChecked } from '../storage/checksum.ts'
import { withLock } from '../storage/lock.ts'

/** Finished transfers are kept this long, so that a later equal one does not take their transaction for its own. */
const KEEP_FINISHED_MILLISECONDS = 7 * DAY * 1000

const attemptSchema = z.object({
  id: z.string(),
  /** The release stored none before the wallet had answered. */
  nonce: z.optional(z.int()),
  /** `pinned`: we gave it to the signer. `seen`: a node showed it. `guessed`: the wallet chose, and may differ. */
  nonceIs: z.enum(['pinned', 'seen', 'guessed']),
  hash: z.optional(hashSchema),
  /** A contract wallet was asked. `id` is the subject of that proposal, and the nonce means nothing. */
  isProposal: z.optional(z.boolean()),
  /** The user has said that the wallet no longer holds this request. */
  isDismissed: z.optional(z.boolean()),
})

export const routeSchema = z.object({
  kind: z.enum(['collateral', 'issuer']),
  token: addressSchema,
  router: addressSchema,
  domain: z.int(),
  remoteToken: addressSchema,
  remoteRouter: addressSchema,
})

const common = {
  id: z.string(),
  idempotencyKey: z.optional(z.string()),
  /** Unix milliseconds: when it was planned, and when a call last tried to send it. */
  createdAt: z.number(),
  triedAt: z.number(),
  sender: addressSchema,
  /** The ghost token. */
  token: addressSchema,
  to: addressSchema,
  amount: z.bigint(),
  isMax: z.optional(z.boolean()),
  /** The newest block of the wallet's chain before the first attempt. */
  afterBlock: z.int(),
  /** Each is written before the wallet is asked. */
  attempts: z.array(attemptSchema),
  landed: z.optional(
    z.object({ transaction: hashSchema, block: z.int(), blockHash: hashSchema, messageId: z.optional(hashSchema) }),
  ),
  /** The caller has the outcome, so an equal request without a key is a new transfer. */
  isReported: z.optional(z.boolean()),
}

export const walletTransferSchema = z.discriminatedUnion('kind', [
  z.object({ ...common, kind: z.literal('mint') }),
  z.object({ ...common, kind: z.literal('payment') }),
  z.object({ ...common, kind: z.literal('unwrap'), wrapper: addressSchema }),
  z.object({
    ...common,
    kind: z.literal('bridge'),
    route: routeSchema,
    direction: z.enum(['in', 'out']),
    /** The most that is paid to the bridge, in the coin of the wallet's chain. */
    fee: z.bigint(),
    /** The most that the route takes of the token, on top of the amount. */
    tokenFee: z.optional(z.bigint()),
    /** A block of the other chain from before the message. */
    destinationBlock: z.int(),
  }),
])

export type Attempt = z.infer<typeof attemptSchema>
export type WalletTransfer = z.infer<typeof walletTransferSchema>
export type WalletTransferOf<Kind> = Extract<WalletTransfer, { kind: Kind }>
export type Landed = NonNullable<WalletTransfer['landed']>

type Order = Pick<WalletTransfer, 'token' | 'to'> & { amount: bigint | 'max' } & (
    | { kind: 'mint' | 'payment' | 'unwrap' }
    | Pick<WalletTransferOf<'bridge'>, 'kind' | 'route' | 'direction'>
  )

export function isSameOrder(stored: WalletTransfer, order: Order): boolean {
  const pathOf = (one: Order) =>
    one.kind === 'bridge' ? [one.direction, one.route.router, one.route.domain].join() : one.kind
  const isSameAmount = order.amount === 'max' ? !!stored.isMax : order.amount === stored.amount
  return pathOf(stored) === pathOf(order) && stored.token === order.token && stored.to === order.to && isSameAmount
}

export const damagedRecord = () =>
  new GhostError(
    'STORAGE_FAILED',
    'This device’s record of the wallet’s transfers is damaged, so a repeated one could be sent twice. Nothing more was sent. Check the wallet’s recent transactions, then discard the damaged record.',
    { reason: 'WALLET_RECORD_DAMAGED' },
  )

const isExpired = ({ isReported, idempotencyKey, triedAt }: WalletTransfer) =>
  isReported && idempotencyKey === undefined && Date.now() - triedAt > KEEP_FINISHED_MILLISECONDS

export type WalletServices = Pick<Services, 'connection' | 'scanner' | 'journalStore'>

/** The journal's store, with its failures as STORAGE_FAILED. Names are below this network's prefix. */
export function walletStore({ connection, journalStore }: WalletServices) {
  const path = (name: string) => `${storagePrefix(connection.network)}/${name}`
  async function guarded<T>(work: () => Promise<T>): Promise<T> {
    try {
      return await work()
    } catch (cause) {
      const message = 'The record of the wallet’s transfers cannot be read or written, so nothing more was sent.'
      throw new GhostError('STORAGE_FAILED', message, { retryable: true, cause })
    }
  }
  const get = (name: string) => guarded(() => journalStore.get(path(name)))
  const set = (name: string, value: Uint8Array) => guarded(() => journalStore.set(path(name), value))
  const remove = (name: string) => guarded(() => journalStore.delete(path(name)))
  async function setAside(name: string) {
    const bytes = await get(name)
    if (bytes) await set(`${name}-damaged-${Date.now()}`, bytes)
    await remove(name)
  }
  return { path, get, set, remove, setAside }
}

/** One wallet's transfers, on all of the deployment's chains. It is not encrypted: the chains show all of it. */
export function openWalletJournal(services: WalletServices, sender: Address) {
  const store = walletStore(services)
  const name = `wallet-transfers-v1/${sender}`
  /** Holds the wallet that used a key, since a retry from another wallet would not find the transfer. */
  const keyName = (key: string) => `wallet-keys-v1/${digest(key)}`

  /** Undefined if it is damaged. */
  async function read() {
    const bytes = await store.get(name)
    return bytes ? z.array(walletTransferSchema).safeParse(decodeChecked(bytes)).data : []
  }
  const list = async () => (await read()) ?? Promise.reject(damagedRecord())

  async function userOfKey(key: string) {
    const user = await store.get(keyName(key))
    return user && new TextDecoder().decode(user)
  }

  async function checkKey(key: string | undefined) {
    const user = key !== undefined && (await userOfKey(key))
    if (user && user !== sender) throw keyReused()
  }

  /** Changes the stored state of `transfer`, or else adds it. A transfer without attempts leaves no record. */
  const update = <T extends WalletTransfer>(transfer: T, change: (stored: T) => Partial<WalletTransfer>) =>
    withLock(store.path(name), async () => {
      const all = await list()
      const stored = (all.find(({ id }) => id === transfer.id) as T | undefined) ?? transfer
      if (!isSameOrder(stored, transfer)) throw keyReused()
      const changed: T = { ...stored, ...change(stored) }
      const others = all.filter((other) => other.id !== transfer.id && !isExpired(other))
      const [key, isKept] = [changed.idempotencyKey, changed.attempts.length > 0]
      await checkKey(key)
      if (key !== undefined && isKept) await store.set(keyName(key), stringToBytes(sender))
      await store.set(name, encodeChecked(isKept ? [...others, changed] : others))
      if (key !== undefined && !isKept) await store.remove(keyName(key))
      return changed
    })

  /** Moves a damaged record aside, and keeps its bytes. A sound record stays. */
  const discardIfDamaged = () => withLock(store.path(name), async () => (await read()) ?? store.setAside(name))

  return { read, list, userOfKey, checkKey, update, discardIfDamaged }
}
