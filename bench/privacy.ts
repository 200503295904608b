// Measures the privacy meter against an observer: npm run bench:privacy [-- --released] [seed …]
import { parseArgs } from 'node:util'
import { rounded } from './figures.ts'
import { type Link, METHODS, observe, type PublicReveal } from './privacy/observer.ts'
import { simulate } from './privacy/users.ts'

const USERS = 1000
/** Not the seed that the benchmark was developed on, which is 1. */
const SEEDS = [101, 102, 103, 104, 105]

const { values, positionals } = parseArgs({ options: { released: { type: 'boolean' } }, allowPositionals: true })

/** One row for each reveal: what the meter said, and what the observer made of it. */
function outcomesOf(seed: number) {
  const { commits, reveals } = simulate(seed, USERS, values.released ? 1 : undefined)
  const links = observe([...commits.keys()], [...reveals.keys()])
  const isWarned = (reveal: PublicReveal) => !!reveals.get(reveal)?.report.warnings.length
  return [...reveals].map(([reveal, { user, report }]) => {
    const guesses = links.get(reveal) ?? []
    const early = guesses.filter(({ shownBy }) => shownBy === reveal)
    // Generous to the observer: any of its guesses counts, and any commit of the right user.
    const isRight = ({ commit }: Link) => commits.get(commit) === user
    return {
      seed,
      rating: report.rating,
      isWarned: isWarned(reveal),
      isWarnedLater: guesses.some((link) => isRight(link) && isWarned(link.shownBy)),
      tried: early.map(({ method }) => method),
      atOnce: early.filter(isRight).map(({ method }) => method),
      inHindsight: guesses.filter(isRight).map(({ method }) => method),
    }
  })
}

type Outcome = ReturnType<typeof outcomesOf>[number]
type View = 'atOnce' | 'inHindsight'

function share(all: Outcome[], counts: (outcome: Outcome) => boolean) {
  const count = all.filter(counts).length
  return `${count}/${all.length} (${rounded((100 * count) / (all.length || 1))}%)`
}

function targets(all: Outcome[], view: View) {
  const right = all.filter((one) => one[view].length > 0)
  const strong = all.filter(({ rating }) => rating === 'strong')
  return {
    'right links warned of (target 99%)': share(right, ({ isWarned }) => isWarned),
    ...(view === 'inHindsight' && {
      'or on the reveal that showed them': share(right, (one) => one.isWarned || one.isWarnedLater),
    }),
    'Strong and linked (target 2%)': share(strong, (one) => one[view].length > 0),
  }
}

function print<Key extends string | number>(title: string, keys: readonly Key[], row: (key: Key) => object) {
  console.log(`\n${title}`)
  console.table(Object.fromEntries(keys.map((key) => [key, row(key)])))
}

const seeds = positionals.length > 0 ? positionals.map(Number) : SEEDS
if (!seeds.every(Number.isSafeInteger)) throw new Error('A seed is a whole number.')
const outcomes = seeds.flatMap(outcomesOf)
const ofSeed = (seed: number | 'all') => outcomes.filter((one) => seed === 'all' || one.seed === seed)

print('When each reveal lands', [...seeds, 'all' as const], (seed) => targets(ofSeed(seed), 'atOnce'))
print('In hindsight', [...seeds, 'all' as const], (seed) => targets(ofSeed(seed), 'inHindsight'))
print('By rating', ['weak', 'fair', 'strong'], (rating) => {
  const rated = outcomes.filter((one) => one.rating === rating)
  return {
    reveals: share(outcomes, (one) => one.rating === rating),
    'linked at once': share(rated, ({ atOnce }) => atOnce.length > 0),
    'linked in hindsight': share(rated, ({ inHindsight }) => inHindsight.length > 0),
  }
})
print('By the observer’s method, when each reveal lands', METHODS, (method) => {
  const guessed = outcomes.filter(({ tried }) => tried.includes(method))
  const right = guessed.filter(({ atOnce }) => atOnce.includes(method))
  return {
    right: share(guessed, ({ atOnce }) => atOnce.includes(method)),
    'warned of': share(right, (one) => one.isWarned),
  }
})
