/** Cyrillic and Greek letters, and digits, that pass for Latin letters, each followed by the one that it passes for. */
const HOMOGLYPHS =
  'аa вb сc ԁd еe ԍg ɡg нh іl јj кk мm оo рp ѕs тt ѵv ԝw хx уy αa βb εe ηh ιl κk μm νn οo ρp τt υy χx ζz ⅼl il 1l 0o 5s'
const LATIN_OF = new Map(HOMOGLYPHS.split(' ').map((pair) => [...pair] as [string, string]))

/**
 * A symbol's skeleton: lower case, without accents or punctuation, and with each homoglyph replaced by its Latin
 * letter.
 */
const skeleton = (symbol: string) =>
  [
    ...symbol
      .normalize('NFKD')
      .toLowerCase()
      .replace(/[^\p{L}\p{N}]/gu, ''),
  ]
    .map((character) => LATIN_OF.get(character) ?? character)
    .join('')

/** Returns a function that gives the one of `symbols` that another could pass for, with or without the leading g. */
export function lookalikeFinder(symbols: string[]) {
  const bare = (symbol: string) => skeleton(symbol.replace(/^g(?=[A-Z])/, ''))
  const known = new Map(
    symbols.flatMap((symbol) => [[bare(symbol), symbol] as const, [skeleton(symbol), symbol] as const]),
  )
  known.delete('')
  return (symbol: string) => known.get(skeleton(symbol))
}
