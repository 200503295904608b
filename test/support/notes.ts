import { encodeFunctionData, zeroAddress } from 'viem'
import { wordHex } from '../../src/protocol/bytes.ts'
import { NATIVE, plainTag } from '../../src/sdk/config/deployment.ts'
import { CommitRevealVault } from '../../src/sdk/generated/abis.ts'
import { noteFor } from '../../src/sdk/operations/notes.ts'

/** A commit of the native coin, as any stranger could send it. */
export const nativeCommit = ({ connection }, { commitment, value, memo = '0x' }) => ({
  to: connection.network.vault,
  value,
  gas: 900_000n,
  data: encodeFunctionData({
    abi: CommitRevealVault,
    functionName: 'commitNote',
    args: [wordHex(commitment), zeroAddress, value, zeroAddress, '0x', memo],
  }),
})

/** Gives the account at the private address `to` a note of the native coin for each value. */
export async function sendNotes({ session, wallet }, to, values) {
  const tag = plainTag(session.connection.network.deployment, NATIVE)
  for (const value of values) await wallet.mined(nativeCommit(session, await noteFor(session, to, { value, tag })))
}
