// The transfers that the bridge page shows. What prevents a repeat is the SDK's own record, and not this list.

import * as z from 'zod/mini'
import {
  adoptWalletTransfer,
  fromReleasedBridge,
  type WalletTransferOf,
  walletTransferSchema,
} from '../../../sdk/client/internal/wallet-transfers.ts'
import { check } from '../../lib/action.ts'
import { services } from '../../shared/runtime.ts'
import { releasedTransfers, storedTransfers } from './stored.ts'

const marksSchema = z.object({
  /** To be committed once it has arrived. */
  thenCommit: z.boolean(),
  /** The user is done with it. */
  closed: z.optional(z.boolean()),
  delivered: z.optional(z.boolean()),
  /** Unix milliseconds at which its message was first seen. */
  dispatchedAt: z.optional(z.number()),
})
const entrySchema = z.extend(marksSchema, { transfer: walletTransferSchema })

export type BridgeEntry = z.infer<typeof marksSchema> & { transfer: WalletTransferOf<'bridge'> }

const KEPT_CLOSED = 20

const decode = (list: unknown[]) =>
  list
    .map((entry) => entrySchema.safeParse(entry).data)
    .filter((entry): entry is BridgeEntry => entry?.transfer.kind === 'bridge')

export const useEntries = () => decode(storedTransfers.useValue().list)

const entries = () => decode(storedTransfers.get().list)
const entriesBut = (id: string) => entries().filter(({ transfer }) => transfer.id !== id)

export function saveEntry(entry: BridgeEntry) {
  const all = [entry, ...entriesBut(entry.transfer.id)].sort((a, b) => b.transfer.createdAt - a.transfer.createdAt)
  storedTransfers.update({
    list: all.filter(({ closed, delivered }, at) => !(closed && delivered) || at < KEPT_CLOSED),
  })
}

export function updateEntry(id: string, changes: Partial<BridgeEntry>) {
  const entry = entries().find(({ transfer }) => transfer.id === id)
  if (entry) saveEntry({ ...entry, ...changes })
}

export const forgetEntry = (id: string) => storedTransfers.update({ list: entriesBut(id) })

/** Hands the first release's entries to the SDK, and moves them to the list. One that cannot be read is kept, closed. */
export async function moveReleasedEntries() {
  const { list } = releasedTransfers.get()
  if (list.length === 0) return
  const unreadable = []
  for (const stored of list) {
    const entry = check(() => ({ ...marksSchema.parse(stored), transfer: fromReleasedBridge(stored) })).value
    if (!entry) {
      unreadable.push({ ...stored, closed: true })
      continue
    }
    // The release showed a dispatched transfer as sent, so an equal request is a new one.
    const transfer = { ...entry.transfer, isReported: !!entry.dispatchedAt }
    await adoptWalletTransfer(services, transfer)
    saveEntry({ ...entry, transfer })
  }
  releasedTransfers.update({ list: unreadable })
}
