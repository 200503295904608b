// The one runner. Before each step it reads from the chain what has arrived, and plans the rest anew if it must.
import { GhostError, withDetails } from '../../protocol/error.ts'
import type { AccountView } from '../account/view.ts'
import type { Wallet } from '../chain/wallet.ts'
import { normalizeError, withGhostErrors } from '../core/errors.ts'
import { feeChanged } from '../service/relayer.ts'
import { withFreeLock } from '../storage/lock.ts'
import { relayStep } from './by-relayer.ts'
import { sendStep } from './by-wallet.ts'
import { statusOf } from './kinds/index.ts'
import { beingSent, checkDeliveries } from './matching.ts'
import { isSpend, type Operation, quoteOf, type SpendStep, type Step } from './operation.ts'
import { continued, planRest, withArrival } from './plan.ts'
import type { RunOptions, StepRun } from './progress.ts'
import { type Session, syncForSending } from './session.ts'
import { heldLeaves, sumOf } from './status.ts'
import { closeLandedProposals } from './with-wallet.ts'

/** Runs `work` with the stored state of an operation, on which no other tab or call is working. */
function exclusively<T>(session: Session, { id }: Operation, work: (stored: Operation | undefined) => Promise<T>) {
  return withGhostErrors(session.connection.chain.id, () =>
    withFreeLock(`ghostlight/operation/${id}`, async () =>
      work((await session.journal.list()).find((other) => other.id === id)),
    ),
  )
}

/** Stores an operation and sets its notes aside, unless another tab got to one of them first. */
function hold({ journal }: Session, view: AccountView, operation: Operation) {
  Object.assign(operation, { closed: undefined, stoppedAt: undefined })
  return journal.save(operation, (others) => {
    const taken = heldLeaves(others, view)
    if ([...heldLeaves([operation], view)].some((leaf) => taken.has(leaf))) {
      throw new GhostError(
        'NOTE_UNAVAILABLE',
        'Another transfer, perhaps in another tab, is already using this money. Nothing was sent from here.',
        { reason: 'HELD_BY_UNFINISHED' },
      )
    }
  })
}

/** Who sends an operation's transactions: a wallet, or the relayer that it was planned with. */
export type Sender = Wallet | 'relayer'

interface Run {
  session: Session
  sender: Sender | undefined
  options: RunOptions
  sync(): Promise<AccountView>
}

/** Returns whether the step is settled. Without a sender it only follows what was already sent. */
function runStep({ session, sender, options, sync }: Run, operation: Operation, index: number): Promise<boolean> {
  const step = operation.steps[index] as Step
  const stepRun: StepRun = {
    session,
    options: { ...options, onProgress: (progress) => options.onProgress?.({ ...progress, step: index }) },
    update(changes) {
      Object.assign(step, changes)
      return session.journal.save(operation)
    },
    async isSettled() {
      const { isDone, steps } = statusOf(operation, await sync())
      return isDone || steps[index] !== 'open'
    },
  }
  return isSpend(operation) && operation.quote
    ? relayStep(stepRun, operation, operation.quote, step as SpendStep, !!sender)
    : sendStep(stepRun, operation, step, sender as Wallet | undefined)
}

/** A commit has checked only the smaller key. Without the larger one no notes are held, so each can still be sent alone. */
async function loadLargerKey({ session, options }: Run, operation: Operation, view: AccountView) {
  const step = statusOf(operation, view).steps.indexOf('open')
  if (!isSpend(operation) || (operation.steps[step]?.inputs.length ?? 0) < 2) return
  const { signal, onProgress } = options
  await session.prover
    .check({ signal, onProgress: (progress) => onProgress?.({ ...progress, step }) }, 'spend-many')
    .catch((cause) => {
      const error = normalizeError(cause)
      if (error.code === 'CANCELLED') throw error
      throw withDetails(error, {}, `${error.message} An amount that one of your notes covers does not need it.`)
    })
}

