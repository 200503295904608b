// Each warning of the meter, where it is due and where it is not, in a pool without a chain.
import { expect, test } from 'vitest'
import { observe } from '../bench/privacy/observer.ts'
import { createPool } from '../bench/privacy/pool.ts'
import { simulate } from '../bench/privacy/users.ts'
import { privacyLines } from '../src/sdk/account/privacy-report.ts'
import { parseAmount } from '../src/sdk/core/amount.ts'
import { DAY } from '../src/sdk/core/time.ts'

const usd = (amount) => parseAmount(String(amount), 6)
const FEE = usd(0.314159)

/** An account with these commits and payments, after which `crowd` others commit 5,000 each and two days pass. */
function setUp({ commits = [], payments = [], crowd = 120, mostInputs = 4, isWrapped = false }) {
  const pool = createPool(mostInputs)
  const [account, wallet] = [[], pool.newAddress()]
  function othersCommit(count, amount = 5000) {
    const other = []
    for (let at = 0; at < count; at++) pool.commit(other, pool.newAddress(), usd(amount))
    return other
  }
  for (const amount of commits) pool.commit(account, wallet, usd(amount), { isWrapped })
  for (const amount of payments) pool.send(othersCommit(1), { amount: usd(amount), fee: FEE, to: account })
  othersCommit(crowd)
  pool.clock.now += 2 * DAY
  const transfer = (amount, more) => ({
    amount: amount === 'max' ? pool.available(account, FEE) : typeof amount === 'bigint' ? amount : usd(amount),
    fee: FEE,
    to: pool.newAddress(),
    ...more,
  })
  const review = (amount, more?) => pool.review(account, transfer(amount, more))
  const warnings = (amount, more?) => review(amount, more).warnings
  const send = (amount, more?) => pool.send(account, transfer(amount, more))
  return { pool, account, wallet, othersCommit, review, warnings, send }
}

test('Strong needs a hundred others, and fewer than ten are a small crowd', () => {
  const rated = (crowd) => setUp({ commits: [1000], crowd }).review(300)
  expect([9, 10, 99, 100].map(rated)).toMatchObject([
    { rating: 'weak', warnings: ['small-crowd'], others: 9, anonymitySet: 10 },
    { rating: 'fair', warnings: [] },
    { rating: 'fair', warnings: [] },
    { rating: 'strong', warnings: [] },
  ])
  // Only notes that could hold the amount count, or a share of it where the spend shows that it has several.
  expect(setUp({ commits: [9000] }).review(7000).others).toBe(0)
  expect(setUp({ commits: [4500, 4400] }).review(7000).others).toBe(120)
})

test.each([
  ['a whole commit', { commits: [1000] }, [], 'max', 'amount-matches-commit'],
  ['a commit once the fee is subtracted', { commits: [1000, 300] }, [], 300, 'amount-matches-commit'],
  ['three commits', { commits: [110, 220, 440, 3000] }, [], 770, 'amount-matches-commit'],
  ['seven commits, through a merge', { commits: [11, 23, 47, 95, 191, 383, 767] }, [], 'max', 'amount-matches-commit'],
  ['a commit with two earlier reveals', { commits: [1000, 4000] }, [210, 330], 460, 'amount-matches-commit'],
  ['the rest of a commit, after four reveals', { commits: [1000] }, [11, 23, 47, 95], 'max', 'amount-matches-commit'],
  ['a whole payment', { payments: [87.65] }, [], 'max', 'amount-matches-payment'],
  ['a payment once the fee is subtracted', { commits: [900], payments: [87] }, [], 87, 'amount-matches-payment'],
  ['two payments', { commits: [900], payments: [87, 40] }, [], 127, 'amount-matches-payment'],
  ['nearly a commit', { commits: [1000] }, [], 990, 'amount-nearly-matches'],
  ['nearly a payment', { payments: [87.65] }, [], 87, 'amount-nearly-matches'],
  ['the digits of a commit', { commits: [1234.5678] }, [], 734.5678, 'rare-digits'],
  ['the digits of a payment', { payments: [1234.56] }, [], 234.56, 'rare-digits'],
])('revealing %s is warned of, and the suggested amount is not', (_, money, earlier, amount, warning) => {
  const { review, send } = setUp(money)
  for (const one of earlier) send(one)
  const { warnings, suggestion } = review(amount)
  expect([warnings, suggestion.clears]).toEqual([[warning], [warning]])
  expect(String(suggestion.amount)).toMatch(/^\d\d?0+$/)
  expect(review(suggestion.amount)).toMatchObject({ rating: 'strong', warnings: [] })
})

test('the digits of a commit show through a private payment of a round amount', () => {
  const { send, warnings } = setUp({ commits: [1234.56] })
  send(500, { to: [] })
  expect(warnings('max')).toEqual(['rare-digits'])
})

