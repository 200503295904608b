// Deploys, enables and mints in one request to the wallet. A batch need not be atomic, so a second one could mint
// although its deploy fails. Its mint is therefore put on record like any other, before the wallet is asked.
import * as z from 'zod/mini'
import { isTransactionGone } from '../chain/follow.ts'
import { awaitProposal, closeProposal, findProposal, propose } from '../chain/proposals.ts'
import { checkNothingPending, checkWallet, isContractWallet, type Wallet } from '../chain/wallet.ts'
import { awaitBatch, batchFailed, batchSupport, cannotBatch, newBatchId, sendBatch } from '../chain/wallet-calls.ts'
import { cancellable, throwIfCancelled } from '../core/async.ts'
import { normalizeError } from '../core/errors.ts'
import type { RunOptions } from '../operations/progress.ts'
import { decodeJson, encodeJson } from '../storage/json.ts'
import { type Launch, type LaunchStep, launchCalls, launchStepsLeft } from './tokens.ts'
import {
  type Attempt,
  openWalletJournal,
  type WalletServices,
  type WalletTransfer,
  walletStore,
} from './wallet-journal.ts'
import { launchKey } from './wallet-plan.ts'
import { sendWalletTransfer, unanswered, type WalletSendOptions, walletProgress } from './wallet-send.ts'

const recordSchema = z.object({
  /** Ours. It also names the mint's attempt. */
  id: z.string(),
  /** The wallet's, which should be the same. */
  walletId: z.optional(z.string()),
  state: z.enum(['asked', 'accepted', 'over']),
  /** A contract wallet was asked, and `id` is the subject of that proposal. */
  isProposal: z.optional(z.boolean()),
  /** What the batch asked for. The user may have gone back since, and typed another supply. */
  supply: z.bigint(),
  steps: z.array(z.enum(['deploy', 'enable', 'mint'])),
})

type BatchRecord = z.infer<typeof recordSchema>

function openBatch(services: WalletServices, { address, deployer }: Launch) {
  const store = walletStore(services)
  const journal = openWalletJournal(services, deployer)
  const name = `launch-batch-v1/${deployer}/${address}`

  function mintOf({ supply }: Pick<BatchRecord, 'supply'>): WalletTransfer {
    const [idempotencyKey, now] = [launchKey(address, supply), Date.now()]
    const order = { kind: 'mint' as const, sender: deployer, token: address, to: deployer, amount: supply }
    return {
      ...order,
      id: `key:${idempotencyKey}`,
      idempotencyKey,
      createdAt: now,
      triedAt: now,
      afterBlock: 0,
      attempts: [],
    }
  }

  /** Undefined if it is damaged too. The mint's own record then still stops a second one. */
  async function read() {
    const bytes = await store.get(name)
    try {
      return bytes && recordSchema.parse(decodeJson(bytes))
    } catch {
      return undefined
    }
  }

  const write = (record: BatchRecord) => store.set(name, encodeJson(record))

  return {
    journal,
    mintOf,
    read,
    write,
    /** A late answer must not touch the record of a later request. */
    async settle(id: string, changes: Partial<BatchRecord> | undefined) {
      const record = await read()
      if (record?.id !== id || record.state === 'over') return
      await (changes ? write({ ...record, ...changes }) : store.remove(name))
    },
    /** Lets the mint be asked for again. An attempt that may have reached the chain stays, so that it is still found. */
    async releaseMint(record: BatchRecord, mayHaveLeft: boolean) {
      if (!record.steps.includes('mint') || !(await journal.read())) return
      const release = (attempt: Attempt) => (mayHaveLeft ? { ...attempt, isDismissed: true } : [])
      await journal.update(mintOf(record), ({ attempts }) => ({
        attempts: attempts.flatMap((attempt) => (attempt.id === record.id ? release(attempt) : attempt)),
      }))
    },
  }
}

/** Whether the wallet may still hold, or be sending, a batch for this launch. */
export async function hasOpenBatch(services: WalletServices, launch: Launch) {
  const record = await openBatch(services, launch).read()
  return !!record && record.state !== 'over'
}

/** Whether the wallet can take these steps in one request. After a batch has failed, they go one at a time. */
export async function launchBatchSupport(
  services: WalletServices,
  wallet: Wallet,
  launch: Launch,
  steps: LaunchStep[],
) {
  if (steps[0] !== 'deploy' || steps.length < 2) return undefined
  const { read, journal, mintOf } = openBatch(services, launch)
  const transfers = await journal.read()
  if (!transfers || transfers.some(({ id }) => id === mintOf(launch).id) || (await read())) return undefined
  return batchSupport(services.connection, wallet)
}