/** Sends steps until the amount has arrived. Returns the operation as it then stands. */
async function runSteps(run: Run, start: Operation, planned: Operation, maxFee: bigint): Promise<Operation> {
  const { session, sender, options } = run
  for (let operation = start; ; ) {
    const view = await run.sync()
    const status = statusOf(operation, view)
    checkDeliveries(operation, status, session.connection.network.deployment)
    await closeLandedProposals(session.connection, operation, status)
    if (status.isDone) {
      await session.journal.save({ ...operation, closed: 'done' })
      return operation
    }
    options.onProgress?.({ stage: 'syncing', step: status.steps.filter((step) => step === 'done').length })
    if (sender) {
      if (!isSpend(operation) && sender !== 'relayer') operation.payer = sender.account.address
      operation = await planRest(session, view, operation, quoteOf(planned))
      const { fee } = statusOf(operation, view)
      if (fee > maxFee) throw withDetails(feeChanged(), { fee, maxFee })
      await loadLargerKey(run, operation, view)
      await hold(session, view, operation)
    }
    const index = statusOf(operation, view).steps.indexOf('open')
    if (index < 0 || !(await runStep(run, operation, index))) return operation
  }
}

/**
 * Carries out a planned operation, or goes on with one that was interrupted at any point, through the sender that
 * `planned` names. It is safe to call again after any failure. Without a sender it follows what was already sent.
 */
export function runOperation(
  session: Session,
  planned: Operation,
  sender: Sender | undefined,
  options: RunOptions = {},
) {
  return exclusively(session, planned, async (stored) => {
    let view = await syncForSending(session, { signal: options.signal })
    async function sync() {
      view = await syncForSending(session, { signal: options.signal, onBeat: !!quoteOf(planned) })
      return view
    }
    const start = continued(session, view, stored, planned) ?? structuredClone(planned)
    if (planned.unreportedSince) start.unreportedSince = planned.unreportedSince
    const isRelayed = !!quoteOf(planned)
    if (sender && (sender === 'relayer') !== isRelayed) {
      const planner = isRelayed ? 'a relayer' : 'a wallet'
      throw new GhostError('INVALID_INPUT', `This was planned to be sent by ${planner}. Choose again how to send it.`)
    }
    const reviewedFee = agreedFee(planned, view)
    const maxFee = options.maxFee !== undefined && options.maxFee > reviewedFee ? options.maxFee : reviewedFee
    beingSent.add(planned.id)
    try {
      return await runSteps({ session, sender, options, sync }, start, planned, maxFee)
    } catch (error) {
      const latest = await session.journal.list().then(
        (all) => all.find(({ id }) => id === start.id),
        () => undefined,
      )
      // Trying again cannot help, so the notes are freed for a transfer to another address.
      if (latest && normalizeError(error).code === 'INVALID_ADDRESS')
        await session.journal.save({ ...latest, closed: 'stopped', stoppedAt: Date.now() })
      throw withArrival(error, start, statusOf(latest ?? start, view))
    } finally {
      beingSent.delete(planned.id)
    }
  })
}

/** The fees of all planned steps, and of the parts that other devices have sent. */
function agreedFee(planned: Operation, view: AccountView): bigint {
  const { fee, steps } = statusOf(planned, view)
  const lost = isSpend(planned) ? planned.steps.filter((_, at) => steps[at] === 'unavailable') : []
  return fee + sumOf(lost, (step) => step.fee)
}

/** Stores a planned operation and sets its notes aside, without sending anything: for one that awaits approvals. */
export const storeOperation = (session: Session, planned: Operation) =>
  exclusively(session, planned, async (stored) =>
    hold(session, await syncForSending(session), stored ?? structuredClone(planned)),
  )

/** Notes that the caller has the outcome, so that an equal request is a new transfer from now on. */
export const markReported = (session: Session, operation: Operation) =>
  exclusively(
    session,
    operation,
    async (stored) => stored && session.journal.save({ ...stored, unreportedSince: undefined }),
  )

/** Gives up the steps that are not done, and frees their notes. What a wallet or relayer already has may still land. */
export const stopOperation = (session: Session, operation: Operation) =>
  exclusively(session, operation, (stored) =>
    session.journal.save({ ...(stored ?? operation), closed: 'stopped', stoppedAt: Date.now() }),
  )
