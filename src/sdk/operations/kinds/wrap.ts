// Takes an ordinary ERC-20 from a wallet, and commits its ghost token in the same transaction.
import { type Address, encodeFunctionData } from 'viem'
import { wordHex } from '../../../protocol/bytes.ts'
import type { Wrapping } from '../../contracts/wrappers.ts'
import { GhostWrapper } from '../../generated/abis.ts'
import { allow } from '../allowance.ts'
import { buildCommit, checkBalance, checkCommitAmount, replaceTakenLeaf, withCommitSteps } from '../commit-steps.ts'
import { SELF } from '../notes.ts'
import type { OperationOf } from '../operation.ts'
import { commitStatus } from '../status.ts'
import type { Kind } from './kind.ts'

export const wrap: Kind<{ wrapping: Wrapping; amount: bigint; payer?: Address }, OperationOf<'wrap'>> = {
  resolve(session, _, { wrapping, amount, payer }, base) {
    checkCommitAmount(amount)
    const fields = { token: wrapping.token, amount, payer, wrapping }
    return withCommitSteps(session, { kind: 'wrap', ...base, ...fields, steps: [] }, [SELF])
  },

  async plan({ session, view, operation }) {
    const { wrapping, payer, amount } = operation
    if (payer) await checkBalance(session.connection, wrapping.underlying, payer, amount)
    return replaceTakenLeaf(session, view, operation, [SELF])
  },

  build: (session, { wrapping: { underlying, wrapper }, amount }, { note }, options) =>
    buildCommit(session, options, async (wallet) => {
      const approval = { token: underlying, spender: wrapper, amount }
      const { approvals } = await allow(session.connection, wallet, approval, options)
      const args = [amount, wordHex(note.commitment), note.memo] as const
      return {
        to: wrapper,
        data: encodeFunctionData({ abi: GhostWrapper, functionName: 'wrapAndCommit', args }),
        approvals,
      }
    }),

  status: commitStatus,

  describe: () => ({
    category: 'commit',
    name: 'Commit',
    source: 'your wallet',
    becomesPublic: 'Your wallet, the token and the amount.',
  }),
}
