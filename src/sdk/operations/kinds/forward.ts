// Reveals to a one-use forwarder, which bridges or unwraps the money in the same transaction.
import type { Address } from 'viem'
import { GhostError } from '../../../protocol/error.ts'
import { checkNotTokenContract } from '../../chain/token-contract.ts'
import { arrivalChain, checkForwarding, forwarderFor, instruct, reachedTarget } from '../forwarding.ts'
import { type Forwarding, isMerge, type OperationOf } from '../operation.ts'
import { checkRecipient, resolveRecipient } from '../recipients.ts'
import { buildSpend, proveStep, spendCall } from '../spend.ts'
import { planFromBalance } from '../spend-steps.ts'
import { spendStatus } from '../status.ts'
import type { Payout } from '../steps.ts'
import { amountFields, type Kind, type SpendAmount } from './kind.ts'
import { reveal } from './reveal.ts'

const extraGas = 600_000n

export interface Request {
  token: Address
  amount: SpendAmount
  to: string
  forwarding: Forwarding
}

export const forward: Kind<Request, OperationOf<'forward'>> = {
  extraGas,

  resolve: async (session, _, { token, amount, to, forwarding }, base) => ({
    kind: 'forward',
    ...base,
    ...amountFields(amount),
    token,
    to: await resolveRecipient(session, to, token),
    forwarding,
    steps: [],
  }),

  async plan(input) {
    const { session, view, operation, status, quote } = input
    const { to, token, forwarding } = operation
    if (quote && quote.gasDrop !== forwarding.coin)
      throw new GhostError('INVALID_INPUT', 'The gas drop in the relayer’s quote must be the bridge’s fee.')
    await checkRecipient(session, to, token, view)
    const payout: Payout = { recipient: ({ nullifier }) => forwarderFor(session, nullifier) }
    const planned = await planFromBalance({ ...input, payout }, { forwarding })
    await checkForwarding(session.connection, forwarding, planned.amount - status.delivered)
    return planned
  },

  async build(session, operation, step, options) {
    const { token, forwarding } = operation
    const recipient = operation.to as Address
    if (options.wallet) await checkNotTokenContract(arrivalChain(session.connection, forwarding), recipient)
    if (isMerge(step)) return buildSpend(session, operation, step, options)
    const { note, submission } = await proveStep(session, operation, step, options)
    const order = { token, recipient, amount: step.delivers, deadline: submission.spend.deadline }
    const signed = await instruct(session, note.nullifier, forwarding, order)
    return spendCall(session, step, { ...submission, forward: signed }, options, { extraGas, value: forwarding.coin })
  },

  // Money that still waits in its forwarder counts, since it must not be revealed a second time.
  status: (operation, view) =>
    spendStatus(
      operation,
      view,
      ({ forwarding: result }) => !result || reachedTarget(result, operation.to, operation.forwarding),
    ),

  describe: (operation, deployment) => reveal.describe({ ...operation, kind: 'reveal' }, deployment),
}
