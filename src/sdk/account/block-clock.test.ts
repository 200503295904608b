import { expect, test } from 'vitest'
import { DAY } from '../core/time.ts'
import { createBlockClock } from './block-clock.ts'
import { joinParts } from './parts.ts'

const HEAD = 90_000_123
const UNTIMED = { notes: [{ block: 5 }] }

async function clockOf(timeAt, ledger = UNTIMED, oldest = 0) {
  const asked = []
  async function request({ params: [block] }) {
    asked.push(Number(block))
    return Number(block) < oldest ? null : { timestamp: Math.floor(timeAt(Number(block))) }
  }
  return { asked, timeOf: await createBlockClock(request, 1000)(ledger, { block: HEAD, time: timeAt(HEAD) }) }
}

test.each([0.25, 2, 12])('a day is found to within a minute at %s seconds a block', async (seconds) => {
  for (const oldest of [0, HEAD - 5000]) {
    const { timeOf, asked } = await clockOf((block) => block * seconds, UNTIMED, oldest)
    expect(Math.abs(HEAD * seconds - timeOf({ block: HEAD - DAY / seconds }) - DAY)).toBeLessThan(60)
    expect(asked.length).toBeLessThan(12)
  }
})

test('a rate of long ago does not count for yesterday', async () => {
  const timeAt = (block) => Math.min(block, 80_000_000) * 3 + Math.max(0, block - 80_000_000) / 2
  const { timeOf } = await clockOf(timeAt)
  expect(timeOf({ block: HEAD - 2 * DAY })).toBeCloseTo(timeAt(HEAD) - DAY, -1)
})

test('where the logs have times, those are used and nothing is asked', async () => {
  const { timeOf, asked } = await clockOf((block) => block, { notes: [{ block: 5, time: 77 }] })
  expect([timeOf({ block: 5, time: 77 }), asked]).toEqual([77, []])
})

test('on a fast chain, payments with one reference are parts of one for a day', async () => {
  const { timeOf } = await clockOf((block) => block / 4)
  const blinding = BigInt(`0x00474c01${'41'.padEnd(24, '0')}${'7'.repeat(32)}`)
  const paid = (block) => ({ kind: 'received', amount: 1n, fee: 0n, block, reference: 'A', payment: { blinding } })
  const rowsAfter = (hours) => joinParts([paid(HEAD - hours * 4 * 3600), paid(HEAD)], [], timeOf).length
  expect([rowsAfter(23), rowsAfter(25)]).toEqual([1, 2])
})
