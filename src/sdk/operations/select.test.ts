import fc from 'fast-check'
import { expect, test } from 'vitest'
import { MAX_SPENDS, maxAmount, selectNotes, totalValue } from './select.ts'

const notesOf = (values) => values.map((value) => ({ value: BigInt(value) }))

test('ends with the smallest note that will do, after those it must take first', () => {
  const notes = notesOf([50, 20, 10, 1])
  expect(selectNotes(notes, 58n)).toEqual(notesOf([50, 10]))
  expect(selectNotes(notes, 21n, [notes[3]])).toEqual(notesOf([1, 20]))
})

test('dust cannot make a plan longer than the limit', () => {
  const dust = notesOf(Array(1000).fill(1))
  expect(selectNotes(dust, maxAmount(dust))).toHaveLength(MAX_SPENDS)
  expect(selectNotes(dust, maxAmount(dust) + 1n)).toBeUndefined()
})

test('covers any affordable amount with the fewest notes, each used once', () => {
  fc.assert(
    fc.property(fc.array(fc.integer({ min: 1, max: 99 })), fc.bigInt(1n, 400n), (values, amount) => {
      const notes = notesOf(values.toSorted((a, b) => b - a))
      const chosen = selectNotes(notes, amount)
      if (totalValue(notes) < amount) return chosen === undefined
      const fewest = totalValue(notes.slice(0, chosen.length - 1)) < amount
      return fewest && totalValue(chosen) >= amount && new Set(chosen).size === chosen.length
    }),
  )
})
