import { concatHex, type Hex, keccak256, zeroHash } from 'viem'
import { wordHex } from './bytes.ts'
import type { PublishedNote } from './memo.ts'
import type { PublicSignals } from './spend.ts'
import type { Nullifiers } from './spend-many.ts'

export const EMPTY_HISTORY: Hex = zeroHash

export const keccakOfParts = (...parts: Hex[]) => keccak256(concatHex(parts))

type Spent = Pick<PublicSignals, 'nullifier' | 'outLeaves' | 'amount'>

export const historyBy = (hash: typeof keccakOfParts) => ({
  historyAfterNote: (history: Hex, { leaf, tag, memo }: PublishedNote) =>
    hash(history, wordHex(leaf), wordHex(tag), hash(memo)),
  historyAfterSpend: (history: Hex, { nullifier, outLeaves, amount }: Spent) =>
    hash(history, ...[nullifier, ...outLeaves, amount].map(wordHex)),
})

export const { historyAfterNote, historyAfterSpend } = historyBy(keccakOfParts)

export const historyAfterJoin = (joinHistory: Hex, nullifiers: Nullifiers) =>
  keccakOfParts(joinHistory, ...nullifiers.map(wordHex))
