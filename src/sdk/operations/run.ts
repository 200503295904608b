import { GhostError } from '../../protocol/error.ts'
import type { Wallet } from '../chain/wallet.ts'
import { withGhostErrors } from '../core/errors.ts'
import type { Quote } from '../service/relayer.ts'
import { withFreeLock } from '../storage/lock.ts'
import { relayStep } from './by-relayer.ts'
import { sendStep } from './by-wallet.ts'
import type { Operation, SpendOperation, SpendStep, Step } from './journal.ts'
import type { RunOptions } from './progress.ts'
import { reprice } from './reprice.ts'
import { type Session, syncAccount } from './session.ts'
import { heldLeaves, misdirectionOf, noteUnavailable, stepStatuses } from './status.ts'

/** Works on the stored state of an operation, which no other tab or call is working on. */
function exclusively(
  session: Session,
  given: Operation,
  work: (operation: Operation, isStored: boolean) => Promise<void>,
) {
  return withGhostErrors(session.connection.chain.id, () =>
    withFreeLock(`ghostlight/operation/${given.id}`, async () => {
      const stored = (await session.journal.list()).find(({ id }) => id === given.id)
      await work(stored ?? structuredClone(given), !!stored)
    }),
  )
}

/** Stores an operation and sets its notes aside, unless another tab got to one of them first. */
function hold({ journal }: Session, operation: Operation) {
  operation.closed = undefined
  return journal.save(operation, (others) => {
    const taken = heldLeaves(others)
    if ([...heldLeaves([operation])].some((leaf) => taken.has(leaf))) {
      throw new GhostError(
        'NOTE_UNAVAILABLE',
        'Another transfer, perhaps in another tab, is already using this money. Nothing was sent from here.',
      )
    }
  })
}

/** Who sends an operation's transactions: a wallet, or the relayer that it was planned with. */
export type Sender = Wallet | 'relayer'

/** Returns whether the step is done. Without a sender it only follows what was already sent. */
async function runStep(
  session: Session,
  operation: Operation,
  index: number,
  sender: Sender | undefined,
  runOptions: RunOptions,
): Promise<boolean> {
  const { journal } = session
  const { signal } = runOptions
  const options: RunOptions = {
    ...runOptions,
    onProgress: (progress) => runOptions.onProgress?.({ ...progress, step: index }),
  }
  const step = operation.steps[index] as Step
  const update = (changes: Partial<SpendStep>) => {
    Object.assign(step, changes)
    return journal.save(operation)
  }
  async function landed() {
    const view = await syncAccount(session, { signal })
    const status = stepStatuses(operation, view)[index]
    if (status === 'unavailable') throw misdirectionOf(operation, view) ?? noteUnavailable()
    return status === 'done'
  }

  options.onProgress?.({ stage: 'syncing' })
  if (await landed()) return true

  const run = { session, options, update, landed }
  if (operation.kind !== 'commit' && operation.quote)
    return relayStep(run, operation, operation.quote, step as SpendStep, !!sender)
  return sendStep(run, operation, step, sender as Wallet | undefined)
}

/**
 * Carries out a planned operation, or goes on with one that was interrupted at any point. It is safe to call again
 * after any failure. Without a sender it finds out what happened and sends nothing.
 */
export function runOperation(
  session: Session,
  planned: Operation,
  sender: Sender | undefined,
  options: RunOptions = {},
): Promise<void> {
  return exclusively(session, planned, async (operation) => {
    const relayed = operation.kind !== 'commit' && !!operation.quote
    if (sender && (sender === 'relayer') !== relayed) {
      throw new GhostError(
        'INVALID_INPUT',
        `This was planned to be sent by ${relayed ? 'a relayer' : 'a wallet'}. Choose again how to send it.`,
      )
    }
    if (sender) await hold(session, operation)
    for (const index of operation.steps.keys()) {
      if (!(await runStep(session, operation, index, sender, options))) return
    }
    await session.journal.save({ ...operation, closed: 'done' })
  })
}

/** Stores a planned operation and sets its notes aside, without sending anything: for one that awaits approvals. */
export function storeOperation(session: Session, planned: Operation): Promise<void> {
  return exclusively(session, planned, (operation) => hold(session, operation))
}

/** Has the rest of a spend sent by the relayer in `quote`, or without one by a wallet. It stays on the same notes. */
export function changeSender(session: Session, given: SpendOperation, quote: Quote | undefined): Promise<void> {
  return exclusively(session, given, async (operation) =>
    hold(session, await reprice(session, operation as SpendOperation, quote)),
  )
}

/** Does nothing to an operation that is not stored yet. */
export function markAwaited(session: Session, given: Operation, awaited: Operation['awaited']): Promise<void> {
  return exclusively(session, given, async (operation, isStored) => {
    if (isStored) await session.journal.save({ ...operation, awaited })
  })
}

/** Gives up the steps that are not done, and frees their notes. What a wallet or relayer was already asked to send may still land. */
export function stopOperation(session: Session, given: Operation): Promise<void> {
  return exclusively(session, given, (operation) => session.journal.save({ ...operation, closed: 'stopped' }))
}
