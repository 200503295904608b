/** Cyrillic and Greek letters, and digits, that pass for Latin letters, each followed by the one that it passes for. */
const TWINS =
  'аa вb сc ԁd еe ԍg ɡg нh іl јj кk мm оo рp ѕs тt ѵv ԝw хx уy αa βb εe ηh ιl κk μm νn οo ρp τt υy χx ζz ⅼl il 1l 0o 5s'
const LATIN_OF = new Map(TWINS.split(' ').map((pair) => [...pair] as [string, string]))

/** What is left of a symbol at a glance: no case, accents, punctuation or borrowed letters. */
const glance = (symbol: string) =>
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
  const bare = (symbol: string) => glance(symbol.replace(/^g(?=[A-Z])/, ''))
  const known = new Map(
    symbols.flatMap((symbol) => [[bare(symbol), symbol] as const, [glance(symbol), symbol] as const]),
  )
  known.delete('')
  return (symbol: string) => known.get(glance(symbol))
}
