import { keccak256, stringToBytes } from 'viem'
import { cancellable } from '../core/async.ts'
import { withGhostErrors } from '../core/errors.ts'
import type { ChainLink } from './connection.ts'
import { type FollowOptions, follow } from './follow.ts'
import { awaitProposal, closeProposal, findProposal, isOpen, proposalState, propose, proposeCall } from './proposals.ts'
import { type Call, isContractWallet, type SentTransaction, send, type Wallet } from './wallet.ts'

export interface TransactOptions extends FollowOptions {
  /** A transaction for this step from before a reload. It is followed, and nothing new is sent. */
  sent?: SentTransaction
  onSent?(sent: SentTransaction): void
  /** The user says that a contract wallet no longer holds its earlier request for this. */
  askAgain?: boolean
  /** For a call whose data differ on a retry: what stays the same, and when the call expires. */
  expiring?: { name: string; deadline: bigint }
}

async function transactByProposal(
  link: ChainLink,
  wallet: Wallet,
  call: Call,
  landed: () => Promise<boolean>,
  options: TransactOptions,
) {
  const { sent, askAgain, expiring, signal } = options
  const { address } = wallet.account
  const what = [link.chain.id, address, call.to, expiring?.name ?? `${call.data} ${call.value ?? 0n}`]
  const subject = keccak256(stringToBytes(what.join().toLowerCase()))
  // The first release kept a contract wallet's answer as if it were a transaction.
  if (sent && !(await findProposal(link, subject))) await propose(link, address, { subject }, async () => sent.hash)
  if (askAgain) await closeProposal(link, subject, 'rejected')
  const earlier = await findProposal(link, subject)
  // An equal call may have been executed long ago, and undone since.
  if (earlier) await proposalState(link, earlier)
  if (await landed()) return closeProposal(link, subject, 'executed')
  if (!isOpen(await findProposal(link, subject)))
    await proposeCall(link, wallet, { subject, deadline: expiring?.deadline }, call, signal)
  await awaitProposal(link, subject, landed, options)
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
    if (await isContractWallet(connection, wallet.account))
      return transactByProposal(connection, wallet, call, landed, options)
    if (await landed()) return
    const sent = options.sent ?? (await cancellable(send(connection, wallet, call, options.signal), options.signal))
    options.onSent?.(sent)
    await follow(connection, sent, landed, options)
  })
}
