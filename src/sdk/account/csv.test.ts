import { expect, test } from 'vitest'
import { activityCsv } from './csv.ts'

const entry = { time: 60, block: 3, kind: 'commit', amount: 10n ** 30n + 1n, fee: 0n, token: '0x1', transaction: '0x2' }
const csvOf = (name) => activityCsv([entry], () => ({ symbol: 'gONE', name, decimals: 18 }))

test('writes a byte-order mark, CRLF and exact amounts', () => {
  expect(csvOf('One').split('\r\n')).toEqual([
    expect.stringMatching(/^\ufeff"Time \(UTC\)",/),
    '"1970-01-01T00:01:00.000Z","3","commit","1000000000000.000000000000000001","0","gONE","One","0x1","","0x2",""',
    '',
  ])
})

test.each([
  ['=1+1', `"'=1+1"`],
  [' @A1', `"' @A1"`],
  ['a";@SUM(A1)', `"a"";'@SUM(A1)"`],
  ['a;-1', `"a;'-1"`],
  ['a "b"', '"a ""b"""'],
])('keeps the token name %j as text', (name, cell) => expect(csvOf(name)).toContain(`,${cell},`))

test('lists every part’s transaction, and keeps a payer’s reference as text', () => {
  const paid = { ...entry, reference: '=1+1', parts: [entry, { ...entry, transaction: '0x3' }] }
  expect(activityCsv([paid], () => ({ symbol: 'gONE', name: 'One', decimals: 18 }))).toContain(`"0x2 0x3","'=1+1"\r\n`)
})
