import { GhostError } from '../../protocol/error.ts'
import { statusOf, unfinished } from '../operations/kinds/index.ts'
import { stopOperation } from '../operations/run.ts'
import { type Session, syncAccount } from '../operations/session.ts'
import { type Context, runCancellable, withSyncedView } from './context.ts'
import { readHistory } from './history.ts'
import { transferOf } from './transfers.ts'
import type { CallOptions, Transfer, TransferJournal } from './types.ts'

const RECENT_TRANSFERS = 20

/** Each vault and each link has a journal of its own. `related` opens those that belong with `session`'s. */
export function journalCalls(
  context: Context,
  session: Session,
  related: (options?: CallOptions) => Promise<Session[]> = async () => [],
): TransferJournal {
  const { deployment } = context.connection.network

  return {
    unfinished: (options) =>
      withSyncedView(session, options, async (ownView, tokens) => {
        const transfers: Transfer[] = []
        for (const one of [session, ...(await related(options))]) {
          const operations = await one.journal.list()
          // A vault is read only if this storage has sent something to it.
          if (operations.length === 0) continue
          const view = one === session ? ownView : await syncAccount(one, options)
          for (const operation of unfinished(operations, view))
            transfers.push(transferOf(operation, statusOf(operation, view), tokens.at(operation.token), deployment))
        }
        return transfers
      }),

    giveUp: (id) =>
      runCancellable(context, undefined, async () => {
        const find = async (one: Session) =>
          (await one.journal.list()).flatMap((operation) => (operation.id === id ? { one, operation } : []))
        const found = await find(session)
        // One idempotency key has the same id in each vault. An open transfer here is given up without the network.
        if (found.every(({ operation }) => operation.closed))
          for (const other of await related()) found.push(...(await find(other)))
        const chosen = found.find(({ operation }) => !operation.closed) ?? found[0]
        if (!chosen) throw new GhostError('INVALID_INPUT', 'This account has no transfer with this id.')
        await stopOperation(chosen.one, chosen.operation)
      }),

    async planJournalReset(options) {
      const history = await readHistory(context, session, options)
      return {
        recent: history.filter(({ kind }) => kind !== 'received').slice(0, RECENT_TRANSFERS),
        reset: () =>
          runCancellable(context, undefined, async () => {
            for (const { journal } of [session, ...(await related())]) await journal.replaceIfDamaged()
          }),
      }
    },
  }
}
