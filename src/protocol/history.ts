import { concatHex, type Hex, keccak256, zeroHash } from 'viem'
import { wordHex } from './bytes.ts'
import type { PublishedNote } from './memo.ts'
import type { PublicSignals } from './spend.ts'

export const EMPTY_HISTORY: Hex = zeroHash

export function historyAfterNote(history: Hex, { leaf, tag, memo }: PublishedNote): Hex {
  return keccak256(concatHex([history, wordHex(leaf), wordHex(tag), keccak256(memo)]))
}

export function historyAfterSpend(history: Hex, spend: Pick<PublicSignals, 'nullifier' | 'outLeaves' | 'amount'>): Hex {
  return keccak256(concatHex([history, ...[spend.nullifier, ...spend.outLeaves, spend.amount].map(wordHex)]))
}
