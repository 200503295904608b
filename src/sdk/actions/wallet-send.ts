// Sends a mint, a payment, an unwrap or a bridge transfer from a wallet, at most once however often it is called.

import { isAddressEqual } from 'viem'
import { GhostError } from '../../protocol/error.ts'
import { follow, undefinedIfNotFound } from '../chain/follow.ts'
import { awaitProposal, closeProposal, findProposal, proposeCall } from '../chain/proposals.ts'
import {
  type Call,
  checkWallet,
  isContractWallet,
  isRefusal,
  type Wallet,
  walletBusy,
  withGas,
} from '../chain/wallet.ts'
import { openBridge } from '../contracts/bridge/sides.ts'
import { cancellable, throwIfCancelled } from '../core/async.ts'
import { normalizeError, withGhostErrors } from '../core/errors.ts'
import { keyReused } from '../core/idempotency-key.ts'
import { newId } from '../operations/plan.ts'
import type { RunOptions } from '../operations/progress.ts'
import { withLock } from '../storage/lock.ts'
import type { WalletAction } from './wallet-action.ts'
import { findLanded, readProgress, type WalletProgress } from './wallet-attempts.ts'
import { bridgeAction } from './wallet-bridge.ts'
import {
  type Attempt,
  isSameOrder,
  type Landed,
  openWalletJournal,
  type WalletServices,
  type WalletTransfer,
  walletStore,
} from './wallet-journal.ts'
import { mintAction } from './wallet-mint.ts'
import { paymentAction } from './wallet-payment.ts'
import { unwrapAction } from './wallet-unwrap.ts'

/** The transfers that this process is sending. An equal request meanwhile is another transfer, and not a retry. */
export const beingSent = new Set<string>()

export function actionOf({ connection }: WalletServices, transfer: WalletTransfer): WalletAction {
  if (transfer.kind === 'mint') return mintAction(connection, transfer)
  if (transfer.kind === 'payment') return paymentAction(connection, transfer)
  if (transfer.kind === 'unwrap') return unwrapAction(connection, transfer)
  return bridgeAction(openBridge(connection), transfer)
}

/** The stored state of a transfer, and what the chain shows of it. Nothing is stored or sent. */
export async function walletProgress(services: WalletServices, given: WalletTransfer) {
  const all = await openWalletJournal(services, given.sender).list()
  const transfer = all.find(({ id }) => id === given.id) ?? given
  if (!isSameOrder(transfer, given)) throw keyReused()
  return { transfer, ...(await readProgress(actionOf(services, transfer), transfer, all)) }
}

/** Stores a transfer that was begun elsewhere, such as by the release, unless it is stored already. */
export const adoptWalletTransfer = (services: WalletServices, transfer: WalletTransfer) =>
  openWalletJournal(services, transfer.sender).update(transfer, () => ({}))

export interface WalletSendOptions extends RunOptions {
  /** The user says that the wallet holds none of the given transfer's requests, open or pending. */
  askAgain?: boolean
  /** Until this has ended, the transfer counts as interrupted. After a reorg, `landAgain` gets it mined again. */
  afterwards?(landed: Landed, landAgain: () => Promise<Landed>): Promise<void>
}

export const unanswered = () =>
  new GhostError(
    'WALLET_BUSY',
    'Your wallet was asked to send this, and the chain does not show it. If the wallet still has that request, answer it there: asking again could send it twice.',
    { reason: 'REQUEST_UNANSWERED', retryable: true },
  )

/** One call's view of a transfer and its record. */
function openRun(services: WalletServices, given: WalletTransfer) {
  const journal = openWalletJournal(services, given.sender)
  const changeAttempts = (change: (attempt: Attempt) => Attempt | []) =>
    journal.update(given, ({ attempts }) => ({ attempts: attempts.flatMap(change) }))
  const changeAttempt = (id: string, changes: Partial<Attempt>) =>
    changeAttempts((attempt) => (attempt.id === id ? { ...attempt, ...changes } : attempt))
  const progress = () => walletProgress(services, given)
  return { services, given, journal, action: actionOf(services, given), changeAttempts, changeAttempt, progress }
}

type Run = ReturnType<typeof openRun>
type Pending = Extract<WalletProgress, { attempt: unknown }>['attempt']

