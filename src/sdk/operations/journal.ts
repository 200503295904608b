import * as z from 'zod/mini'
import { GhostError } from '../../protocol/error.ts'
import type { ViewKeys } from '../../protocol/keys.ts'
import type { Network } from '../chain/connection.ts'
import { DAY } from '../core/time.ts'
import { withLock } from '../storage/lock.ts'
import { sealedRecord } from '../storage/sealed.ts'
import type { Store } from '../storage/store.ts'
import { migrateOperation, type OperationV1 } from './journal-v1.ts'
import { isSpend, type Operation, operationSchema, wasProposed } from './operation.ts'

/** Closed operations are kept this long, so that one undone by a reorg is noticed. */
const KEEP_CLOSED_MILLISECONDS = 7 * DAY * 1000

/** An operation is also kept while a proof or instruction of it can land, since later plans must allow for that. */
function isExpired(operation: Operation) {
  const { closed, createdAt, unreportedSince = 0, stoppedAt = 0 } = operation
  // A commit never expires in a contract wallet's queue.
  if (closed === 'stopped' && !isSpend(operation) && wasProposed(operation)) return false
  const deadlines = isSpend(operation) ? operation.steps.map(({ deadline = 0n }) => 1000 * Number(deadline)) : []
  return (
    !!closed && Date.now() - Math.max(createdAt, unreportedSince, stoppedAt, ...deadlines) > KEEP_CLOSED_MILLISECONDS
  )
}

const damaged = () =>
  new GhostError(
    'STORAGE_FAILED',
    'This device’s record of transfers is damaged, so a repeated transfer could be paid twice. Nothing was sent. Check your recent transfers, then start a new record.',
    { reason: 'JOURNAL_DAMAGED' },
  )

const failedTo = (be: string) => (cause: unknown) =>
  Promise.reject(
    cause instanceof GhostError
      ? cause
      : new GhostError('STORAGE_FAILED', `The record of transfers cannot be ${be}, so nothing more was sent.`, {
          retryable: true,
          cause,
        }),
  )

export type Journal = ReturnType<typeof openJournal>

/** An account's operations. Each is written here before anything of it is sent. */
export function openJournal(store: Store, network: Network, keys: ViewKeys) {
  const record = sealedRecord<unknown>(store, network, keys.viewKey, 'journal-v2')
  const released = sealedRecord<OperationV1[]>(store, network, keys.viewKey, 'journal-v1')

  async function read(): Promise<Operation[]> {
    const stored = await record.readOrThrow(damaged)
    if (stored) return z.array(operationSchema).safeParse(stored).data ?? Promise.reject(damaged())
    const old = (await released.readOrThrow(damaged)) ?? []
    return Promise.all(old.map((operation) => migrateOperation(operation, keys, network.deployment))).catch(() =>
      Promise.reject(damaged()),
    )
  }
  const list = () => read().catch(failedTo('read'))
  const write = (operations: Operation[]) => record.write(operations).catch(failedTo('written'))

  /** Adds or replaces one operation. `check` sees the others, with no other tab able to change them meanwhile. */
  const save = (operation: Operation, check?: (others: Operation[]) => void) =>
    withLock(record.id, async () => {
      const others = (await list()).filter((other) => other.id !== operation.id && !isExpired(other))
      check?.(others)
      await write([...others, operation])
    })

  /** Starts an empty journal in place of a damaged one, whose bytes are kept beside it. A sound journal stays. */
  const replaceIfDamaged = () =>
    withLock(record.id, async () => {
      try {
        await list()
      } catch (error) {
        if ((error as GhostError).reason !== 'JOURNAL_DAMAGED') throw error
        const bytes = await store.get(record.id)
        if (bytes) await store.set(`${record.id}-damaged-${Date.now()}`, bytes).catch(failedTo('set aside'))
        await write([])
      }
    })

  return { list, save, replaceIfDamaged }
}
