// The transactions of the applications' and the passes' vaults.
import { type Address, encodeFunctionData, type Hex, hexToString } from 'viem'
import { wordHex } from '../../protocol/bytes.ts'
import type { Label } from '../../protocol/label.ts'
import type { Output } from '../../protocol/spend.ts'
import type { Connection } from '../chain/connection.ts'
import type { Wallet } from '../chain/wallet.ts'
import { allowEscrow, findItem, itemOf } from '../contracts/items.ts'
import { checkIssuer } from '../contracts/passes.ts'
import { GhostVault, PersistentKeyVault } from '../generated/abis.ts'
import type { Submission } from '../service/relayer.ts'
import type { RunOptions } from './progress.ts'

/** Gets what the commit needs from the wallet first, and returns its calldata. */
export async function appNoteCommitData(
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

export function appNoteRevealData(
  { proof: { a, b, c }, publicInputs }: Omit<Submission, 'spend'>,
  { authority, data = '0x' }: Label,
  recipient: Address,
): Hex {
  return encodeFunctionData({
    abi: GhostVault,
    functionName: 'reveal',
    args: [a, b, c, publicInputs, authority, recipient, data],
  })
}
