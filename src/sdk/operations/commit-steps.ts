// What the kinds of commit share.
import { type Address, size } from 'viem'
import { GhostError } from '../../protocol/error.ts'
import { commitBlinding, requestMark } from '../../protocol/marks.ts'
import { VALUE_LIMIT } from '../../protocol/note.ts'
import type { AccountView } from '../account/view.ts'
import type { Connection } from '../chain/connection.ts'
import { commitCeiling, feeCeiling, headroom, readChainCosts } from '../chain/gas.ts'
import { type Call, estimateGas, type Wallet } from '../chain/wallet.ts'
import { NATIVE, tagOf } from '../config/deployment.ts'
import { publicBalance } from '../contracts/tokens.ts'
import type { Allowance } from './allowance.ts'
import type { BuildOptions, Built } from './kinds/kind.ts'
import { noteFor } from './notes.ts'
import type { CommitOperation, CommitStep } from './operation.ts'
import { type Session, syncAccount } from './session.ts'
import { commitStatus } from './status.ts'

/** A commit's attempt is one byte. */
const MOST_ATTEMPTS = 256

export function checkCommitAmount(amount: bigint) {
  if (amount <= 0n) throw new GhostError('INVALID_AMOUNT', 'The amount must be more than zero.')
  if (amount >= VALUE_LIMIT)
    throw new GhostError('INVALID_AMOUNT', 'This is too large for one commit. Split it into several.')
}

/** All of a token's balance; for the native coin, what is left after the commit's own fees. */
export async function maxCommit(connection: Connection, token: Address, holder: Address, treeSize: number) {
  const balance = await publicBalance(connection, token, holder)
  if (token !== NATIVE) return balance
  const costs = await readChainCosts(connection.client)
  // With extras, since a rule may be added after the amount is chosen.
  const reserve = await feeCeiling(connection.client, costs, [commitCeiling(costs, treeSize, true)])
  return balance > reserve ? balance - reserve : 0n
}

export async function checkBalance(connection: Connection, token: Address, holder: Address, amount: bigint) {
  const available = await publicBalance(connection, token, holder)
  if (amount > available)
    throw new GhostError('INSUFFICIENT_BALANCE', 'This is more than your wallet holds.', {
      retryable: true,
      details: { available },
    })
}

/** A key holds no line feed, so the key of a later step is no other transfer's. */
const stepKey = ({ idempotencyKey, id }: CommitOperation, index: number) =>
  `${idempotencyKey ?? id}${index > 0 ? `\n${index}` : ''}`

async function commitStep(session: Session, operation: CommitOperation, holders: string[], index: number, attempt = 0) {
  const { keys, connection } = session
  const key = stepKey(operation, index)
  const note = await noteFor(session, holders[index] as string, {
    value: operation.amount / BigInt(holders.length),
    tag: tagOf(connection.network.deployment, operation),
    blinding: commitBlinding(keys.viewKey, connection.network.scope, key, attempt),
  })
  return { note, mark: requestMark(keys.viewKey, key) } satisfies CommitStep
}

/** Gives the operation one step for each holder, with an equal share of the amount. */
export async function withCommitSteps<T extends CommitOperation>(session: Session, operation: T, holders: string[]) {
  return { ...operation, steps: await Promise.all(holders.map((_, at) => commitStep(session, operation, holders, at))) }
}

/** Someone can copy a pending commit with a memo of their own. Its leaf is then taken, and ours needs the next. */
export async function replaceTakenLeaf<T extends CommitOperation>(
  session: Session,
  view: AccountView,
  operation: T,
  holders: string[],
): Promise<T> {
  const index = commitStatus(operation, view).steps.indexOf('open')
  let planned = operation
  for (let attempt = 1; attempt < MOST_ATTEMPTS; attempt++) {
    const isInTree = await session.scanner.hasLeaf((planned.steps[index] as CommitStep).note.leaf)
    // Our own commit may have landed since `view`.
    if (!isInTree || commitStatus(planned, await syncAccount(session)).steps[index] === 'done') return planned
    planned = {
      ...planned,
      steps: planned.steps.with(index, await commitStep(session, planned, holders, index, attempt)),
    }
  }
  throw new GhostError('NOTE_UNAVAILABLE', 'Others have copied every attempt at this commit. Use another key.')
}

/** `prepare` gets what the commit needs from the wallet, and returns its transaction with any approval that is still due. */
export async function buildCommit(
  { connection, scanner, prover }: Session,
  options: BuildOptions,
  prepare: (wallet: Wallet) => Promise<Call & Pick<Allowance, 'approvals'>>,
): Promise<Built> {
  const wallet = options.wallet as Wallet
  // Nothing is committed without the files that can reveal it.
  await prover.check(options)
  const { approvals, ...call } = await prepare(wallet)
  // Only the wallet can estimate a call whose approval has not landed.
  if (approvals) return { call, batch: { ...approvals, calls: [...approvals.calls, call] } }
  const { treeSize } = await scanner.pool()
  const room = headroom(await readChainCosts(connection.client), treeSize, 1, size(call.data))
  return { call: { ...call, gas: (await estimateGas(connection, wallet, call)) + room } }
}
