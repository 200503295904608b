// Reveals an item, or uses a ticket. The session is on the applications' vault.
import { encodeFunctionData } from 'viem'
import { GhostError } from '../../../protocol/error.ts'
import { applicationContextOf } from '../../../protocol/label.ts'
import type { publicInputs } from '../../../protocol/spend.ts'
import { NO_OUTPUT } from '../../../protocol/spend.ts'
import { checkNotTokenContract } from '../../chain/token-contract.ts'
import { itemOf } from '../../contracts/items.ts'
import { GhostVault } from '../../generated/abis.ts'
import { chosenNote, freeNote } from '../chosen-note.ts'
import type { OperationOf, SpendStep } from '../operation.ts'
import { checkRecipient, resolveRecipient } from '../recipients.ts'
import { proveStep, spendCall } from '../spend.ts'
import { spendStatus } from '../status.ts'
import type { Kind } from './kind.ts'

const extraGas = 300_000n

export const APP_NOTE_NEEDS_WALLET = 'This holds no money to pay a relayer with, so a wallet sends it.'

export const redeem: Kind<{ leaf: bigint; to: string }, OperationOf<'redeem'>> = {
  extraGas,

  // The step is known from the start. Having no change to mark, it is recognised by its note and its recipient.
  async resolve(session, view, { leaf, to: typed }, base) {
    const { token, label } = chosenNote(view, leaf)
    if (!label) throw new GhostError('INVALID_INPUT', 'This note is neither an item nor a ticket.')
    const to = await resolveRecipient(session, typed, token)
    const amounts = { delivers: 1n, revealed: 1n, fee: 0n, gasDrop: 0n }
    const step: SpendStep = { inputs: [leaf], outputs: [NO_OUTPUT, NO_OUTPUT], recipient: to, ...amounts }
    return { kind: 'redeem', ...base, token, amount: 1n, to, leaf, label, steps: [step] }
  },

  async plan({ session, view, operation, quote }) {
    if (quote) throw new GhostError('INVALID_INPUT', APP_NOTE_NEEDS_WALLET)
    await freeNote(session, view, operation)
    await checkRecipient(session, operation.to, operation.token, view)
    return operation
  },

  async build(session, operation, step, options) {
    const { connection } = session
    const { authority, data = '0x' } = operation.label
    await checkNotTokenContract(connection, step.recipient)
    const context = applicationContextOf(connection.chain.id, connection.network.vault, step.recipient, data)
    const { submission } = await proveStep(session, operation, step, { ...options, context })
    const { a, b, c } = submission.proof
    const inputs = submission.publicInputs as ReturnType<typeof publicInputs>
    const args = [a, b, c, inputs, authority, step.recipient, data] as const
    const calldata = encodeFunctionData({ abi: GhostVault, functionName: 'reveal', args })
    return spendCall(session, step, submission, options, { extraGas, data: calldata })
  },

  status: spendStatus,

  describe({ label }, deployment) {
    const isItem = !!itemOf(deployment, label)
    return {
      category: 'reveal',
      name: isItem ? 'Reveal' : 'Admission',
      source: 'your private account',
      becomesPublic: `The recipient, ${isItem ? 'the item' : 'the name'} and the wallet that sends it.`,
      walletOnly: APP_NOTE_NEEDS_WALLET,
    }
  },
}
