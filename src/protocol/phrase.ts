import { entropyToMnemonic, mnemonicToEntropy, validateMnemonic } from '@scure/bip39'
import { wordlist } from '@scure/bip39/wordlists/english.js'
import { GhostError } from './error.ts'

const WORD_COUNT = 12
const BIP39_WORD_COUNTS = [12, 15, 18, 21, 24]
const PREFIX_LENGTH = 4
const MAX_PHRASE_LENGTH = 2000

/** Points at one word. Its message gives only the position, since a near miss gives the word away. */
export class PhraseWordError extends GhostError {
  readonly position: number
  // Private, so that logging the error does not print it.
  readonly #suggestion: string

  constructor(position: number, suggestion: string) {
    super('INVALID_PHRASE', `Word ${position} is not one of the recovery words.`)
    this.position = position
    this.#suggestion = suggestion
  }

  /** The nearest real word. Show it to the user, and to nobody else. */
  get suggestion() {
    return this.#suggestion
  }
}

export const encodePhrase = (entropy: Uint8Array) => entropyToMnemonic(entropy, wordlist)

/** Edits between two words, where swapping neighbours counts as one. */
function editDistance(a: string, b: string): number {
  const rows: number[][] = []
  const at = (i: number, j: number) => (i < 0 || j < 0 ? Math.max(i, j) + 1 : (rows[i]?.[j] ?? 0))
  for (let i = 0; i < a.length; i++) {
    const row: number[] = []
    rows.push(row)
    for (let j = 0; j < b.length; j++) {
      const swap = i > 0 && j > 0 && a[i] === b[j - 1] && a[i - 1] === b[j] ? at(i - 2, j - 2) + 1 : Infinity
      row.push(Math.min(at(i - 1, j) + 1, at(i, j - 1) + 1, at(i - 1, j - 1) + Number(a[i] !== b[j]), swap))
    }
  }
  return at(a.length - 1, b.length - 1)
}

/** The listed word that is typed in full or by its first four letters or more. */
export function completeWord(typed: string): string | undefined {
  const text = typed.trim().toLowerCase()
  return wordlist.find((word) => word === text || (text.length >= PREFIX_LENGTH && word.startsWith(text)))
}

function nearestWord(words: string[], index: number): string {
  const typed = words[index] ?? ''
  const fits = (word: string) => validateMnemonic(words.with(index, word).join(' '), wordlist)
  const distances = wordlist.map((word) => editDistance(typed, word))
  const least = Math.min(...distances)
  const nearest = wordlist.filter((_, position) => distances[position] === least)
  return nearest.find(fits) ?? (nearest[0] as string)
}

/** A sheet with two columns is copied as "1 … 7 … 2 … 8 …", so a complete numbering decides the order. */
function wordsInOrder(text: string): string[] {
  const found = [...text.matchAll(/(?:(\d+)[^\p{L}\d]*)?(\p{L}+)/gu)].map(([, number, word]) => ({
    number: Number(number),
    word: word as string,
  }))
  const sorted = found.toSorted((a, b) => a.number - b.number)
  return (sorted.every(({ number }, index) => number === index + 1) ? sorted : found).map(({ word }) => word)
}

/** The phrase without the labels around it. */
function phraseWordsIn(text: string): string[] {
  // `account new` prints a “Words” line, and then the address. “words” is not a recovery word.
  const printed = /(?:^|\n)[ \t]*words\s([^:]*?)(?:address\s+ghost1.*)?$/s.exec(text)?.[1]
  const all = wordsInOrder(printed ?? text)
  // Notes often start with a heading, such as “Recovery phrase:”.
  return all.length > WORD_COUNT ? wordsInOrder((printed ?? text).replace(/^[\p{L}\s]+:/u, '')) : all
}

/** Judged by how few of the words are English, which spares the app the other languages' word lists. */
function isForeign(words: string[]): boolean {
  const unknown = words.filter((word) => !completeWord(word))
  const isPhraseLike =
    BIP39_WORD_COUNTS.includes(words.length) || unknown.some((word) => /\P{Script=Latin}/u.test(word))
  return isPhraseLike && 2 * unknown.length >= words.length
}

/** Reads twelve words as people write them: numbered, in any case, with any separators, or cut to four letters. */
export function decodePhrase(text: string): Uint8Array {
  if (text.length > MAX_PHRASE_LENGTH)
    throw new GhostError('INVALID_PHRASE', 'This text is far longer than twelve words.')
  const plain = text
    .normalize('NFKC')
    .replace(/\p{Cf}/gu, '')
    .toLowerCase()
  const typed = phraseWordsIn(plain)
  if (isForeign(typed)) {
    throw new GhostError(
      'INVALID_PHRASE',
      'Most of these words are not English recovery words. A Ghostlight phrase is always in English, so this may be another wallet’s phrase, or a translation.',
    )
  }
  if (typed.length !== WORD_COUNT) {
    throw new GhostError('INVALID_PHRASE', `A recovery phrase has ${WORD_COUNT} words, but this has ${typed.length}.`)
  }
  const words = typed.map((word) => completeWord(word) ?? word)
  const wrong = words.findIndex((word) => !wordlist.includes(word))
  if (wrong >= 0) throw new PhraseWordError(wrong + 1, nearestWord(words, wrong))
  if (!validateMnemonic(words.join(' '), wordlist)) {
    throw new GhostError(
      'INVALID_PHRASE',
      'These are all recovery words, but they do not belong together. Check their order, and look for a similar word.',
    )
  }
  return mnemonicToEntropy(words.join(' '), wordlist)
}
