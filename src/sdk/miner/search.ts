import { concatHex, hexToBytes } from 'viem'
import { findNonce } from '../../kernels/salt-search.ts'
import { reservedSalt } from '../../protocol/salt.ts'
import { checkedResult, type Searcher } from './mine.ts'
import { ANY_DIGIT } from './pattern.ts'

/** The first matching nonce in the range. The kernel ignores letter case, so its finds are only candidates. */
export const searchSalts: Searcher = async (job, firstNonce, count) => {
  const { factory, deployer, initCodeHash, pattern } = job
  const preimage = hexToBytes(concatHex(['0xff', factory, reservedSalt(deployer, 0n), initCodeHash]))
  const mask = hexToBytes(`0x${pattern.template.replace(/\w/g, 'f').replaceAll(ANY_DIGIT, '0')}`)
  const value = hexToBytes(`0x${pattern.template.replaceAll(ANY_DIGIT, '0')}`)
  for (let tried = 0; tried < count; tried++) {
    const offset = findNonce(preimage, mask, value, firstNonce + BigInt(tried), count - tried)
    if (offset < 0) return undefined
    tried += offset
    if (checkedResult(job, firstNonce + BigInt(tried))) return firstNonce + BigInt(tried)
  }
}
