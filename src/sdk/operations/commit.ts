import { type Address, encodeFunctionData, zeroAddress } from 'viem'
import { wordHex } from '../../protocol/bytes.ts'
import { GhostError } from '../../protocol/error.ts'
import type { Output } from '../../protocol/spend.ts'
import { approveExactly } from '../chain/approve.ts'
import type { Connection } from '../chain/connection.ts'
import { commitGasCeiling, feeCeiling, positionAllowance } from '../chain/gas.ts'
import { type Call, estimateGas, type Wallet } from '../chain/wallet.ts'
import { NATIVE, tagOf } from '../config/deployment.ts'
import { publicBalance } from '../contracts/tokens.ts'
import { CommitRevealVault, GhostERC20, GhostWrapper } from '../generated/abis.ts'
import { allowVault } from './allowance.ts'
import { appNoteCommitData } from './app-notes.ts'
import type { CommitOperation, CommitStep } from './journal.ts'
import { checkCommitPolicy } from './policy-check.ts'
import type { RunOptions } from './progress.ts'
import { type Session, spendKeysOf, syncAccount } from './session.ts'
import { hasLanded } from './status.ts'
import { noteFor } from './step.ts'

/** All of a token's balance; for the native coin, what is left after the commit's own gas. */
export async function maxCommit(
  connection: Connection,
  token: Address,
  holder: Address,
  treeSize: number,
): Promise<bigint> {
  const balance = await publicBalance(connection, token, holder)
  const reserve = token === NATIVE ? await feeCeiling(connection, commitGasCeiling(treeSize)) : 0n
  return balance > reserve ? balance - reserve : 0n
}

export async function checkBalance(connection: Connection, token: Address, holder: Address, amount: bigint) {
  if (amount > (await publicBalance(connection, token, holder)))
    throw new GhostError('INSUFFICIENT_BALANCE', 'This is more than your wallet holds.', { retryable: true })
}

/** Refuses, before any signature, a commit that the chain would. */
export async function checkCommit(connection: Connection, token: Address, holder: Address, amount: bigint) {
  await checkBalance(connection, token, holder, amount)
  if (
    token !== NATIVE &&
    !(await connection.client.readContract({ abi: GhostERC20, address: token, functionName: 'ghostEnabled' }))
  ) {
    throw new GhostError('CONTRACT_REFUSED', 'The token’s owner has not enabled ghost mode yet.', { retryable: true })
  }
}

async function tokenCommitData(
  { connection }: Session,
  operation: CommitOperation,
  { commitment, memo }: Output,
  wallet: Wallet,
  options: RunOptions,
) {
  const { token, amount, policy, wrap } = operation
  if (wrap) {
    const approval = { token: wrap.underlying, spender: wrap.wrapper, amount }
    await approveExactly(connection, wallet, approval, options, () => options.onProgress?.({ stage: 'approving' }))
    return encodeFunctionData({
      abi: GhostWrapper,
      functionName: 'wrapAndCommit',
      args: [amount, wordHex(commitment), memo],
    })
  }
  const permit = token === NATIVE ? undefined : await allowVault(connection, wallet, token, amount, options)
  const args = [
    wordHex(commitment),
    token,
    amount,
    policy?.policyId ?? zeroAddress,
    policy?.policyParams ?? '0x',
    memo,
  ] as const
  return permit
    ? encodeFunctionData({ abi: CommitRevealVault, functionName: 'commitNoteWithPermit', args: [...args, permit] })
    : encodeFunctionData({ abi: CommitRevealVault, functionName: 'commitNote', args })
}

/** A step's transaction. It always adds the same leaf, which the tree takes only once. */
export async function prepareCommit(
  session: Session,
  operation: CommitOperation,
  step: CommitStep,
  wallet: Wallet,
  options: RunOptions,
): Promise<Call> {
  const { connection, scanner, prover } = session
  const { deployment, vault } = connection.network
  const { token, amount, policy, label, wrap } = operation
  if (wrap) await checkBalance(connection, wrap.underlying, wallet.account.address, amount)
  else if (!label) await checkCommit(connection, token, wallet.account.address, amount)
  // Again, since a commit can be resumed after its end date.
  if (policy) await checkCommitPolicy(session, policy, token, { isConfirmed: true })
  await prover.check(options)

  if ((await scanner.path(step.note.leaf)) && !hasLanded(step.note.leaf, await syncAccount(session))) {
    // Someone copied the pending commit with a memo of their own, so ours can no longer land.
    step.note = await noteFor(spendKeysOf(session), step.holder, step.note.value, tagOf(deployment, operation))
  }

  const data = label
    ? await appNoteCommitData(connection, wallet, label, step.note, options)
    : await tokenCommitData(session, operation, step.note, wallet, options)
  const call = { to: wrap?.wrapper ?? vault, data, value: !label && token === NATIVE ? amount : 0n }
  const { treeSize } = await scanner.pool()
  return { ...call, gas: (await estimateGas(connection, wallet, call)) + positionAllowance(treeSize, 1) }
}
