import { concatHex, hexToBytes } from 'viem'
import { findNonce } from '../../kernels/salt-search.ts'
import { reservedSalt } from '../../protocol/salt.ts'
import { sleep } from '../core/async.ts'
import { checkedResult, type Searcher } from './mine.ts'
import { ANY_DIGIT } from './pattern.ts'

/** The kernel counts in 32 signed bits. */
const KERNEL_LIMIT = 2 ** 30

/** The first matching nonce in the range, which wraps at 2^64. */
export const searchSalts: Searcher = async (job, firstNonce, count) => {
  // Without a turn of the event loop, mining on the caller's own thread would never see an abort.
  await sleep(0)
  const { factory, deployer, initCodeHash, pattern } = job
  const preimage = hexToBytes(concatHex(['0xff', factory, reservedSalt(deployer, 0n), initCodeHash]))
  const mask = hexToBytes(`0x${pattern.template.replace(/\w/g, 'f').replaceAll(ANY_DIGIT, '0')}`)
  const value = hexToBytes(`0x${pattern.template.replaceAll(ANY_DIGIT, '0')}`)
  const nonceAt = (offset: number) => BigInt.asUintN(64, firstNonce + BigInt(offset))
  for (let tried = 0; tried < count; ) {
    const length = Math.min(count - tried, KERNEL_LIMIT)
    const offset = findNonce(preimage, mask, value, nonceAt(tried), length)
    // The kernel ignores letter case, so its finds are only candidates.
    if (offset >= 0 && checkedResult(job, nonceAt(tried + offset))) return nonceAt(tried + offset)
    tried += offset < 0 ? length : offset + 1
  }
}