/** Written before the wallet is asked. `head` is the newest block of its chain. */
const addAttempt = ({ given, journal }: Run, attempt: Attempt, head: number) =>
  journal.update(given, ({ attempts, afterBlock }) => ({
    attempts: [...attempts, attempt],
    afterBlock: attempts.length > 0 ? afterBlock : head,
    triedAt: Date.now(),
  }))

async function findStored({ given, journal, action }: Run) {
  const all = await journal.list()
  return findLanded(action, all.find((other) => other.id === given.id) ?? given, all)
}

function followProposal(run: Run, subject: string, options: RunOptions) {
  return awaitProposal(run.action.link, subject, async () => !!(await findStored(run)), options)
}

async function askContractWallet(run: Run, wallet: Wallet, call: Call, head: number, options: RunOptions) {
  const { link } = run.action
  const subject = newId()
  await addAttempt(run, { id: subject, nonceIs: 'guessed', isProposal: true }, head)
  try {
    await proposeCall(link, wallet, { subject }, call, options.signal)
  } catch (error) {
    const proposal = await findProposal(link, subject)
    if (!proposal || proposal.outcome) await run.changeAttempts((other) => (other.id === subject ? [] : other))
    throw error
  }
  await followProposal(run, subject, options)
}

/** Transfers are known by their effects, so two equal ones in a wallet's queue could not be told apart. */
async function checkNoOtherProposed({ services, given, journal }: Run) {
  const all = await journal.list()
  for (const other of all) {
    if (other.id === given.id || other.landed || !other.attempts.some(({ isProposal }) => isProposal)) continue
    const progress = await readProgress(actionOf(services, other), other, all)
    if (progress.state === 'landed') await journal.update(other, () => ({ landed: progress.landed }))
    if ('subject' in progress)
      throw new GhostError(
        'WALLET_BUSY',
        'An earlier transfer waits in your wallet. Execute or reject it, then try again.',
        { retryable: true },
      )
  }
}

/** Asks the wallet, unless an earlier attempt turns up meanwhile. Returns the transaction that it answered with. */
async function ask(run: Run, wallet: Wallet, options: RunOptions): Promise<Pending | undefined> {
  const { given, action } = run
  const { link } = action
  // Only a signer in this process is sure to use our nonce. A browser's wallet chooses its own.
  const canPin = wallet.account.type === 'local'
  async function freeNonce() {
    const now = await run.progress()
    if (now.state === 'unanswered') throw unanswered()
    if (now.state !== 'unsent') return undefined
    if (now.isWalletBusy) throw walletBusy()
    if (now.isRepeat && !canPin && now.transfer.attempts.some(({ isDismissed }) => !isDismissed)) throw unanswered()
    return now.nonce
  }

  if ((await freeNonce()) === undefined) return undefined
  if (!isAddressEqual(wallet.account.address, given.sender))
    throw new GhostError('WRONG_WALLET', `This was planned from ${given.sender}. Switch your wallet to it.`, {
      retryable: true,
    })
  await checkNoOtherProposed(run)
  const call = await action.prepare(wallet, options)
  const transaction = await withGas(link, wallet, call)
  const isContract = await isContractWallet(link, wallet.account)
  await checkWallet(link, wallet)
  const head = Number(await link.client.getBlockNumber())
  // Again, since an approval takes time and a nonce.
  const nonce = await freeNonce()
  if (nonce === undefined) return undefined
  // Behind a gap, the repeat would wait for good, and with a lower nonce both attempts could land.
  if (canPin && nonce > (await link.client.getTransactionCount({ address: given.sender, blockTag: 'pending' })))
    throw unanswered()
  options.onProgress?.({ stage: 'signing' })
  throwIfCancelled(options.signal)
  if (isContract) return void (await askContractWallet(run, wallet, call, head, options))

  const attempt = { id: newId(), nonce, nonceIs: canPin ? 'pinned' : 'guessed' } as const
  await addAttempt(run, attempt, head)
  // The answer is recorded even if it comes after the caller has stopped waiting.
  const answer = wallet.sendTransaction({ ...transaction, ...(canPin && { nonce }) }).then(
    async (hash) => {
      await run.changeAttempt(attempt.id, { hash })
      return { ...attempt, hash }
    },
    async (error) => {
      // A node can refuse a signed transaction that another node has already taken.
      if (canPin ? normalizeError(error).code === 'WALLET_REFUSED' : isRefusal(error))
        await run.changeAttempts((other) => (other.id === attempt.id ? [] : other))
      throw error
    },
  )
  return cancellable(answer, options.signal)
}

