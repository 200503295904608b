// Takes a token from wherever its launch has stopped to deployed, enabled and minted.
import { bytesToBigInt, size, stringToBytes } from 'viem'
import { randomBytes } from '../../protocol/bytes.ts'
import { reservedSalt } from '../../protocol/salt.ts'
import type { Connection } from '../chain/connection.ts'
import { readChainCosts } from '../chain/gas.ts'
import { gasUnder } from '../chain/gas-schedule.ts'
import { dataCost, feeBesideGas } from '../chain/rollup-fees.ts'
import type { SentTransaction, Wallet } from '../chain/wallet.ts'
import { cancellable, throwIfCancelled } from '../core/async.ts'
import { withGhostErrors } from '../core/errors.ts'
import type { Stage } from '../operations/progress.ts'
import { withLock } from '../storage/lock.ts'
import { askForBatch, followBatch } from './launch-batch.ts'
import {
  checkDeployer,
  type Launch,
  type LaunchStep,
  launchCalls,
  launchStepsLeft,
  planLaunchMint,
  runLaunchStep,
} from './tokens.ts'
import type { WalletServices } from './wallet-journal.ts'
import { sendWalletTransfer } from './wallet-send.ts'

/** A node cannot estimate calls to a token that does not exist yet. test/issuing.test.ts holds these against the contract. */
const GAS_AFTER_DEPLOY = { enable: { gas: 30_000n, slots: 0.25 }, mint: { gas: 85_000n, slots: 2 } }

/** What the steps would cost at today's prices, in the native coin. */
export async function launchCost(connection: Connection, launch: Launch, steps: LaunchStep[]) {
  const { client } = connection
  // Stand-ins of the same size, since the node could otherwise take the name or the salt before the user has decided.
  const blank = (text: string) => 'x'.repeat(stringToBytes(text).length)
  const salt = reservedSalt(launch.deployer, bytesToBigInt(randomBytes(8)))
  const calls = launchCalls(connection, {
    ...launch,
    name: blank(launch.name),
    symbol: blank(launch.symbol),
    salt,
  })
  const [{ schedule, rollup }, price] = await Promise.all([readChainCosts(client), client.getGasPrice()])
  const total = { gas: 0n, fee: 0n }
  for (const step of steps) {
    const bytes = size(calls[step].data)
    const gas =
      step === 'deploy'
        ? await client.estimateGas({ account: launch.deployer, ...calls.deploy, prepare: false })
        : gasUnder(schedule, GAS_AFTER_DEPLOY[step]) + dataCost(rollup, bytes).gas
    total.gas += gas
    total.fee += gas * price + feeBesideGas(rollup, { gas, bytes })
  }
  return total
}

type SentStep = SentTransaction & { step: LaunchStep }

export interface LaunchOptions {
  signal?: AbortSignal
  /** False leaves ghost mode off. */
  enable?: boolean
  askAgain?: boolean
  discardDamaged?: boolean
  /** A transaction from before a reload. It is followed, and its step is not sent again. */
  sent?: SentStep
  onSent?(sent: SentStep): void
  /** `step` is undefined while all steps are with the wallet as one batch. */
  onProgress?(stage: Stage, step?: LaunchStep): void
}

async function runSteps(services: WalletServices, wallet: Wallet, launch: Launch, options: LaunchOptions) {
  const { connection } = services
  const { signal, askAgain, sent } = options
  const reporting = (step?: LaunchStep) => ({
    signal,
    onProgress: ({ stage }: { stage: Stage }) => options.onProgress?.(stage, step),
  })
  const stepsLeft = async () =>
    (await launchStepsLeft(connection, launch)).filter((step) => step !== 'enable' || options.enable !== false)

  throwIfCancelled(signal)
  checkDeployer(wallet, launch)
  await followBatch(services, wallet, launch, { ...reporting(), askAgain })
  if (!sent) {
    await askForBatch(services, wallet, launch, await stepsLeft(), reporting())
    await followBatch(services, wallet, launch, reporting())
  }
  for (const step of await stepsLeft()) {
    if (step === 'mint') {
      const planned = await planLaunchMint(services, launch, options.discardDamaged)
      await sendWalletTransfer(services, planned, wallet, { ...reporting(step), askAgain })
      continue
    }
    options.onProgress?.('signing', step)
    await runLaunchStep(connection, wallet, launch, step, {
      ...reporting(step),
      askAgain,
      sent: sent?.step === step ? sent : undefined,
      onSent(transaction) {
        options.onSent?.({ ...transaction, step })
        options.onProgress?.('confirming', step)
      },
    })
  }
}

/** One confirmation where the wallet takes batches, and otherwise one for each step. It is safe to call again. */
export const runLaunch = (services: WalletServices, wallet: Wallet, launch: Launch, options: LaunchOptions = {}) =>
  withGhostErrors(services.connection.chain.id, () =>
    cancellable(
      withLock(`ghostlight/launch/${launch.address}`, () => runSteps(services, wallet, launch, options)),
      options.signal,
    ),
  )
