import { expect, test } from 'vitest'
import { DAY, formatWait, YEAR } from './time.ts'

test.each([
  [20, 'in 1 minute'],
  [90 * 60, 'in 90 minutes'],
  [36 * 3600, 'in 36 hours'],
  [10 * DAY - 30, 'in 10 days'],
  [YEAR + 60 * DAY, 'in 14 months'],
  [36 * YEAR - DAY, 'in 36 years'],
])('%i seconds are “%s”', (seconds, words) => expect(formatWait(seconds)).toBe(words))
