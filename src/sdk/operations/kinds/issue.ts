// Makes a note of an item, a ticket or a pass for each holder. The session is on the applications' or the passes' vault.
import { type Address, encodeFunctionData, type Hex, hexToString } from 'viem'
import { decodePrivateAddress, encodePrivateAddress } from '../../../protocol/address.ts'
import { wordHex } from '../../../protocol/bytes.ts'
import { GhostError } from '../../../protocol/error.ts'
import type { Label } from '../../../protocol/label.ts'
import type { Output } from '../../../protocol/spend.ts'
import type { Connection } from '../../chain/connection.ts'
import type { Wallet } from '../../chain/wallet.ts'
import { allowEscrow, findItem, itemOf } from '../../contracts/items.ts'
import { checkIssuer } from '../../contracts/passes.ts'
import { ticketOf } from '../../contracts/tickets.ts'
import { GhostVault, PersistentKeyVault } from '../../generated/abis.ts'
import { buildCommit, replaceTakenLeaf, withCommitSteps } from '../commit-steps.ts'
import { LINK, SELF } from '../notes.ts'
import type { OperationOf } from '../operation.ts'
import type { RunOptions } from '../progress.ts'
import { commitStatus } from '../status.ts'
import type { Kind } from './kind.ts'

export const MAX_HOLDERS = 32

export interface Request {
  label: Label
  /** Each is `SELF`, `LINK` or a private address. */
  holders: string[]
  payer?: Address
}

/** Gets what the commit needs from the wallet first, and returns its calldata. */
async function calldataFor(
  connection: Connection,
  wallet: Wallet,
  label: Label,
  { commitment, memo }: Output,
  options: RunOptions,
): Promise<Hex> {
  const { authority, dataHash, data } = label
  const note = [wordHex(commitment), memo] as const
  if (connection.network.kind === 'passes') {
    // From another wallet it would land in another class, under a leaf that its memo does not open.
    checkIssuer(wallet, label)
    return data
      ? encodeFunctionData({ abi: PersistentKeyVault, functionName: 'grantNamed', args: [hexToString(data), ...note] })
      : encodeFunctionData({ abi: PersistentKeyVault, functionName: 'grant', args: [dataHash, ...note] })
  }
  const item = itemOf(connection.network.deployment, label)
  if (item) {
    await findItem(connection, wallet.account.address, item)
    options.onProgress?.({ stage: 'approving' })
    await allowEscrow(connection, wallet, item, options)
  }
  return encodeFunctionData({ abi: GhostVault, functionName: 'commit', args: [authority, note[0], data ?? '0x', memo] })
}

export const issue: Kind<Request, OperationOf<'issue'>> = {
  async resolve(session, _, { label, holders: given, payer }, base) {
    if (given.length === 0 || given.length > MAX_HOLDERS)
      throw new GhostError(
        'INVALID_INPUT',
        `Name from 1 to ${MAX_HOLDERS} holders at a time: each takes a transaction.`,
      )
    const holders = given.map((holder) =>
      [SELF, LINK].includes(holder) ? holder : encodePrivateAddress(decodePrivateAddress(holder)),
    )
    const fields = { token: label.authority, amount: BigInt(holders.length), payer, label, holders }
    return withCommitSteps(session, { kind: 'issue', ...base, ...fields, steps: [] }, holders)
  },

  plan: ({ session, view, operation }) => replaceTakenLeaf(session, view, operation, operation.holders),

  build: (session, { label }, { note }, options) =>
    buildCommit(session, options, async (wallet) => ({
      to: session.connection.network.vault,
      data: await calldataFor(session.connection, wallet, label, note, options),
    })),

  status: commitStatus,

  describe({ label }, deployment) {
    const isItem = !!itemOf(deployment, label)
    return {
      category: 'commit',
      name: isItem ? 'Commit' : ticketOf(deployment, label) ? 'Issue' : 'Grant',
      source: 'your wallet',
      becomesPublic: `Your wallet and ${isItem ? 'the item' : 'the name'}. Not who holds it.`,
    }
  },
}
