// Seeded users of one pool. Each sees the real meter before a reveal, and some act on what it says.
import type { Address } from 'viem'
import type { PrivacyReport } from '../../src/sdk/account/privacy-report.ts'
import type { PublicCommit, PublicReveal } from './observer.ts'
import { type Account, createPool, type Transfer } from './pool.ts'

const [HOUR, DAY] = [3600, 86_400]
const JOINING_PERIOD = 180 * DAY
const [CENT, UNIT] = [10_000n, 1_000_000n]
const ROUND_AMOUNTS = [20, 50, 50, 100, 100, 100, 200, 250, 300, 500, 500, 1000, 1000, 2000, 5000, 10_000]
const MOST_REVIEWS = 4

/** The chance of each habit. `wait` is the median time between two of a user's transfers. */
const HABITS = {
  careful: {
    share: 0.25,
    oddCommit: 0.05,
    wholeAmount: 0.1,
    ownWallet: 0,
    sameAddress: 0.03,
    heeds: 1,
    wait: 14 * DAY,
  },
  ordinary: {
    share: 0.45,
    oddCommit: 0.35,
    wholeAmount: 0.3,
    ownWallet: 0.08,
    sameAddress: 0.2,
    heeds: 0.5,
    wait: 4 * DAY,
  },
  careless: {
    share: 0.3,
    oddCommit: 0.7,
    wholeAmount: 0.55,
    ownWallet: 0.3,
    sameAddress: 0.5,
    heeds: 0,
    wait: 5 * HOUR,
  },
}

interface User {
  habits: (typeof HABITS)['careful']
  account: Account
  wallet: Address
  /** The address that the user tends to reveal to. */
  usual: Address
  /** The last amount that the user committed or was paid. */
  last: bigint
}

/** A linear congruential generator, with Knuth's constants. */
function createRandom(seed: number) {
  let state = BigInt(seed)
  function next() {
    state = BigInt.asUintN(64, state * 6364136223846793005n + 1442695040888963407n)
    return Number(state >> 11n) / 2 ** 53
  }
  const normal = () => Math.sqrt(-2 * Math.log(1 - next())) * Math.cos(2 * Math.PI * next())
  return {
    next,
    chance: (probability: number) => next() < probability,
    pick: <T>(items: T[]) => items[Math.floor(next() * items.length)] as T,
    around: (median: number) => median * Math.exp(1.2 * normal()),
  }
}

/** Returns the public record, and apart from it who did what and what the meter said. */
export function simulate(seed: number, size: number, mostInputs?: number) {
  const { next, chance, pick, around } = createRandom(seed)
  const pool = createPool(mostInputs)
  const { clock } = pool
  const commits = new Map<PublicCommit, User>()
  const reveals = new Map<PublicReveal, { user: User; report: PrivacyReport }>()
  const agenda: { time: number; act(): void }[] = []
  function after(seconds: number, act: () => void) {
    const time = clock.now + Math.ceil(seconds)
    agenda.splice(agenda.findLastIndex((other) => other.time >= time) + 1, 0, { time, act })
  }

  function commit(user: User) {
    // A price in cents, or all that a wallet happens to hold.
    const odd = BigInt(Math.ceil(around(400) * 1e6)) + 10n * UNIT
    const round = BigInt(pick(ROUND_AMOUNTS)) * UNIT
    const amount = !chance(user.habits.oddCommit) ? round : chance(0.6) ? odd - (odd % CENT) : odd
    pool.commit(user.account, user.wallet, amount, { isWrapped: chance(0.3) })
    commits.set({ time: clock.now, wallet: user.wallet, amount: Number(amount) }, user)
    user.last = amount
    after(around(user.habits.wait), () => spend(user))
    if (chance(0.45)) after(around(chance(0.4) ? HOUR : 30 * DAY), () => commit(user))
  }

  /** All of it, the same as came in, that less a round sum, a round amount, or a price. */
  function amountFor({ habits, last }: User, most: bigint): bigint {
    if (chance(habits.wholeAmount)) {
      const wanted = pick([most, most, most, last, last - BigInt(pick([10, 50, 100])) * UNIT])
      return wanted > 0n && wanted < most ? wanted : most
    }
    const part = (most * BigInt(Math.floor(150 + 700 * next()))) / 1000n
    const unit = chance(0.6) ? 10n ** BigInt(String(part).length - 1) : CENT
    return part - (part % unit)
  }

  const feeNow = () => BigInt(Math.ceil(150_000 + 500_000 * next()))

  function spend(user: User) {
    const { account, habits, wallet, usual } = user
    const isByWallet = chance(habits.ownWallet)
    const fee = isByWallet ? 0n : feeNow()
    const most = pool.available(account, fee)
    if (most < 5n * UNIT) return
    const amount = amountFor(user, most)
    if (chance(0.2)) {
      const payee = pick(chance(0.5) ? merchants : users)
      pool.send(account, { amount, fee, to: payee.account })
      payee.last = amount
      if (chance(merchants.includes(payee) ? 0.15 : 1)) after(around(payee.habits.wait), () => spend(payee))
      return goOn(user)
    }
    const to = chance(habits.ownWallet) ? wallet : chance(habits.sameAddress) ? usual : pool.newAddress()
    const submitter = isByWallet ? pick([wallet, wallet, usual]) : undefined
    reveal(user, { amount, fee, to, submitter, isForwarded: chance(0.25) }, chance(habits.heeds) ? MOST_REVIEWS : 0)
  }

  function goOn(user: User) {
    if (chance(0.75)) after(around(user.habits.wait), () => spend(user))
  }

  /** A user who heeds the meter takes its remedies, `patience` times at most, and then sends whatever it says. */
  function reveal(user: User, transfer: Transfer, patience: number): void {
    if (pool.available(user.account, transfer.fee) < transfer.amount) return
    const report = pool.review(user.account, transfer)
    const has = (start: string) => report.warnings.some((warning) => warning.startsWith(start))
    const again = (changes = {}) => reveal(user, { ...transfer, ...changes }, patience - 1)
    if (patience === 0) send(user, transfer, report)
    else if (has('recipient') || has('submitter')) again({ to: pool.newAddress(), submitter: undefined, fee: feeNow() })
    else if (report.suggestion) again({ amount: report.suggestion.amount })
    else if (has('soon') || has('few')) after(DAY + around(DAY), again)
    else send(user, transfer, report)
  }

  function send(user: User, transfer: Transfer, report: PrivacyReport) {
    const { fee, submitter } = transfer
    for (const delivered of pool.send(user.account, transfer).filter(Boolean)) {
      const shown = { time: clock.now, recipient: transfer.to as Address, submitter }
      reveals.set({ ...shown, amount: Number(delivered), fee: Number(fee) }, { user, report })
    }
    goOn(user)
  }

  const users = Object.values(HABITS).flatMap((habits) =>
    Array.from(
      { length: Math.round(habits.share * size) },
      (): User => ({ habits, account: [], wallet: pool.newAddress(), usual: pool.newAddress(), last: 0n }),
    ),
  )
  const merchants = users.filter((_, at) => at % 50 === 0)
  for (const user of users) after(JOINING_PERIOD * next(), () => commit(user))
  // Everyone has joined by then, and a pool that only empties would be no usual one.
  const end = clock.now + JOINING_PERIOD
  for (let due = agenda.pop(); due && due.time <= end + 1; due = agenda.pop()) {
    clock.now = due.time
    due.act()
  }
  return { commits, reveals }
}
