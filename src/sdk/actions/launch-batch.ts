// Deploys, enables and mints in one request to the wallet. A batch need not be atomic, so a second one could mint
// although its deploy fails. Its mint is therefore put on record like any other, before the wallet is asked.
import { bytesToHex } from 'viem'
import * as z from 'zod/mini'
import { randomBytes } from '../../protocol/bytes.ts'
import { GhostError } from '../../protocol/error.ts'
import { checkNothingPending, checkWallet, type Wallet } from '../chain/wallet.ts'
import { batchState, batchSupport, cannotBatch } from '../chain/wallet-calls.ts'
import { cancellable, sleep, throwIfCancelled } from '../core/async.ts'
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

const POLL_MILLISECONDS = 700
/** How often in a row a wallet may fail to say how a batch stands, if it took the batch and if it never answered. */
const SILENT_POLLS = { accepted: 60, asked: 2 }

const recordSchema = z.object({
  /** Ours. It also names the mint's attempt. */
  id: z.string(),
  /** The wallet's, which should be the same. */
  walletId: z.optional(z.string()),
  state: z.enum(['asked', 'accepted', 'over']),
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
  const { client, chain } = connection
  const support = await launchBatchSupport(services, wallet, launch, steps)
  if (!support) return
  const batch = openBatch(services, launch)
  const afterBlock = Number(await client.getBlockNumber())
  const nonce = await client.getTransactionCount({ address: launch.deployer, blockTag: 'pending' })
  await checkWallet(connection, wallet)
  onProgress?.({ stage: 'signing' })
  throwIfCancelled(signal)

  // With an id of our own, the wallet can be asked about a batch whose answer was lost.
  const id = bytesToHex(randomBytes(32))
  const record: BatchRecord = { id, state: 'asked', supply: launch.supply, steps }
  await batch.write(record)
  if (steps.includes('mint'))
    await batch.journal.update(batch.mintOf(launch), () => ({
      afterBlock,
      attempts: [{ id, nonce, nonceIs: 'guessed' }],
    }))
  const calls = steps.map((step) => launchCalls(connection, launch)[step])
  const answer = wallet.sendCalls({ id, chain, calls, forceAtomic: support.isAtomic }).then(
    (accepted) => batch.settle(id, { state: 'accepted', walletId: accepted.id }),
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

const batchFailed = () =>
  new GhostError(
    'TRANSACTION_REVERTED',
    'Your wallet could not finish the steps together. Go on, and it is asked for the rest one at a time.',
    { retryable: true },
  )

/** Returns once no batch of this launch can still land, and throws if the open one has failed or cannot be traced. */
export async function followBatch(
  services: WalletServices,
  wallet: Wallet,
  launch: Launch,
  options: WalletSendOptions,
) {
  const { connection } = services
  const { signal, askAgain, onProgress } = options
  const batch = openBatch(services, launch)
  for (let silent = 0; ; await sleep(POLL_MILLISECONDS, signal)) {
    const record = await batch.read()
    if (!record || record.state === 'over') return
    if (silent === 0) onProgress?.({ stage: 'confirming' })
    // The chain is read last, so that a batch that lands meanwhile is never taken for a failed one.
    const state = await cancellable(batchState(connection, wallet, record.walletId ?? record.id), signal)
    const left = await launchStepsLeft(connection, { ...launch, supply: record.supply })
    if (!record.steps.some((step) => left.includes(step))) {
      const transfer = batch.mintOf(record)
      const canReport = record.steps.includes('mint') && (await batch.journal.read())
      if (canReport && (await walletProgress(services, transfer)).state === 'landed')
        await sendWalletTransfer(services, { transfer }, undefined)
      return batch.settle(record.id, undefined)
    }
    silent = state === 'unknown' ? silent + 1 : 0
    if (state === 'pending') continue
    if (state === 'unknown' && !askAgain) {
      if (silent < SILENT_POLLS[record.state]) continue
      throw unanswered()
    }
    if (state === 'unknown') await checkNothingPending(connection, launch.deployer)
    await batch.releaseMint(record, state === 'unknown' || !left.includes('deploy'))
    await batch.settle(record.id, { state: 'over' })
    if (state === 'over') throw batchFailed()
  }
}