async function confirm(run: Run, { id, hash, nonce, nonceIs }: Pending, options: RunOptions) {
  const { given, action } = run
  let isGuess = nonceIs === 'guessed'
  async function hasLanded() {
    const seen = isGuess && (await action.link.client.getTransaction({ hash }).catch(undefinedIfNotFound))
    if (seen && isAddressEqual(seen.from, given.sender)) {
      await run.changeAttempt(id, { nonce: seen.nonce, nonceIs: 'seen' })
      isGuess = false
    }
    return !!(await findStored(run))
  }
  options.onProgress?.({ stage: 'confirming' })
  await follow(action.link, { hash, nonce, from: given.sender }, hasLanded, options)
}

async function land(run: Run, wallet: Wallet | undefined, options: WalletSendOptions): Promise<Landed> {
  const { given, journal } = run
  const { link } = run.action
  throwIfCancelled(options.signal)
  options.onProgress?.({ stage: 'syncing' })
  if (options.askAgain) {
    // The user's word covers only the requests that existed when they gave it.
    const known = given.attempts.map(({ id }) => id)
    await run.changeAttempts((attempt) => (known.includes(attempt.id) ? { ...attempt, isDismissed: true } : attempt))
    for (const { id, isProposal } of given.attempts) if (isProposal) await closeProposal(link, id, 'rejected')
  }
  for (;;) {
    const now = await run.progress()
    if (now.state === 'landed') {
      await journal.update(given, () => ({ landed: now.landed, triedAt: Date.now() }))
      return now.landed
    }
    if ('subject' in now) {
      await followProposal(run, now.subject, options)
      continue
    }
    if (now.state !== 'pending' && !wallet)
      throw new GhostError('TRANSACTION_DROPPED', 'The chain does not show this transfer.', { retryable: true })
    const attempt = now.state === 'pending' ? now.attempt : await ask(run, wallet as Wallet, options)
    if (attempt) await confirm(run, attempt, options)
  }
}

export interface Sendable {
  transfer: WalletTransfer
  /** Set where a damaged record is to be discarded. It names the wallet's latest equal transfer, if that is recent. */
  damage?: { equalTransaction?: string }
  /** The release's file for this request, which the journal replaces. */
  releasedFile?: { name: string; isDamaged: boolean }
}

async function takeOverRecords(services: WalletServices, { transfer, damage, releasedFile }: Sendable) {
  const store = walletStore(services)
  if (damage) await openWalletJournal(services, transfer.sender).discardIfDamaged()
  if (releasedFile?.isDamaged) return store.setAside(releasedFile.name)
  if (!releasedFile) return
  await adoptWalletTransfer(services, transfer)
  await store.remove(releasedFile.name)
}

/**
 * Sends a planned transfer, or goes on with one that was interrupted at any point, and returns once it is mined.
 * Without a wallet it only follows what was sent.
 */
export function sendWalletTransfer(
  services: WalletServices,
  planned: Sendable,
  wallet: Wallet | undefined,
  options: WalletSendOptions = {},
): Promise<Landed> {
  const { transfer } = planned
  const run = openRun(services, transfer)
  const chain = run.action.link.chain.id
  let landed: Landed
  // One wallet's transfers take turns, since each needs the next nonce and may need the allowance.
  async function landInTurn() {
    const turn = withLock(`ghostlight/wallet/${chain}/${transfer.sender}`, () => land(run, wallet, options))
    landed = await cancellable(turn, options.signal)
    return landed
  }
  return withGhostErrors(chain, async () => {
    beingSent.add(transfer.id)
    try {
      await takeOverRecords(services, planned)
      await landInTurn()
      await options.afterwards?.(landed, landInTurn)
      // Last of all, since from here on an equal request without a key is sent anew.
      await run.journal.update(transfer, () => ({ isReported: true }))
      return landed
    } finally {
      beingSent.delete(transfer.id)
    }
  })
}
