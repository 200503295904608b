// The privacy meter's arithmetic: the ways in which one amount points to another.

const ROUND_DIGITS = 2
const NEAR_PERCENT = 2n
/** Sums are tried among this many of the newest amounts, since the work grows with the square of their number. */
const NEWEST = 150
/** A suggestion is this share of what was asked: less than a near match, and still of use. */
const SUGGESTED_PERCENT = { most: 95n, least: 50n }

export const sum = (amounts: bigint[]) => amounts.reduce((a, b) => a + b, 0n)

const digitsOf = (amount: bigint) => String(amount).replace(/0+$/, '').length

export const isRound = (amount: bigint) => digitsOf(amount) <= ROUND_DIGITS

export function roundDown(amount: bigint): bigint {
  const unit = 10n ** BigInt(Math.max(0, String(amount).length - ROUND_DIGITS))
  return amount - (amount % unit)
}

/** Largest first. */
export function* roundAmountsBelow(amount: bigint) {
  const { most, least } = SUGGESTED_PERCENT
  for (
    let next = roundDown((amount * most) / 100n);
    next > 0n && 100n * next >= amount * least;
    next = roundDown(next - 1n)
  )
    yield next
}

export const isNear = (amount: bigint, source: bigint) =>
  100n * (amount > source ? amount - source : source - amount) <= NEAR_PERCENT * source

/** The last digits that `amount` shares with an unusual `source`, if there are two or more besides the zeros. */
export function sharedEnding(amount: bigint, source: bigint): string | undefined {
  const [ours, theirs] = [String(amount), String(source)]
  let length = 0
  while (length < ours.length && ours.at(-1 - length) === theirs.at(-1 - length)) length++
  const zeros = theirs.length - digitsOf(source)
  return digitsOf(source) > ROUND_DIGITS + 1 && length - zeros >= 2 ? ours.slice(-length) : undefined
}

/** Returns a function that finds one, two or three of `amounts` that add up to a total. They are given oldest first. */
export function createSumFinder(amounts: bigint[], most: 2 | 3) {
  const lastPlace = new Map(amounts.map((amount, at) => [amount, at]))
  function find(total: bigint, from: number, terms: number): bigint[] | undefined {
    if (total <= 0n) return undefined
    if ((lastPlace.get(total) ?? -1) >= from) return [total]
    if (terms === 1) return undefined
    for (let at = Math.max(from, amounts.length - NEWEST); at < amounts.length; at++) {
      const first = amounts[at] as bigint
      const rest = find(total - first, at + 1, terms - 1)
      if (rest) return [first, ...rest]
    }
  }
  return (total: bigint) => find(total, 0, most)
}