/** Hands `steps` to the wallet as one batch, if it takes one. */
export async function askForBatch(
  services: WalletServices,
  wallet: Wallet,
  launch: Launch,
  steps: LaunchStep[],
  { signal, onProgress }: RunOptions,
) {
  const { connection } = services
  const { client } = connection
  const support = await launchBatchSupport(services, wallet, launch, steps)
  if (!support) return
  const batch = openBatch(services, launch)
  const afterBlock = Number(await client.getBlockNumber())
  const nonce = await client.getTransactionCount({ address: launch.deployer, blockTag: 'pending' })
  const isProposal = await isContractWallet(connection, wallet.account)
  await checkWallet(connection, wallet)
  onProgress?.({ stage: 'signing' })
  throwIfCancelled(signal)

  const id = newBatchId()
  const record: BatchRecord = { id, state: 'asked', supply: launch.supply, steps, isProposal }
  await batch.write(record)
  if (steps.includes('mint'))
    await batch.journal.update(batch.mintOf(launch), () => ({
      afterBlock,
      attempts: [{ id, nonce, nonceIs: 'guessed', isProposal }],
    }))
  const calls = steps.map((step) => launchCalls(connection, launch)[step])
  const ask = () => sendBatch(connection, wallet, id, { calls, isAtomic: support.isAtomic })
  const asking = isProposal ? propose(connection, launch.deployer, { subject: id, isBatch: true }, ask) : ask()
  const answer = asking.then(
    (walletId) => batch.settle(id, { state: 'accepted', walletId: walletId || undefined }),
    async (error) => {
      const { code } = normalizeError(error)
      // Any other failure may have come after the batch left.
      if (!cannotBatch(error) && code !== 'WALLET_REFUSED' && code !== 'WRONG_CHAIN') throw error
      await batch.releaseMint(record, false)
      await batch.settle(id, cannotBatch(error) ? { state: 'over' } : undefined)
      if (!cannotBatch(error)) throw error
    },
  )
  await cancellable(answer, signal)
}

/** Waits for a contract wallet's batch. It ends as `awaitBatch` does, or with the owners' rejection. */
async function awaitProposedBatch(
  { connection }: WalletServices,
  wallet: Wallet,
  subject: string,
  landed: () => Promise<boolean>,
  options: WalletSendOptions,
) {
  if (options.askAgain) await closeProposal(connection, subject, 'rejected')
  const proposal = await findProposal(connection, subject)
  if (!proposal) return (await landed()) ? 'landed' : 'unknown'
  // A wallet that never answered may be one that cannot take the batch.
  if (proposal.outcome === 'rejected' && !(await landed())) return proposal.hash ? 'rejected' : 'over'
  return awaitProposal(connection, subject, landed, options, wallet).then(
    () => 'landed' as const,
    (error) => (isTransactionGone(error) ? ('over' as const) : Promise.reject(error)),
  )
}

/** Returns once no batch of this launch can still land, and throws if the open one has failed or cannot be traced. */
export async function followBatch(
  services: WalletServices,
  wallet: Wallet,
  launch: Launch,
  options: WalletSendOptions,
) {
  const { connection } = services
  const batch = openBatch(services, launch)
  const record = await batch.read()
  if (!record || record.state === 'over') return
  options.onProgress?.({ stage: 'confirming' })
  const stepsLeft = () => launchStepsLeft(connection, { ...launch, supply: record.supply })
  const landed = async () => !(await stepsLeft()).some((step) => record.steps.includes(step))
  // The wallet's answer may come late.
  const current = () => batch.read().then((now) => now && { id: now.walletId ?? now.id, state: now.state })
  const end = await (record.isProposal
    ? awaitProposedBatch(services, wallet, record.id, landed, options)
    : awaitBatch(connection, wallet, current, landed, options))
  if (end === 'closed') return
  if (end === 'landed') {
    const transfer = batch.mintOf(record)
    const canReport = record.steps.includes('mint') && (await batch.journal.read())
    if (canReport && (await walletProgress(services, transfer)).state === 'landed')
      await sendWalletTransfer(services, { transfer }, undefined)
    return batch.settle(record.id, undefined)
  }
  if (end === 'unknown' && !options.askAgain) throw unanswered()
  if (end === 'unknown') await checkNothingPending(connection, launch.deployer)
  await batch.releaseMint(record, end === 'unknown' || !(await stepsLeft()).includes('deploy'))
  // Owners who rejected a batch can be asked for another, and need not sign three times.
  await batch.settle(record.id, end === 'rejected' ? undefined : { state: 'over' })
  if (end === 'over') throw batchFailed()
}
