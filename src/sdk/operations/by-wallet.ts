import { follow, isTransactionGone } from '../chain/follow.ts'
import { awaitProposal, propose, proposeCall } from '../chain/proposals.ts'
import { checkWallet, isContractWallet, isRefusal, newDeadline, send, type Wallet } from '../chain/wallet.ts'
import {
  awaitBatch,
  type Batch,
  batchFailed,
  batchSupport,
  cannotBatch,
  newBatchId,
  sendBatch,
} from '../chain/wallet-calls.ts'
import { cancellable } from '../core/async.ts'
import { normalizeError } from '../core/errors.ts'
import { kindOf } from './kinds/index.ts'
import type { Built } from './kinds/kind.ts'
import type { Operation, Step } from './operation.ts'
import type { StepRun } from './progress.ts'
import { hasOpenBatch, hasOpenProposal, subjectOf } from './with-wallet.ts'

interface WalletRun extends StepRun {
  operation: Operation
  step: Step
}

const NO_MORE_BATCHES = { batch: { id: '', state: 'over' } } as const

async function followTransaction({ session, options, update, isSettled, step }: WalletRun) {
  if (!step.sent) return
  options.onProgress?.({ stage: 'confirming' })
  try {
    await follow(session.connection, step.sent, isSettled, options)
  } catch (error) {
    if (isTransactionGone(error)) await update({ sent: undefined })
    throw error
  }
  await update({ sent: undefined })
}

async function followProposal({ session, options, update, isSettled, operation, step }: WalletRun, wallet?: Wallet) {
  try {
    await awaitProposal(session.connection, subjectOf(operation, step), isSettled, options, wallet)
  } catch (error) {
    if (isTransactionGone(error)) await update(NO_MORE_BATCHES)
    throw error
  }
}

/** Every attempt at a commit has the same leaf, which the tree takes once. So a lost batch needs no word from the user. */
async function followBatch({ session, options, update, isSettled, step }: WalletRun, wallet: Wallet) {
  const { batch } = step
  options.onProgress?.({ stage: 'confirming' })
  const end = await awaitBatch(session.connection, wallet, async () => batch, isSettled, options)
  await update(end === 'landed' ? { batch: undefined } : NO_MORE_BATCHES)
  if (end !== 'landed' && batch?.state === 'accepted') throw batchFailed()
}

async function askContractWallet(run: WalletRun, wallet: Wallet, { call, batch }: Built) {
  const { session, options, update, operation, step } = run
  const request = { subject: subjectOf(operation, step), deadline: 'inputs' in step ? step.deadline : undefined }
  await update({ proposed: true })
  if (!batch) return proposeCall(session.connection, wallet, request, call, options.signal)
  const ask = () => sendBatch(session.connection, wallet, newBatchId(), batch)
  await checkWallet(session.connection, wallet)
  await propose(session.connection, wallet.account.address, { ...request, isBatch: true }, ask, options.signal)
}

async function askForBatch({ session, options, update }: WalletRun, wallet: Wallet, batch: Batch) {
  const id = newBatchId()
  await checkWallet(session.connection, wallet)
  await update({ batch: { id, state: 'asked' } })
  try {
    const accepted = await cancellable(sendBatch(session.connection, wallet, id, batch), options.signal)
    await update({ batch: { id: accepted, state: 'accepted' } })
  } catch (error) {
    if (isRefusal(error)) await update({ batch: undefined })
    throw error
  }
}

/** Builds the step and hands it to the wallet, unless an earlier attempt lands meanwhile. */
async function ask(run: WalletRun, wallet: Wallet) {
  const { session, options, update, isSettled, operation, step } = run
  const { connection } = session
  const { signal } = options
  await checkWallet(connection, wallet)
  const isContract = await isContractWallet(connection, wallet.account)
  const built = await kindOf(operation).build(session, operation, step, {
    ...options,
    wallet,
    deadline: () => newDeadline(connection, wallet),
    // After a batch has failed, the calls go one at a time.
    batchSupport: async () => (step.batch ? undefined : batchSupport(connection, wallet)),
  })
  if (await isSettled()) return
  const before = step.maybeSubmitted
  await update({ maybeSubmitted: true })
  options.onProgress?.({ stage: 'signing' })
  try {
    if (isContract) await askContractWallet(run, wallet, built)
    else if (built.batch) await askForBatch(run, wallet, built.batch)
    else step.sent = await cancellable(send(connection, wallet, built.call, signal), signal)
  } catch (error) {
    if (built.batch && cannotBatch(error)) return update({ maybeSubmitted: before, ...NO_MORE_BATCHES })
    if (normalizeError(error).code === 'WALLET_REFUSED') await update({ maybeSubmitted: before })
    // A Safe gives every failure one code, so it may be one that cannot take the batch.
    else if (isContract && built.batch && !isRefusal(error) && !signal?.aborted) await update(NO_MORE_BATCHES)
    throw error
  }
  await update({ published: true })
  if (isContract) await followProposal(run, wallet)
  else await (built.batch ? followBatch(run, wallet) : followTransaction(run))
}

/** The first release kept a contract wallet's answer as if it were a transaction. */
async function adoptReleasedProposal({ session, update, operation, step }: WalletRun) {
  const { sent } = step
  if (!sent || !(await isContractWallet(session.connection, { address: sent.from }))) return
  const deadline = 'inputs' in step ? step.deadline : undefined
  await propose(session.connection, sent.from, { subject: subjectOf(operation, step), deadline }, async () => sent.hash)
  await update({ sent: undefined, proposed: true })
}

/** Returns whether the runner can go on. Without a wallet it only follows what was already sent. */
export async function sendStep(
  stepRun: StepRun,
  operation: Operation,
  step: Step,
  wallet: Wallet | undefined,
): Promise<boolean> {
  const run = { ...stepRun, operation, step }
  await adoptReleasedProposal(run)
  if (step.sent) await followTransaction(run)
  else if (await hasOpenProposal(run.session.connection, operation, step)) await followProposal(run, wallet)
  else if (wallet) await (hasOpenBatch(step) ? followBatch(run, wallet) : ask(run, wallet))
  else return false
  return true
}
