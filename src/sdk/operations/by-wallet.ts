import { follow, isTransactionGone } from '../chain/follow.ts'
import { checkWallet, newDeadline, send, type Wallet } from '../chain/wallet.ts'
import { cancellable } from '../core/async.ts'
import { normalizeError } from '../core/errors.ts'
import { kindOf } from './kinds/index.ts'
import type { Operation, Step } from './operation.ts'
import type { StepRun } from './progress.ts'

/** Returns whether the step is settled. Without a wallet it only follows what was already sent. */
export async function sendStep(
  { session, options, update, isSettled }: StepRun,
  operation: Operation,
  step: Step,
  wallet: Wallet | undefined,
): Promise<boolean> {
  const { connection } = session
  const { signal } = options
  if (!step.sent) {
    if (!wallet) return false
    await checkWallet(connection, wallet)
    const deadline = () => newDeadline(connection)
    const { call } = await kindOf(operation).build(session, operation, step, { ...options, wallet, deadline })
    // An earlier attempt may have landed in the meantime.
    if (await isSettled()) return true
    const before = step.maybeSubmitted
    await update({ maybeSubmitted: true })
    options.onProgress?.({ stage: 'signing' })
    try {
      step.sent = await cancellable(send(connection, wallet, call, signal), signal)
    } catch (error) {
      if (normalizeError(error).code === 'WALLET_REFUSED') await update({ maybeSubmitted: before })
      throw error
    }
    await update({ published: true })
  }

  options.onProgress?.({ stage: 'confirming' })
  try {
    await follow(connection, step.sent, isSettled, options)
  } catch (error) {
    if (isTransactionGone(error)) await update({ sent: undefined })
    throw error
  }
  await update({ sent: undefined })
  return true
}
