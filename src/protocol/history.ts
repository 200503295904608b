import { concatHex, type Hex, keccak256, zeroHash } from 'viem'
import { wordHex } from './bytes.ts'
import type { PublishedNote } from './memo.ts'
import type { PublicSignals } from './spend.ts'

export const EMPTY_HISTORY: Hex = zeroHash

export const keccakOfParts = (...parts: Hex[]) => keccak256(concatHex(parts))

export function historyAfterNote(history: Hex, { leaf, tag, memo }: PublishedNote, hash = keccakOfParts): Hex {
  return hash(history, wordHex(leaf), wordHex(tag), hash(memo))
}

export function historyAfterSpend(
  history: Hex,
  spend: Pick<PublicSignals, 'nullifier' | 'outLeaves' | 'amount'>,
  hash = keccakOfParts,
): Hex {
  return hash(history, ...[spend.nullifier, ...spend.outLeaves, spend.amount].map(wordHex))
}
