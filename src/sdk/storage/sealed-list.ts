import type { ZodMiniType } from 'zod/mini'
import type { Network } from '../chain/connection.ts'
import { withLock } from './lock.ts'
import { sealedRecord } from './sealed.ts'
import type { Store } from './store.ts'

/**
 * A short encrypted list that an account edits, such as its contacts. No money depends on it, so a damaged one counts
 * as empty, and its bytes are set aside before it is written again.
 */
export function sealedList<T>(store: Store, network: Network, viewKey: bigint, name: string, schema: ZodMiniType<T[]>) {
  const record = sealedRecord<unknown>(store, network, viewKey, name)
  const read = async () => schema.safeParse(await record.read()).data
  return {
    list: async () => (await read()) ?? [],
    edit: (change: (items: T[]) => T[]) =>
      withLock(record.id, async () => {
        const items = await read()
        const changed = change(items ?? [])
        const damaged = !items && (await store.get(record.id))
        if (damaged) await store.set(`${record.id}-damaged-${Date.now()}`, damaged)
        await record.write(changed)
      }),
  }
}
