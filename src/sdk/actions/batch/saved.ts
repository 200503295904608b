// The one batch that a browser has under way, kept so that it can be continued without its file. A page may read its
// progress without loading the CSV parser.
import { base64 } from '@scure/base'
import * as z from 'zod/mini'
import { GhostError } from '../../../protocol/error.ts'
import type { AccountView } from '../../account/view.ts'
import { unfinished } from '../../operations/kinds/index.ts'
import type { Operation } from '../../operations/operation.ts'
import { stopOperation } from '../../operations/run.ts'
import type { Session } from '../../operations/session.ts'
import { isLocked, withFreeLock } from '../../storage/lock.ts'
import { sealedRecord } from '../../storage/sealed.ts'

const column = z.optional(z.number())

const listSchema = z.object({
  id: z.string(),
  /** The file's name. It is empty for a pasted list. */
  title: z.string(),
  file: z.string(),
  batch: z.string(),
  token: z.optional(z.string()),
  columns: z.object({ address: column, amount: column, token: column, ignore: z.optional(z.array(z.number())) }),
  decimalMark: z.optional(z.enum(['.', ','])),
})

/** Only for showing: the chain says what is paid. It is a record of its own, since it changes with every row. */
const progressSchema = z.object({ id: z.string(), title: z.string(), rows: z.number(), paid: z.number() })

export type SavedList = Omit<z.infer<typeof listSchema>, 'file'> & { file: Uint8Array }
export type SavedProgress = z.infer<typeof progressSchema> & { isRunning: boolean }
type Count = Pick<SavedProgress, 'rows' | 'paid'>

export const isBatchRow = ({ idempotencyKey }: Operation) => !!idempotencyKey?.startsWith('batch/')

export function savedBatch(session: Session) {
  const { journalStore, keys } = session
  const { network } = session.connection
  const listRecord = sealedRecord(journalStore, network, keys.viewKey, 'saved-batch-list-v1')
  const progressRecord = sealedRecord(journalStore, network, keys.viewKey, 'saved-batch-progress-v1')
  const readProgress = async () => progressSchema.safeParse(await progressRecord.read()).data
  const lock = listRecord.id

  return {
    /** Null if no batch is saved. */
    async progress(): Promise<SavedProgress | null> {
      const progress = await readProgress()
      return progress ? { ...progress, isRunning: await isLocked(lock) } : null
    },

    async list(): Promise<SavedList> {
      const list = listSchema.safeParse(await listRecord.read()).data
      if (list) return { ...list, file: base64.decode(list.file) }
      throw new GhostError(
        'STORAGE_FAILED',
        'The saved list cannot be read. Give this batch up and add its file again: the chain shows which rows are paid.',
      )
    },

    /** Saves the list, and keeps other tabs off it while `work` pays it. */
    whilePaying: (list: SavedList, start: Count, work: (record: (count: Count) => Promise<void>) => Promise<unknown>) =>
      withFreeLock(lock, async () => {
        const { id, title, file } = list
        const other = await readProgress()
        if (other && other.id !== id && other.paid < other.rows)
          throw new GhostError('BUSY', 'Another batch is unfinished. Finish it or give it up first.')
        const record = (count: Count) => progressRecord.write({ id, title, ...count })
        await listRecord.write({ ...list, file: base64.encode(file) })
        await record(start)
        await work(record)
      }),

    /** Deletes the batch with this id and gives up its begun rows. One that another tab has begun since stays. */
    forget: (id: string, view: AccountView) =>
      withFreeLock(lock, async () => {
        if ((await readProgress())?.id !== id) return
        const begun = unfinished(await session.journal.list(), view).filter((one) => isBatchRow(one) && !one.closed)
        for (const operation of begun) await stopOperation(session, operation)
        await journalStore.delete(listRecord.id)
        await journalStore.delete(progressRecord.id)
      }),
  }
}
