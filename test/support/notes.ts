import { encodeFunctionData, zeroAddress } from 'viem'
import { wordHex } from '../../src/protocol/bytes.ts'
import { CommitRevealVault } from '../../src/sdk/generated/abis.ts'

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
