// Pays a private address from the private balance.
import type { Address } from 'viem'
import { GhostError } from '../../../protocol/error.ts'
import { type Mark, newPartMark, payeeBlinding, referenceMark } from '../../../protocol/marks.ts'
import { noteFor } from '../notes.ts'
import type { OperationOf } from '../operation.ts'
import { resolvePayee } from '../recipients.ts'
import { buildSpend } from '../spend.ts'
import { planFromBalance } from '../spend-steps.ts'
import { spendStatus } from '../status.ts'
import type { Payout } from '../steps.ts'
import { amountFields, type Kind, PRIVATE_BALANCE, type SpendAmount, senderText } from './kind.ts'

export interface Request {
  token: Address
  amount: SpendAmount
  to: string
  reference?: string
}

/** Undefined for an empty one. A reference is never shortened, since it may be an invoice's number. */
export function parseReference(input: string | undefined): string | undefined {
  const reference = String(input ?? '')
    .normalize('NFC')
    .trim()
  if (/[\p{C}\p{Zl}\p{Zp}]/u.test(reference))
    throw new GhostError('INVALID_INPUT', 'The reference holds a character that cannot be shown.')
  referenceMark(reference)
  return reference || undefined
}

export const pay: Kind<Request, OperationOf<'pay'>> = {
  resolve: async (session, _, { token, amount, to, reference }, base) => ({
    kind: 'pay',
    ...base,
    ...amountFields(amount),
    token,
    to: await resolvePayee(session, to),
    reference: parseReference(reference),
    steps: [],
  }),

  async plan(input) {
    const { session, operation, status } = input
    // Parts that are planned later, or on another device, take their mark from the first one that landed.
    const partMark = status.deliveries[0]?.payeeMark?.mark ?? operation.partMark ?? newPartMark()
    const { reference, to } = operation
    const mark: Mark = reference ? referenceMark(reference) : { kind: 'part', mark: partMark }
    const payout: Payout = {
      payment(note, isWhole) {
        const blinding = reference || !isWhole ? payeeBlinding(mark) : undefined
        return noteFor(session, to, { ...note, blinding })
      },
    }
    return planFromBalance({ ...input, operation: { ...operation, partMark }, payout })
  },

  build: buildSpend,
  status: spendStatus,

  describe: (operation) => ({
    category: 'pay',
    name: 'Payment',
    source: PRIVATE_BALANCE,
    becomesPublic: `The token and ${senderText(operation)}. Not the amount, nor who is paid.`,
  }),
}
