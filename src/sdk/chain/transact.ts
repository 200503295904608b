import { cancellable } from '../core/async.ts'
import { withGhostErrors } from '../core/errors.ts'
import type { ChainLink } from './connection.ts'
import { type FollowOptions, follow } from './follow.ts'
import { type Call, type SentTransaction, send, type Wallet } from './wallet.ts'

export interface TransactOptions extends FollowOptions {
  /** A transaction for this step from before a reload. It is followed, and nothing new is sent. */
  sent?: SentTransaction
  onSent?(sent: SentTransaction): void
}

/** Sends `call` unless `landed` sees its effect already, and waits until it does. */
export function transact(
  connection: ChainLink,
  wallet: Wallet,
  call: Call,
  landed: () => Promise<boolean>,
  options: TransactOptions,
) {
  return withGhostErrors(connection.chain.id, async () => {
    if (await landed()) return
    const sent = options.sent ?? (await cancellable(send(connection, wallet, call, options.signal), options.signal))
    options.onSent?.(sent)
    await follow(connection, sent, landed, options)
  })
}
