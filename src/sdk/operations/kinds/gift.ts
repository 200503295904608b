// Funds a one-use account, whose link anyone can claim.
import type { Address } from 'viem'
import { LINK, noteFor } from '../notes.ts'
import type { OperationOf } from '../operation.ts'
import { buildSpend } from '../spend.ts'
import { planFromBalance } from '../spend-steps.ts'
import { spendStatus } from '../status.ts'
import { amountFields, type Kind, PRIVATE_BALANCE, type SpendAmount, senderText } from './kind.ts'

export const gift: Kind<{ token: Address; amount: SpendAmount }, OperationOf<'gift'>> = {
  resolve: async (_, __, { token, amount }, base) => ({
    kind: 'gift',
    ...base,
    ...amountFields(amount),
    token,
    to: '',
    steps: [],
  }),

  plan: (input) =>
    planFromBalance(
      { ...input, payout: { payment: (note) => noteFor(input.session, LINK, note) } },
      { isSingle: true },
    ),

  build: buildSpend,
  status: spendStatus,

  describe: (operation) => ({
    category: 'gift',
    name: 'Gift',
    source: PRIVATE_BALANCE,
    becomesPublic: `The token and ${senderText(operation)}. Not the amount, nor who claims it.`,
  }),
}
