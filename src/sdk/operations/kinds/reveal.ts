// Pays a public address from the private balance.
import type { Address } from 'viem'
import { GhostError } from '../../../protocol/error.ts'
import { checkNotTokenContract } from '../../chain/token-contract.ts'
import type { OperationOf } from '../operation.ts'
import { checkRecipient, resolveRecipient } from '../recipients.ts'
import { buildSpend } from '../spend.ts'
import { planFromBalance } from '../spend-steps.ts'
import { spendStatus } from '../status.ts'
import { amountFields, type Kind, PRIVATE_BALANCE, type SpendAmount, senderText } from './kind.ts'

export const reveal: Kind<{ token: Address; amount: SpendAmount; to: string }, OperationOf<'reveal'>> = {
  resolve: async (session, _, { token, amount, to }, base) => ({
    kind: 'reveal',
    ...base,
    ...amountFields(amount),
    token,
    to: await resolveRecipient(session, to, token),
    steps: [],
  }),

  async plan(input) {
    const { session, view, operation, quote } = input
    if (quote?.gasDrop && !operation.closed && operation.steps.length > 0 && !operation.quote?.gasDrop)
      throw new GhostError(
        'INVALID_INPUT',
        'This reveal was begun without a gas drop. Repeat it as it was, or give it up.',
      )
    const to = await checkRecipient(session, operation.to, operation.token, view)
    return planFromBalance({ ...input, payout: { recipient: () => to } })
  },

  async build(session, operation, step, options) {
    if (options.wallet) await checkNotTokenContract(session.connection, operation.to as Address)
    return buildSpend(session, operation, step, options)
  },

  status: spendStatus,

  describe: (operation) => ({
    category: 'reveal',
    name: 'Reveal',
    source: PRIVATE_BALANCE,
    becomesPublic: `The recipient, the token, the amount and ${senderText(operation)}.`,
  }),
}
