// Takes tokens from a wallet into a note, optionally under a policy.
import { type Address, encodeFunctionData, zeroAddress } from 'viem'
import { wordHex } from '../../../protocol/bytes.ts'
import { GhostError } from '../../../protocol/error.ts'
import type { Policy } from '../../../protocol/tag.ts'
import { NATIVE } from '../../config/deployment.ts'
import { CommitRevealVault, GhostERC20 } from '../../generated/abis.ts'
import { allow } from '../allowance.ts'
import { buildCommit, checkBalance, checkCommitAmount, replaceTakenLeaf, withCommitSteps } from '../commit-steps.ts'
import { LINK, SELF } from '../notes.ts'
import type { OperationOf } from '../operation.ts'
import { checkCommitPolicy } from '../policy-check.ts'
import { commitStatus } from '../status.ts'
import type { Kind } from './kind.ts'

export interface Request {
  token: Address
  amount: bigint
  payer?: Address
  policy?: Policy
  /** Under a dead man's switch: commits to a new link, which the account can open too. */
  forHeir?: boolean
}

const holdersOf = ({ forHeir }: Request) => [forHeir ? LINK : SELF]

export const commit: Kind<Request, OperationOf<'commit'>> = {
  resolve(session, _, request, base) {
    const { token, amount, payer, policy } = request
    checkCommitAmount(amount)
    const fields = { token, amount, payer, policy, forHeir: request.forHeir || undefined }
    return withCommitSteps(session, { kind: 'commit', ...base, ...fields, steps: [] }, holdersOf(request))
  },

  async plan({ session, view, operation }) {
    const { token, amount, payer, policy, forHeir } = operation
    const { connection } = session
    const rule = policy && (await checkCommitPolicy(session, policy, token))
    if (forHeir && rule?.kind !== 'switch')
      throw new GhostError('INVALID_POLICY', 'Money for an heir needs a dead man’s switch.')
    if (payer) await checkBalance(connection, token, payer, amount)
    const isEnabled = () =>
      connection.client.readContract({ abi: GhostERC20, address: token, functionName: 'ghostEnabled' })
    if (token !== NATIVE && !(await isEnabled()))
      throw new GhostError('CONTRACT_REFUSED', 'The token’s owner has not enabled ghost mode yet.', { retryable: true })
    return replaceTakenLeaf(session, view, operation, holdersOf(operation))
  },

  build: (session, { token, amount, policy }, { note }, options) =>
    buildCommit(session, options, async (wallet) => {
      const { connection } = session
      if (policy) await checkCommitPolicy(session, policy, token, { isConfirmed: true })
      const { vault } = connection.network
      const { permit, approvals } =
        token === NATIVE ? {} : await allow(connection, wallet, { token, spender: vault, amount }, options)
      const { policyId = zeroAddress, policyParams = '0x' } = policy ?? {}
      const args = [wordHex(note.commitment), token, amount, policyId, policyParams, note.memo] as const
      const data = permit
        ? encodeFunctionData({ abi: CommitRevealVault, functionName: 'commitNoteWithPermit', args: [...args, permit] })
        : encodeFunctionData({ abi: CommitRevealVault, functionName: 'commitNote', args })
      return { to: vault, data, value: token === NATIVE ? amount : 0n, approvals }
    }),

  status: commitStatus,

  describe: ({ policy }) => ({
    category: 'commit',
    name: 'Commit',
    source: 'your wallet',
    becomesPublic: policy
      ? 'Your wallet, the token, the amount and the whole rule. A reveal shows the rule again, which points to this commit unless others use the very same one.'
      : 'Your wallet, the token and the amount.',
  }),
}
