import type { Transfer } from '../../../sdk/client/internal/bridge.ts'
import { networkStored } from '../../shared/runtime.ts'

export interface StoredTransfer extends Transfer {
  /** To be committed once it has arrived. */
  thenCommit: boolean
  /** The user is done with it. */
  closed?: boolean
  delivered?: boolean
}

const KEPT_CLOSED = 20

/** Not encrypted, and not any account's: all of it is public on the chains. */
export const transfers = networkStored('localStorage', 'bridge-v1', { list: [] as StoredTransfer[] })

export function saveTransfer(changes: Partial<StoredTransfer> & { id: string }) {
  const { list } = transfers.get()
  const saved = { ...list.find(({ id }) => id === changes.id), ...changes } as StoredTransfer
  const all = [saved, ...list.filter(({ id }) => id !== changes.id)].sort((a, b) => b.createdAt - a.createdAt)
  transfers.update({ list: all.filter(({ closed, delivered }, at) => !(closed && delivered) || at < KEPT_CLOSED) })
}

export const forgetTransfer = (id: string) =>
  transfers.update({ list: transfers.get().list.filter((other) => other.id !== id) })
