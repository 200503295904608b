import { type Address, encodeFunctionData, zeroAddress } from 'viem'
import { wordHex } from '../../protocol/bytes.ts'
import { GhostError } from '../../protocol/error.ts'
import type { Connection } from '../chain/connection.ts'
import { commitGasCeiling, feeCeiling, positionAllowance } from '../chain/gas.ts'
import { type Call, estimateGas, type Wallet } from '../chain/wallet.ts'
import { NATIVE } from '../deployment.ts'
import { CommitRevealVault, GhostERC20 } from '../generated/abis.ts'
import { type Session, syncAccount } from '../session.ts'
import { publicBalance } from '../tokens/state.ts'
import { allowVault } from './allowance.ts'
import type { CommitOperation } from './journal.ts'
import { planCommit } from './plan.ts'
import type { RunOptions } from './progress.ts'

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

/** Refuses, before any signature, a commit that the chain would. */
export async function checkCommit(connection: Connection, token: Address, holder: Address, amount: bigint) {
  if (amount > (await publicBalance(connection, token, holder))) {
    throw new GhostError('INSUFFICIENT_BALANCE', 'This is more than your wallet holds.', { retryable: true })
  }
  if (
    token !== NATIVE &&
    !(await connection.client.readContract({ abi: GhostERC20, address: token, functionName: 'ghostEnabled' }))
  ) {
    throw new GhostError('CONTRACT_REFUSED', 'The token’s owner has not enabled ghost mode yet.', { retryable: true })
  }
}

/** The commit's transaction. It always adds the same leaf, which the tree takes only once. */
export async function prepareCommit(
  session: Session,
  operation: CommitOperation,
  wallet: Wallet,
  options: RunOptions,
): Promise<Call> {
  const { connection, scanner, prover } = session
  const {
    token,
    amount,
    steps: [step],
  } = operation
  await checkCommit(connection, token, wallet.account.address, amount)
  await prover.check(options)

  const taken = await scanner.path(step.note.leaf)
  if (taken && !(await syncAccount(session)).notes.some(({ leaf }) => leaf === step.note.leaf)) {
    // Someone copied the pending commit with a memo of their own, so ours can no longer land.
    step.note = (await planCommit(session, token, amount)).steps[0].note
  }

  const permit = token === NATIVE ? undefined : await allowVault(connection, wallet, token, amount, options)
  const args = [wordHex(step.note.commitment), token, amount, zeroAddress, '0x', step.note.memo] as const
  const data = permit
    ? encodeFunctionData({ abi: CommitRevealVault, functionName: 'commitNoteWithPermit', args: [...args, permit] })
    : encodeFunctionData({ abi: CommitRevealVault, functionName: 'commitNote', args })
  const call = { to: connection.network.vault, data, value: token === NATIVE ? amount : 0n }
  const { treeSize } = await scanner.pool()
  return { ...call, gas: (await estimateGas(connection, wallet, call)) + positionAllowance(treeSize, 1) }
}
