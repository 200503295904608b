import fc from 'fast-check'
import { expect, test } from 'vitest'
import { capacityOf, costOf, pricingOf, spendCount, totalValue } from './capacity.ts'
import { selectNotes } from './select.ts'

const notesOf = (values) => values.map((value) => ({ value: BigInt(value) }))
const priced = (canJoin, fee = 0n) => pricingOf(canJoin, { fee, gasDropFee: 0n })
const accounts = fc.array(fc.integer({ min: 1, max: 99 })).map((values) => notesOf(values.toSorted((a, b) => b - a)))
const pricings = fc.record({ canJoin: fc.boolean(), fee: fc.bigInt(0n, 30n), gasDropFee: fc.bigInt(0n, 9n) })

test('ends with the smallest note that will do, after those it must take first', () => {
  const notes = notesOf([50, 20, 10, 1])
  for (const canJoin of [false, true]) {
    expect(selectNotes(notes, 58n, priced(canJoin))).toEqual(notesOf([50, 10]))
    expect(selectNotes(notes, 21n, priced(canJoin), [notes[3]])).toEqual(notesOf([1, 20]))
  }
})

test('one spend takes four notes, and each further one takes three more', () =>
  expect([1, 4, 5, 7, 8, 36].map((notes) => spendCount(notes, { canJoin: true }))).toEqual([1, 1, 2, 2, 3, 12]))

test.each([
  ['a relayer', 30n, 10],
  ['a wallet', 0n, 1],
])('dust does not lengthen the plan of %s', (_, fee, value) => {
  const notes = notesOf([10 ** 10, ...Array(1000).fill(value)])
  for (const canJoin of [false, true]) {
    const most = capacityOf(notes, priced(canJoin, fee))
    expect([most.amount, most.notes.length, most.dust.length]).toEqual([10n ** 10n - fee, 1, 1000])
    expect(selectNotes(notes, most.amount, priced(canJoin, fee))).toHaveLength(1)
  }
})

test('for a wallet, dust is judged by the fees that others paid, but a large share of the balance is never dust', () => {
  const notes = notesOf([83_000_000, 100_000, ...Array(60).fill(1000)])
  const usedAt = (usualFee) => capacityOf(notes, { ...priced(true), usualFee }).notes.length
  expect([undefined, 2999n, 3000n, 10n ** 9n].map(usedAt)).toEqual([62, 62, 2, 2])
})

test('the whole balance can be sent, whatever the number of notes', () => {
  const notes = notesOf(Array(1000).fill(100))
  expect(capacityOf(notes, priced(true, 3n))).toMatchObject({ amount: 100_000n - 333n * 3n, dust: [] })
  expect(capacityOf(notes, priced(false, 3n))).toMatchObject({ amount: 97_000n, dust: [] })
  expect(capacityOf(notes, priced(false, 3n), true)).toMatchObject({ amount: 97n, dust: [] })
})

test('covers any affordable amount and its fees with the fewest notes, each used once', () => {
  fc.assert(
    fc.property(accounts, pricings, fc.bigInt(1n, 400n), (notes, pricing, amount) => {
      const covers = (some) => totalValue(some) >= amount + costOf(some.length, pricing)
      const fewest = notes.findIndex((_, at) => covers(notes.slice(0, at + 1))) + 1
      const chosen = selectNotes(notes, amount, pricing)
      if (fewest === 0) return chosen === undefined
      return covers(chosen) && new Set(chosen).size === fewest && chosen.length === fewest
    }),
  )
})

test('what is available can be sent at the fee shown, and with the dust it makes up the balance', () => {
  fc.assert(
    fc.property(accounts, pricings, (notes, pricing) => {
      const { amount, fee, dust } = capacityOf(notes, pricing)
      expect(amount + fee + totalValue(dust)).toBe(totalValue(notes))
      if (amount > 0n) expect(costOf(selectNotes(notes, amount, pricing).length, pricing)).toBe(fee)
    }),
  )
})
