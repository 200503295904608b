import { GhostError } from '../../protocol/error.ts'
import { cancellable } from '../async.ts'
import { follow, isTransactionGone } from '../chain/follow.ts'
import { checkWallet, send, type Wallet } from '../chain/wallet.ts'
import { normalizeError, withGhostErrors } from '../errors.ts'
import { type Session, syncAccount } from '../session.ts'
import { withFreeLock } from '../storage/lock.ts'
import { prepareCommit } from './commit.ts'
import type { Operation, SpendStep, Step } from './journal.ts'
import type { RunOptions } from './progress.ts'
import { noteUnavailable, prepareSpend } from './spend.ts'
import { heldLeaves, stepStatuses } from './status.ts'

/** Works on the stored state of an operation, which no other tab or call is working on. */
function exclusively(session: Session, given: Operation, work: (operation: Operation) => Promise<void>) {
  return withGhostErrors(session.connection.chain.id, () =>
    withFreeLock(`ghostlight/operation/${given.id}`, async () => {
      const stored = (await session.journal.list()).find(({ id }) => id === given.id)
      await work(stored ?? structuredClone(given))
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

/** Returns whether the step is done. Without a wallet it only follows what was already sent. */
async function runStep(
  session: Session,
  operation: Operation,
  index: number,
  wallet: Wallet | undefined,
  runOptions: RunOptions,
): Promise<boolean> {
  const { connection, journal } = session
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
    const status = stepStatuses(operation, await syncAccount(session, { signal }))[index]
    if (status === 'unavailable') throw noteUnavailable()
    return status === 'done'
  }

  options.onProgress?.({ stage: 'syncing' })
  if (await landed()) return true

  if (!step.sent) {
    if (!wallet) return false
    await checkWallet(connection, wallet)
    const call =
      operation.kind === 'commit'
        ? await prepareCommit(session, operation, wallet, options)
        : await prepareSpend(session, operation, step as SpendStep, wallet, options)
    // An earlier attempt may have landed in the meantime.
    if (await landed()) return true
    const offeredBefore = step.offered
    await update({ offered: true })
    options.onProgress?.({ stage: 'signing' })
    try {
      step.sent = await cancellable(send(connection, wallet, call, signal), signal)
    } catch (error) {
      if (normalizeError(error).code === 'WALLET_REFUSED') await update({ offered: offeredBefore })
      throw error
    }
    await update({ published: true })
  }

  options.onProgress?.({ stage: 'confirming' })
  try {
    await follow(connection, step.sent, landed, options)
  } catch (error) {
    if (isTransactionGone(error)) await update({ sent: undefined })
    throw error
  }
  await update({ sent: undefined })
  return true
}

/**
 * Carries out a planned operation, or goes on with one that was interrupted at any point. It is safe to call again
 * after any failure. Without a wallet it finds out what happened and sends nothing.
 */
export function runOperation(
  session: Session,
  planned: Operation,
  wallet: Wallet | undefined,
  options: RunOptions = {},
): Promise<void> {
  return exclusively(session, planned, async (operation) => {
    if (wallet) await hold(session, operation)
    for (const index of operation.steps.keys()) {
      if (!(await runStep(session, operation, index, wallet, options))) return
    }
    await session.journal.save({ ...operation, closed: 'done' })
  })
}

/** Gives up the steps that are not done, and frees their notes. What a wallet was already asked to send may still land. */
export function stopOperation(session: Session, given: Operation): Promise<void> {
  return exclusively(session, given, (operation) => session.journal.save({ ...operation, closed: 'stopped' }))
}
