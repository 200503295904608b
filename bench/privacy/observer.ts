// Someone who reads the chain and tries to name the commit behind each reveal. It imports nothing, and least of all
// the meter. Amounts are base units, and times are seconds.

export interface PublicCommit {
  time: number
  /** The wallet that paid, also through a wrapper. */
  wallet: string
  amount: number
}

export interface PublicReveal {
  time: number
  /** Who got the money in the end, also through a forwarder. */
  recipient: string
  /** The wallet that sent it, unless a relayer did. */
  submitter?: string
  amount: number
  fee: number
}

export const METHODS = [
  'address',
  'equal amount',
  'sum of commits',
  'reused address',
  'rare digits',
  'sum of reveals',
  'timing',
] as const

export interface Link {
  commit: PublicCommit
  method: (typeof METHODS)[number]
  /** The reveal that made the link possible: this one, or a later one. */
  shownBy: PublicReveal
}

const DAY = 86_400
/** With more explanations than this, a method has found nothing. */
const MOST_CANDIDATES = 5
/** How far apart the reveals of one sum may be. */
const SUM_WINDOW = 30 * DAY
const SHORTEST_ENDING = 3

function append<K, V>(lists: Map<K, V[]>, key: K, value: V) {
  const list = lists.get(key)
  if (list) list.push(value)
  else lists.set(key, [value])
}

const grossOf = ({ amount, fee }: PublicReveal) => amount + fee
const addressesOf = ({ recipient, submitter }: PublicReveal) => (submitter ? [submitter, recipient] : [recipient])
const newestOfFew = <T>(found: T[]) => (found.length <= MOST_CANDIDATES ? found.at(-1) : undefined)

const strongest = (links: Link[]) => METHODS.flatMap((method) => links.find((link) => link.method === method) ?? [])[0]

/** Longest first. */
function endingsOf(amount: number): string[] {
  const text = String(amount)
  const digits = text.replace(/0+$/, '').length
  return Array.from({ length: Math.max(0, digits - SHORTEST_ENDING + 1) }, (_, at) => text.slice(at))
}

/** The amounts of every two and every three of a wallet's commits that include its newest. */
function sumsWithNewest(commits: PublicCommit[]): number[] {
  const [newest = 0, ...older] = commits.map(({ amount }) => amount).reverse()
  return older.flatMap((second, at) => [0, ...older.slice(at + 1)].map((third) => newest + second + third))
}

/**
 * Gives each reveal one guess for each method that finds something, the strongest first. Later reveals add more, where
 * they complete a sum or reuse an address. Both lists are oldest first.
 */
export function observe(allCommits: PublicCommit[], reveals: PublicReveal[]) {
  const commits: PublicCommit[] = []
  const byWallet = new Map<string, PublicCommit[]>()
  const byAmount = new Map<number, PublicCommit[]>()
  const bySum = new Map<number, PublicCommit[]>()
  const byEnding = new Map<string, PublicCommit[]>()
  const revealsByAddress = new Map<string, PublicReveal[]>()
  /** One or two earlier reveals, by what they add up to. */
  const partsBySum = new Map<number, PublicReveal[][]>()
  const links = new Map<PublicReveal, Link[]>()

  function learnCommit(commit: PublicCommit) {
    commits.push(commit)
    append(byWallet, commit.wallet, commit)
    append(byAmount, commit.amount, commit)
    for (const total of sumsWithNewest(byWallet.get(commit.wallet) ?? [])) append(bySum, total, commit)
    for (const ending of endingsOf(commit.amount)) append(byEnding, ending, commit)
  }

  function learnReveal(reveal: PublicReveal) {
    for (const address of addressesOf(reveal)) append(revealsByAddress, address, reveal)
    append(partsBySum, grossOf(reveal), [reveal])
    for (const earlier of links.keys())
      if (earlier !== reveal && reveal.time - earlier.time < SUM_WINDOW)
        append(partsBySum, grossOf(earlier) + grossOf(reveal), [earlier, reveal])
  }

  /** A commit that this reveal uses up, with one or two before it. Sums of three often hold by chance. */
  function completedSum(reveal: PublicReveal) {
    const found = commits.flatMap((commit) =>
      (partsBySum.get(commit.amount - grossOf(reveal)) ?? []).flatMap((parts) => {
        const { time } = parts[0] as PublicReveal
        return time > commit.time && reveal.time - time < SUM_WINDOW ? { commit, parts } : []
      }),
    )
    return newestOfFew(found.filter(({ parts }) => parts.length === 1)) ?? newestOfFew(found)
  }

  for (const reveal of reveals) {
    while ((allCommits[commits.length]?.time ?? Infinity) <= reveal.time)
      learnCommit(allCommits[commits.length] as PublicCommit)
    const amounts = [...new Set([grossOf(reveal), reveal.amount])]
    const among = (index: Map<number, PublicCommit[]>) =>
      amounts.flatMap((amount) => index.get(amount) ?? []).sort((a, b) => a.time - b.time)
    const isLargeEnough = ({ amount }: PublicCommit) => amount >= grossOf(reveal)
    const neighbours = addressesOf(reveal).flatMap((address) => revealsByAddress.get(address) ?? [])
    const completed = completedSum(reveal)
    const guesses: Record<Link['method'], PublicCommit | undefined> = {
      address: addressesOf(reveal).flatMap((address) => byWallet.get(address)?.at(-1) ?? [])[0],
      'equal amount': among(byAmount).at(-1),
      'sum of commits': newestOfFew(among(bySum)),
      'reused address': strongest(neighbours.flatMap((earlier) => links.get(earlier) ?? []))?.commit,
      'rare digits': amounts
        .flatMap(endingsOf)
        .sort((a, b) => b.length - a.length)
        .flatMap((ending) => newestOfFew(byEnding.get(ending)?.filter(isLargeEnough) ?? []) ?? [])[0],
      'sum of reveals': completed?.commit,
      timing: commits.findLast(isLargeEnough),
    }
    const found = METHODS.flatMap((method) => {
      const commit = guesses[method]
      return commit ? { commit, method, shownBy: reveal } : []
    })
    links.set(reveal, found)
    for (const part of completed?.parts ?? [])
      links.get(part)?.push(...found.filter(({ method }) => method === 'sum of reveals'))
    for (const earlier of neighbours)
      links.get(earlier)?.push(...found.slice(0, 1).map((link): Link => ({ ...link, method: 'reused address' })))
    learnReveal(reveal)
  }
  return links
}
