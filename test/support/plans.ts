// Short ways into the one planner, for tests that look at an operation before they run it.

import { encodePrivateAddress } from '../../src/protocol/address.ts'
import { planResumption, planTransfer } from '../../src/sdk/actions/transfers.ts'
import { planWalletTransfer } from '../../src/sdk/actions/wallet-plan.ts'
import { sendWalletTransfer } from '../../src/sdk/actions/wallet-send.ts'
import { kindOf, statusOf } from '../../src/sdk/operations/kinds/index.ts'
import { planOperation } from '../../src/sdk/operations/plan.ts'
import { syncAccount } from '../../src/sdk/operations/session.ts'
import { sumOf } from '../../src/sdk/operations/status.ts'

const plan = async (session, { quote, ...request }) =>
  (await planOperation(session, request, { quoteFor: () => quote })).operation

export const planSpend = (session, request) =>
  plan(session, { ...request, ...(request.forwarding && { kind: 'forward' }) })
export const planCommit = (session, token, amount, more) => plan(session, { kind: 'commit', token, amount, ...more })
export const planWrap = (session, wrapping, amount) => plan(session, { kind: 'wrap', wrapping, amount })
export const planIssue = (session, label, holders) =>
  plan(session, { kind: 'issue', label, holders: holders.map((holder = 'self') => holder) })
export const planClaim = (gift, claimer, quote) =>
  plan(gift, { kind: 'claim', to: encodePrivateAddress(claimer), quote })
export const planNoteReveal = (session, request) =>
  plan(session, {
    kind: session.connection.network.kind === 'tokens' ? 'release' : 'redeem',
    amount: 'max',
    ...request,
  })

export const privacyOf = async (session, request, submitter) =>
  (await planTransfer(session, request, { submitter })).privacy

/** Plans the rest of `operation` for another sender, in place. */
export async function changeSender(session, operation, quote) {
  const stored = (await session.journal.list()).find(({ id }) => id === operation.id) ?? operation
  Object.assign(operation, (await planResumption(session, stored, quote)).operation)
}

export const plannedFee = ({ steps }) => sumOf(steps, ({ fee }) => fee)
export const statusNow = async (session, operation) => statusOf(operation, await syncAccount(session))

/** What a relayer would be given for one step. */
export const proveStep = async (session, operation, step, deadline) =>
  (await kindOf(operation).build(session, operation, step, { deadline })).submission

/** Unwraps all of a user's public ghost tokens to their wallet. */
export async function unwrapAll({ session, wallet }, { token, wrapper }) {
  const { address } = wallet.account
  const request = { kind: 'unwrap', token, wrapper, sender: address, to: address, amount: 'max' }
  return sendWalletTransfer(session, await planWalletTransfer(session, request), wallet)
}
