import { inspect } from 'node:util'
import { entropyToMnemonic } from '@scure/bip39'
import { wordlist } from '@scure/bip39/wordlists/english.js'
import fc from 'fast-check'
import { hexToBytes } from 'viem'
import { expect, test } from 'vitest'
import vectors from '../../test/fixtures/vectors.json'
import { completeWord, decodePhrase, encodePhrase, PhraseWordError } from './phrase.ts'

const words = vectors.bob.phrase.split(' ')
const entropies = fc.uint8Array({ minLength: 16, maxLength: 16 })

function refusal(text) {
  try {
    decodePhrase(text)
  } catch (error) {
    expect(error.code).toBe('INVALID_PHRASE')
    return error
  }
  expect.unreachable('The phrase was accepted.')
}

const numbered = (list, mark) => list.map((word, index) => `${index + 1}${mark}${word}`)
const inTwoColumns = (list) => list.slice(0, 6).map((left, row) => `${left}\t${list[row + 6]}`)

test.each(
  Object.entries({
    plainly: (list) => list.join(' '),
    'with stray spaces': (list) => `  ${list.join(' \t\u00a0')} \n`,
    'in upper case': (list) => list.join(' ').toUpperCase(),
    'with commas': (list) => list.join(','),
    'one a line': (list) => list.join('\n'),
    'in a file with a BOM and CRLF': (list) => `\ufeff${list.join('\r\n')}\r\n`,
    numbered: (list) => numbered(list, '. ').join('\n'),
    'numbered without spaces': (list) => numbered(list, ')').join(''),
    'numbered from zero': (list) => list.map((word, index) => `${index}: ${word}`).join(' '),
    'numbered in two columns': (list) => inTwoColumns(numbered(list, ' ')).join('\n'),
    'as four-letter prefixes': (list) => list.map((word) => word.slice(0, 4)).join(' '),
    'as JSON': (list) => JSON.stringify(list),
    'with soft hyphens': (list) => list.map((word) => `${word[0]}\u00ad${word.slice(1)}`).join(' '),
    'with a PDF’s ligatures': (list) => list.join(' ').replaceAll('fi', '\ufb01').replaceAll('fl', '\ufb02'),
  }),
)('reads words written %s', (_, write) =>
  fc.assert(
    fc.property(entropies, (entropy) => {
      expect(decodePhrase(write(encodePhrase(entropy).split(' ')))).toEqual(entropy)
    }),
    { numRuns: 20, examples: [[hexToBytes(vectors.bob.entropy)]] },
  ),
)

// "act" is a word, and also the start of "action".
test('every listed word, in full or by four letters, completes to itself', () => {
  expect(wordlist.map(completeWord)).toEqual(wordlist)
  expect(wordlist.map((word) => completeWord(word.slice(0, 4)))).toEqual(wordlist)
})

test.each(['', 'aba', 'abandx', 'abandoned'])('“%s” completes to nothing', (typed) =>
  expect(completeWord(typed)).toBeUndefined(),
)

test.each([0, 11, 13, 24])('says that %i words are not twelve', (count) =>
  expect(refusal([...words, ...words].slice(0, count).join(' ')).message).toContain(`this has ${count}.`),
)

test.each([
  [1, 'advise'],
  [3, 'onlien'],
  [6, 'patern'],
  [10, 'shufffle'],
  [12, 'watre'],
])('names word %i by position, and suggests the word behind “%s”', (position, typed) => {
  const error = refusal(words.with(position - 1, typed).join(' '))
  expect(error).toBeInstanceOf(PhraseWordError)
  expect([error.position, error.suggestion]).toEqual([position, words[position - 1]])
  expect(error.message).toContain(`Word ${position} `)
  for (const secret of [typed, error.suggestion]) expect(inspect(error) + JSON.stringify(error)).not.toContain(secret)
})

// "later" is as near as "water", and comes first in the list.
test('among equally near words, suggests one that fits the checksum', () =>
  expect(refusal(words.with(11, 'xater').join(' ')).suggestion).toBe('water'))

test('names the first of two wrong words', () =>
  expect(refusal(words.with(3, 'zzzz').with(8, 'qqqq').join(' ')).position).toBe(4))

test('refuses real words in the wrong order, and quotes none', () => {
  const error = refusal(words.with(0, words[1]).with(1, words[0]).join(' '))
  expect(error.message).toMatch(/order/)
  expect(words.filter((word) => error.message.includes(word))).toEqual([])
})

test('refuses a pasted document without searching it', () =>
  expect(refusal('1 '.repeat(100_000)).message).toMatch(/far longer/))

test('refuses junk with its own error', () =>
  fc.assert(
    fc.property(fc.string({ unit: 'binary', size: 'medium' }), (junk) => {
      expect(refusal(junk).name).toBe('GhostError')
    }),
  ))

test('a heading before the words is passed over', () => {
  expect(decodePhrase(`Recovery phrase:\r\n${'abandon '.repeat(11)}about`)).toEqual(new Uint8Array(16))
})

test.each([
  `Words    ${words.join(' ')}`,
  `$ ghostlight account new\r\nWords    ${words.join(' ')}\r\nAddress  ghost1qq7x\r\nFile     C:\\accounts\\default.json\r\nWrite the words down now.`,
  `Words ${words.join(' ')} Address ghost1qq7x`,
  `Words of my account: ${words.join(' ')}`,
])('reads the words out of what `account new` prints (%#)', (text) =>
  expect(decodePhrase(text)).toEqual(hexToBytes(vectors.bob.entropy)),
)

test('does not count the label as a word', () =>
  expect(refusal(`Words ${words.slice(1).join(' ')}`).message).toContain('this has 11.'))

test.each(['czech', 'french', 'italian', 'japanese', 'korean', 'portuguese', 'simplified-chinese', 'spanish'])(
  'says that a phrase in %s is not English, and quotes nothing',
  async (language) => {
    const foreign = (await import(`../../node_modules/@scure/bip39/wordlists/${language}.js`)).wordlist
    const messages = fc
      .sample(entropies, { numRuns: 50, seed: 1 })
      .map((entropy) => refusal(entropyToMnemonic(entropy, foreign)).message)
    expect([...new Set(messages)]).toEqual([expect.stringContaining('not English')])
  },
)

test('says that Chinese without spaces is not English', () =>
  expect(refusal('的一是在不了有和人这中大').message).toContain('not English'))
