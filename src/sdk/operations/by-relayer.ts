import { GhostError } from '../../protocol/error.ts'
import { throwIfCancelled } from '../core/async.ts'
import type { Submission } from '../service/relayer.ts'
import { feeChanged, openRelayer, type Quote, type Relayer } from '../service/relayer.ts'
import { PROVING_SECONDS, relayedDeadline } from './deadline.ts'
import { chargesOf } from './fees.ts'
import { kindOf } from './kinds/index.ts'
import type { SpendOperation, SpendStep } from './operation.ts'
import type { StepRun } from './progress.ts'
import { followRelayed, landsBefore } from './relayer-wait.ts'

/** How long a spend is still looked for after its relayer failed to answer. */
const LOST_REPLY_MILLISECONDS = 8000

/** Renews the quote, which also shows before any proving that the relayer is up and has coin. */
async function checkQuote(
  relayer: Relayer,
  operation: SpendOperation,
  agreed: Quote,
  step: SpendStep,
  signal?: AbortSignal,
) {
  const fresh = await relayer.quote(operation.token, step.gasDrop, signal, operation.kind === 'forward')
  const stillHonoured = agreed.expiresAt > Date.now() / 1000 + PROVING_SECONDS
  if (fresh.relayer !== agreed.relayer || (chargesOf(fresh, true).fee > step.fee && !stillHonoured)) throw feeChanged()
}

/** Returns whether the step is settled. Unless `sending`, it only follows what the relayer already has. */
export async function relayStep(
  run: StepRun,
  operation: SpendOperation,
  quote: Quote,
  step: SpendStep,
  sending: boolean,
): Promise<boolean> {
  const { session, options, update, isSettled } = run
  const { signal, droppedAfter = LOST_REPLY_MILLISECONDS } = options
  const relayer = openRelayer(session.connection.network, quote.url)

  if (sending) {
    options.onProgress?.({ stage: 'quoting' })
    await checkQuote(relayer, operation, quote, step, signal)
    const deadline = () => relayedDeadline(session.connection, relayer, signal)
    const { submission } = await kindOf(operation).build(session, operation, step, { ...options, deadline })
    // An earlier attempt may have landed in the meantime.
    if (await isSettled()) return true
    // Even a relayer that refuses has seen the proof, and could send it.
    await update({ maybeSubmitted: true, relayed: undefined })
    options.onProgress?.({ stage: 'relaying' })
    try {
      await update({ relayed: await relayer.submit(submission as Submission, signal) })
    } catch (error) {
      throwIfCancelled(signal)
      const giveUpAt = Date.now() + ((error as GhostError).retryable ? droppedAfter : 0)
      if (await landsBefore(run, () => Date.now() >= giveUpAt)) return true
      throw error
    }
  }
  const { relayed, deadline = 0n } = step
  if (!relayed) return false

  options.onProgress?.({ stage: 'confirming' })
  const outcome = await followRelayed(run, relayer, relayed, deadline)
  await update({ relayed: undefined })
  if (outcome === 'landed') return true
  throw new GhostError(
    'RELAY_FAILED',
    outcome === 'failed'
      ? 'The relayer says that it could not send this.'
      : 'The relayer did not send this before its deadline.',
    { retryable: true },
  )
}
