import { encodeAbiParameters, getAddress, numberToHex, parseAbiParameters } from 'viem'
import { expect, test, vi } from 'vitest'
import { reminderCalendar } from '../../actions/reminder.ts'
import { NATIVE } from '../../config/deployment.ts'
import { parseAddress } from '../../core/address.ts'
import { parseList } from '../../core/text.ts'
import { formatTime, parseLocalTime } from '../../core/time.ts'
import { encodeParamFields, paramFields } from './custom.ts'
import { BUILT_IN_POLICIES, checkPolicy, decodeRule, encodeRule } from './rules.ts'

const address = (number) => getAddress(numberToHex(0xa0000 + number, { size: 20 }))
const many = (count) => Array.from({ length: count }, (_, at) => address(100 + at))
const keys = ['COMMIT_REVEAL_VAULT_ADDRESS', ...Object.values(BUILT_IN_POLICIES).map(({ key }) => key)]
const contractAddresses = Object.fromEntries(keys.map((key, at) => [key, address(at)]))
const deployment = { contractAddresses, tokenConfigs: {} }
const NOW = 1_800_000_000
const [a, b] = many(2)
const checked = (rule) => checkPolicy(deployment, encodeRule(deployment, rule), NATIVE, NOW)

test.each([
  { kind: 'timelock', notBefore: NOW + 1, notAfter: NOW + 1 },
  { kind: 'timelock', notBefore: 0, notAfter: NOW + 1 },
  { kind: 'destinations', allowed: many(62) },
  { kind: 'witnesses', threshold: 16, witnesses: many(16) },
  { kind: 'switch', owner: a, start: NOW, period: 1 },
  { kind: 'custom', policyId: a, policyParams: `0x${'00'.repeat(2048)}` },
])('a $kind rule at its limits comes back as it went in', (rule) => expect(checked(rule)).toEqual(rule))

test.each([
  ['before the start', { kind: 'timelock', notBefore: NOW + 9, notAfter: NOW + 8 }],
  ['in the past', { kind: 'timelock', notBefore: 0, notAfter: NOW }],
  ['in the future, or an end', { kind: 'timelock', notBefore: NOW, notAfter: 0 }],
  ['hundred years', { kind: 'timelock', notBefore: NOW * 1000, notAfter: 0 }],
  ['whole numbers', { kind: 'timelock', notBefore: NOW + 0.5, notAfter: 0 }],
  ['at least one recipient', { kind: 'destinations', allowed: [] }],
  ['at most 62', { kind: 'destinations', allowed: many(63) }],
  ['the vault', { kind: 'destinations', allowed: [address(0)] }],
  ['never come from 2', { kind: 'witnesses', threshold: 3, witnesses: [a, b] }],
  ['At least one approval', { kind: 'witnesses', threshold: 0, witnesses: [a] }],
  ['named twice', { kind: 'witnesses', threshold: 1, witnesses: [a, b, a] }],
  ['at most 16', { kind: 'witnesses', threshold: 1, witnesses: many(17) }],
  ['zero address', { kind: 'witnesses', threshold: 1, witnesses: [NATIVE] }],
  ['more than zero', { kind: 'switch', owner: a, start: NOW, period: 0 }],
  ['open from the start', { kind: 'switch', owner: a, start: 0, period: 86_400 }],
  ['at most 2048', { kind: 'custom', policyId: a, policyParams: `0x${'00'.repeat(2049)}` }],
  ['ABI encoding of', { kind: 'custom', policyId: contractAddresses.TIMELOCK_EXPIRY_ADDRESS, policyParams: '0x01' }],
  [
    'ascending',
    {
      kind: 'custom',
      policyId: contractAddresses.THRESHOLD_WITNESS_ADDRESS,
      policyParams: encodeAbiParameters(parseAbiParameters('uint256, address[]'), [1n, [b, a]]),
    },
  ],
])('refused: %s', (message, rule) => expect(() => checked(rule)).toThrow(message))

test('witnesses are sorted, and padded parameters are not taken for a known rule', () => {
  expect(checked({ kind: 'witnesses', threshold: 1, witnesses: [b, a] }).witnesses).toEqual([a, b])
  const { policyId, policyParams } = encodeRule(deployment, { kind: 'timelock', notBefore: 1, notAfter: 0 })
  expect(decodeRule(deployment, { policyId, policyParams: `${policyParams}00` }).kind).toBe('custom')
})

test('lists are read as they are pasted, and a bad item is named by position', () => {
  for (const text of [`${a},${b}`, ` 1. ${a.toLowerCase()}\r\n2) ${b};\n`, `["${a}", '${b}']`, `- ${a}\n• ${b}`])
    expect(parseList(text, parseAddress)).toEqual([a, b])
  expect(() => parseList(`${a} 0x12`, parseAddress)).toThrow('Number 2 in the list')
})

test('times are local, name their zone, and one that the clocks skip is refused', () => {
  vi.stubEnv('TZ', 'Europe/Berlin')
  expect(parseLocalTime('2030-07-01T12:00')).toBe(Date.UTC(2030, 6, 1, 10) / 1000)
  expect(formatTime(Date.UTC(2030, 6, 1, 10) / 1000)).toMatch(/12:00.*(GMT\+2|CEST|MESZ)/)
  for (const text of ['2030-03-31T02:30', '2030-02-30T09:00', '0030-01-01T09:00', '01/02/2030'])
    expect(() => parseLocalTime(text)).toThrow()
  expect(formatTime(2 ** 200)).toContain('9999')
  vi.unstubAllEnvs()
})

test('a listing’s types become fields, whose values are checked', () => {
  const fields = paramFields('uint8 hour, address[] payees, bool strict')
  expect(encodeParamFields(fields, [' 9', `${a}, ${b}`, 'TRUE'])).toBe(encodeAbiParameters(fields, [9, [a, b], true]))
  expect(() => encodeParamFields(fields, ['256', a, 'true'])).toThrow('hour: This does not fit in a uint8')
  expect([paramFields('(uint256 a) nested'), paramFields('<script>')]).toEqual([undefined, undefined])
})

test('the calendar reminds a month before a 90-day switch opens, and again in time', () => {
  const calendar = reminderCalendar(Date.UTC(2030, 0, 31) / 1000, 90 * 86_400)
  expect(calendar).toContain('\r\nDTSTART:20300101T000000Z\r\n')
  expect(calendar).toContain('\r\nRRULE:FREQ=DAILY;INTERVAL=60\r\n')
})
