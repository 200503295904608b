import * as z from 'zod/mini'
import { GhostError } from '../../protocol/error.ts'
import { type Connection, storagePrefix } from '../chain/connection.ts'
import { type ProposalBook, proposalSchema, type StoredProposal } from '../chain/proposal-record.ts'
import { DAY } from '../core/time.ts'
import { decodeChecked, encodeChecked } from './checksum.ts'
import { withLock } from './lock.ts'
import type { Store } from './store.ts'

/** An open proposal is kept for good. */
const KEEP_CLOSED_MILLISECONDS = 30 * DAY * 1000

const isKept = ({ outcome, closedAt = 0 }: StoredProposal) =>
  !outcome || Date.now() - closedAt < KEEP_CLOSED_MILLISECONDS

const damaged = () =>
  new GhostError(
    'STORAGE_FAILED',
    'This device’s record of requests to contract wallets is damaged, so one could be queued twice. Check the wallet’s queue, then discard the damaged record.',
    { reason: 'PROPOSALS_DAMAGED' },
  )

function failed(cause: unknown): never {
  const message = 'The record of requests to contract wallets cannot be read or written, so nothing more was sent.'
  throw new GhostError('STORAGE_FAILED', message, { retryable: true, cause })
}

/** Gives a connection its record of proposals, without which no contract wallet can send through it. */
export function withProposals(connection: Connection, store: Store): Connection {
  const name = `${storagePrefix(connection.network)}/proposals-v1`
  async function read() {
    const bytes = await store.get(name).catch(failed)
    return { bytes, all: bytes ? z.array(proposalSchema).safeParse(decodeChecked(bytes)).data : [] }
  }
  const list = async () => (await read()).all ?? Promise.reject(damaged())
  const proposals: ProposalBook = {
    list,
    change: (change) =>
      withLock(name, async () => store.set(name, encodeChecked(change(await list()).filter(isKept))).catch(failed)),
    discardIfDamaged: () =>
      withLock(name, async () => {
        const { bytes, all } = await read()
        if (all || !bytes) return
        await store.set(`${name}-damaged-${Date.now()}`, bytes).catch(failed)
        await store.delete(name).catch(failed)
      }),
  }
  return { ...connection, proposals }
}
