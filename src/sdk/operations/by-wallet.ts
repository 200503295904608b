import { follow, isTransactionGone } from '../chain/follow.ts'
import { checkWallet, send, type Wallet } from '../chain/wallet.ts'
import { cancellable } from '../core/async.ts'
import { normalizeError } from '../core/errors.ts'
import { prepareCommit } from './commit.ts'
import type { CommitStep, Operation, SpendStep, Step } from './journal.ts'
import type { StepRun } from './progress.ts'
import { prepareSpend } from './spend.ts'

/** Returns whether the step is done. Without a wallet it only follows what was already sent. */
export async function sendStep(
  { session, options, update, landed }: StepRun,
  operation: Operation,
  step: Step,
  wallet: Wallet | undefined,
): Promise<boolean> {
  const { connection } = session
  const { signal } = options
  if (!step.sent) {
    if (!wallet) return false
    await checkWallet(connection, wallet)
    const call =
      operation.kind === 'commit'
        ? await prepareCommit(session, operation, step as CommitStep, wallet, options)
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
