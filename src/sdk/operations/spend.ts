import { type Address, encodeFunctionData } from 'viem'
import { applicationContextOf } from '../../protocol/label.ts'
import { buildWitness, contextOf, publicInputs } from '../../protocol/spend.ts'
import type { Network } from '../chain/connection.ts'
import { positionAllowance } from '../chain/gas.ts'
import { checkNotTokenContract } from '../chain/token-contract.ts'
import { type Call, estimateGas, newDeadline, type Wallet } from '../chain/wallet.ts'
import { requireContract } from '../config/deployment.ts'
import { CommitRevealVault, ForwarderFactory } from '../generated/abis.ts'
import type { Submission } from '../service/relayer.ts'
import { appNoteRevealData } from './app-notes.ts'
import { arrivalChain, checkOnward, instruct } from './forward.ts'
import type { SpendOperation, SpendStep } from './journal.ts'
import type { RunOptions } from './progress.ts'
import { checkRecipient } from './recipients.ts'
import { checkRule, termsOf } from './ruled.ts'
import { type Session, spendKeysOf, syncAccount } from './session.ts'
import { noteUnavailable } from './status.ts'
import { outputCount, stepGasLimit } from './step.ts'

/** Proves one step against the newest root. It always spends the same note, which can be done only once. */
export async function proveStep(
  session: Session,
  operation: SpendOperation,
  step: SpendStep,
  deadlineOf: () => Promise<bigint>,
  options: RunOptions,
): Promise<Submission> {
  const { connection, scanner, prover } = session
  const { vault, scope } = connection.network
  const keys = spendKeysOf(session)
  // The key can take long to arrive, and a root that was read before it would be old.
  await prover.check(options)
  const view = await syncAccount(session, { signal: options.signal })
  const note = view.notes.find(({ leaf }) => leaf === step.input)
  const path = await scanner.path(step.input)
  if (!note || !path) throw noteUnavailable()

  // Again, since the plan may come from the journal, and be older than a wrapper or a route.
  if (operation.kind === 'reveal') await checkRecipient(session, operation.to, operation.token, view)
  if (operation.onward) await checkOnward(connection, operation.onward, step.revealed - (step.fee ?? 0n))
  await checkRule(session, operation, step, note)

  // Anyone who sees a proof can submit it, so a failed or abandoned one must expire.
  const terms = termsOf(operation, step, operation.approval?.deadline ?? (await deadlineOf()))
  const context = operation.label
    ? applicationContextOf(connection.chain.id, vault, terms.recipient, operation.label.data ?? '0x')
    : contextOf(connection.chain.id, vault, terms)
  const witness = buildWitness({
    keys,
    note: { ...note, owner: keys.owner },
    path,
    amount: step.revealed,
    outputs: step.outputs,
    scope,
    context,
  })
  const proof = await prover.prove(witness, options)
  if (terms.deadline > (step.deadline ?? 0n)) step.deadline = terms.deadline
  const order = {
    token: terms.token,
    recipient: operation.to as Address,
    amount: step.revealed - terms.fee,
    deadline: terms.deadline,
  }
  const forward = operation.onward && (await instruct(session, note.nullifier, operation.onward, order))
  return { proof, publicInputs: publicInputs(witness), spend: terms, forward }
}

/** For the vault or, with an instruction, for the forwarders' factory. */
export function spendData({ proof: { a, b, c }, publicInputs: inputs, spend, forward }: Submission) {
  return forward
    ? encodeFunctionData({
        abi: ForwarderFactory,
        functionName: 'spendAndForward',
        args: [a, b, c, inputs, spend, forward],
      })
    : encodeFunctionData({ abi: CommitRevealVault, functionName: 'spend', args: [a, b, c, inputs, spend] })
}

export const spendTarget = ({ deployment, vault }: Network, { forward }: Submission) =>
  forward ? requireContract(deployment, 'FORWARDER_FACTORY_ADDRESS') : vault

/** A step's transaction, for the user's own wallet. */
export async function prepareSpend(
  session: Session,
  operation: SpendOperation,
  step: SpendStep,
  wallet: Wallet,
  options: RunOptions,
): Promise<Call> {
  const { connection, scanner } = session
  // Money under a policy may have no other way out, so it is not refused on a guess.
  if (operation.kind === 'reveal' && !operation.policy)
    await checkNotTokenContract(arrivalChain(connection, operation.onward), operation.to as Address)
  const submission = await proveStep(session, operation, step, () => newDeadline(connection), options)
  const { label } = operation
  const data = label ? appNoteRevealData(submission, label, submission.spend.recipient) : spendData(submission)
  const call = { to: spendTarget(connection.network, submission), data, value: operation.onward?.coin }
  const { treeSize } = await scanner.pool()
  const outputs = outputCount(step)
  // Once an attempt is public an estimate gives nothing away, and it fits chains and recipients that cost more.
  const gas = step.published
    ? (await estimateGas(connection, wallet, call)) + positionAllowance(treeSize, outputs)
    : stepGasLimit(treeSize, operation, step)
  return { ...call, gas }
}