test('an amount or digits that many have committed point to the account less', () => {
  const { review, othersCommit } = setUp({ commits: [1000, 2345.67] })
  expect([review(1000).rating, review(145.67).rating]).toEqual(['weak', 'weak'])
  for (const amount of [1000, 9945.67]) othersCommit(10, amount)
  expect([review(1000).rating, review(145.67).rating]).toEqual(['fair', 'strong'])
})

test('a private payment shows no amount', () => {
  expect(setUp({ commits: [1000] }).warnings('max', { to: [] })).toEqual([])
})

test('on a released vault, several reveals let each payer find the recipient', () => {
  const payments = [2.31, 2.27, 2.44, 2.38, 2.52, 2.19]
  const released = setUp({ payments, mostInputs: 1 })
  expect(released.review(10)).toMatchObject({ rating: 'weak', warnings: ['amount-matches-payment', 'several-reveals'] })
  expect(released.review(10).suggestion).toBeUndefined()
  expect(released.warnings(released.review(2.5).suggestion.amount)).toEqual([])
  expect(setUp({ payments }).warnings(10)).toEqual([])
})

test('a run of merges is warned of before a reveal, but one merge and a private payment are not', () => {
  const { warnings } = setUp({ payments: Array(12).fill(10) })
  expect([warnings(55), warnings(85), warnings(85, { to: [] })]).toEqual([[], ['run-of-merges'], []])
})

test('an unusual commit is offered a round amount, unless it is too late to change it', () => {
  const { pool, account } = setUp({})
  const ask = (amount, more?) => pool.ask(account, { spends: [], committed: usd(amount), ...more })
  expect(privacyLines(ask(1234.5), { decimals: 6, symbol: 'gUSD' })).toEqual([
    'An unusual amount is easy to recognise. Commit a round one. 1200 gUSD would avoid this.',
  ])
  expect([ask(1200).warnings, ask(1234.5, { isAmountFixed: true }).suggestion]).toEqual([[], undefined])
})

test('timing is warned of for a day, and then until ten others have committed as much', () => {
  const { pool, account, wallet, othersCommit, review, warnings } = setUp({ commits: [500] })
  pool.commit(account, wallet, usd(2000))
  const { waitUntil } = review(300)
  expect(waitUntil).toBe(pool.clock.now + DAY)
  pool.clock.now = waitUntil - 1
  expect(warnings(300)).toEqual(['soon-after-commit'])
  pool.clock.now = waitUntil
  othersCommit(9)
  othersCommit(20, 100)
  expect(warnings(300)).toEqual(['few-commits-since'])
  othersCommit(1)
  expect(warnings(300)).toEqual([])
})

test.each([false, true])('a wallet that committed must neither receive nor send (wrapped: %s)', (isWrapped) => {
  const { pool, wallet, review, warnings } = setUp({ commits: [1000], isWrapped })
  expect(review(300, { to: wallet })).toMatchObject({ rating: 'weak', warnings: ['recipient-committed'] })
  expect(review(300, { submitter: wallet })).toMatchObject({ rating: 'weak', warnings: ['submitter-committed'] })
  expect(warnings(300, { submitter: pool.newAddress() })).toEqual([])
  pool.wrappedBy.clear()
  expect(warnings(300)).toEqual(isWrapped ? ['wrap-unchecked'] : [])
})

test.each([false, true])('an address that received a reveal must not be used again (forwarded: %s)', (isForwarded) => {
  const { pool, account, wallet, send, warnings } = setUp({ commits: [1000] })
  const used = pool.newAddress()
  expect(warnings(300, { to: used })).toEqual([])
  send(120, { to: used, isForwarded })
  expect(warnings(300, { to: used })).toEqual(['recipient-reused'])
  expect(warnings(300, { submitter: used })).toEqual(['submitter-reused'])
  const commitFrom = (submitter) => pool.ask(account, { spends: [], committed: usd(50), submitter }).warnings
  expect([commitFrom(used), commitFrom(wallet)]).toEqual([['submitter-reused'], []])
})

test('in a seeded pool, the observer finds the reveals that were warned of, and few of the Strong ones', () => {
  const { commits, reveals } = simulate(7, 250)
  const links = observe([...commits.keys()], [...reveals.keys()])
  const outcomes = [...reveals].map(([reveal, { user, report }]) => ({
    ...report,
    isLinked: links.get(reveal).some(({ commit, shownBy }) => shownBy === reveal && commits.get(commit) === user),
  }))
  const linked = outcomes.filter(({ isLinked }) => isLinked)
  const strong = outcomes.filter(({ rating }) => rating === 'strong')
  expect(Math.min(linked.length, strong.length)).toBeGreaterThan(outcomes.length / 6)
  // A pool of this size has more lucky guesses than the benchmark's.
  expect(linked.filter(({ warnings }) => warnings.length > 0).length / linked.length).toBeGreaterThan(0.97)
  expect(strong.filter(({ isLinked }) => isLinked).length / strong.length).toBeLessThan(0.02)
})
