import { expect, test } from 'vitest'
import { YEAR } from '../../../sdk/client/internal/basics.ts'
import { risksOfRule } from './risks.ts'

const NOW = 1_800_000_000
const yeses = (rule) => risksOfRule(rule, NOW).map(({ yes }) => yes.split(' ')[0])
const timelock = (notBefore, notAfter = 0) => ({ kind: 'timelock', notBefore, notAfter })

test('a lock of more than a year, an expiry and an unknown policy each need a yes', () => {
  expect(yeses(timelock(NOW + YEAR))).toEqual([])
  expect(yeses(timelock(NOW + YEAR + 1))).toEqual(['Lock'])
  expect(yeses(timelock(NOW + 2 * YEAR, NOW + 3 * YEAR))).toEqual(['Lock', 'Destroy'])
  expect(yeses({ kind: 'custom' })).toHaveLength(1)
  expect(yeses({ kind: 'destinations', allowed: [] })).toEqual([])
})
