import { MAX_REVERT_BYTES } from '../../sdk/core/contract-errors.ts'
import { causesOf, normalizeError, revertDataOf, revertOf } from '../../sdk/core/errors.ts'
import { invalidParam, ServiceError } from '../http/errors.ts'
import type { RelayerContext } from './context.ts'
import type { Work } from './jobs.ts'

/** Which part of a request a revert points to, where that is not the whole spend. */
const FIELDS_BY_REVERT: Record<string, string> = {
  UnknownRoot: 'publicInputs.0',
  NullifierAlreadySpent: 'publicInputs.1',
  ScopeMismatch: 'publicInputs.6',
  TagMismatch: 'spend.token',
  FeeExceedsAmount: 'spend.fee',
  InvalidPayee: 'spend.recipient',
  GasDropFailed: 'spend.recipient',
  NativeTransferFailed: 'spend.recipient',
  NotSignedByOwner: 'forward.signature',
  NotThisForwarder: 'forward.owner',
  BridgeFeeNotCovered: 'forward',
  PolicyValidationFailed: 'spend.policyId',
}

/** A spend of several notes has three more nullifiers, and the vault does not say which one is spent. */
const FIELDS_IN_A_JOIN: Record<string, string> = {
  ...FIELDS_BY_REVERT,
  NullifierAlreadySpent: 'publicInputs',
  ScopeMismatch: 'publicInputs.9',
}

/** Anchored, because a contract's own text, which the node repeats after “reverted”, can say the same. */
const OUT_OF_GAS = /^(?!.*reverted:).*(out ?of ?gas|gas required exceeds)/i

/** Returns the gas that a transaction needs now, or refuses it with the reason why it would fail. */
export async function simulate(
  { settings: { account }, connection: { client } }: RelayerContext,
  { target, data, value }: Pick<Work, 'target' | 'data' | 'value'>,
  { isJoin, maxGas }: { isJoin: boolean; maxGas: bigint },
): Promise<bigint> {
  const tooDear = () => invalidParam('spend', `one that takes at most ${maxGas} gas`, { reason: 'GAS_CAP' })
  const needed = await client
    .estimateGas({ account: account.address, to: target, data, value, prepare: false })
    .catch((error) => {
      if (causesOf(error).some((link) => OUT_OF_GAS.test(String(link.details)))) throw tooDear()
      const { code, message } = normalizeError(error)
      if (code !== 'CONTRACT_REFUSED') throw error
      const reason = revertOf(error)
      // Clients show no text from a relayer, so a foreign contract's revert is sent as data for the client to explain.
      const revertData = reason ? undefined : revertDataOf(error)?.slice(0, 2 + 2 * MAX_REVERT_BYTES)
      throw new ServiceError('INVALID_PARAMS', message, {
        field: (isJoin ? FIELDS_IN_A_JOIN : FIELDS_BY_REVERT)[reason ?? ''] ?? 'spend',
        expected: 'a spend that the contracts accept',
        reason: reason ?? 'FailedCall',
        revertData,
      })
    })
  if (needed > maxGas) throw tooDear()
  return needed
}
