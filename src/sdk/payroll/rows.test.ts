import { expect, test } from 'vitest'
import { GhostError } from '../../protocol/error.ts'
import { parseAddress } from '../input/address.ts'
import { MAX_ROWS, readRows } from './rows.ts'

const [A, B] = ['0x70997970C51812dc3A010C7d01b50e0d17dc79C8', '0x3C44CdDdB6a900fa2b585dd299e03d12FA4293BC']
const reader = {
  token(name) {
    if (!['', 'gusdc'].includes(name.toLowerCase())) throw new GhostError('INVALID_INPUT', 'No such token.')
    return { decimals: 6 }
  },
  destination: (kind, to) => (kind === 'pay' ? to : parseAddress(to)),
}
const read = (file) => readRows(Buffer.from(file), reader)
const CLEAN = `address,amount\n${A},1200.5\n${B},3\n`

test.each(
  Object.entries({
    clean: CLEAN,
    'a BOM and CRLF': `\ufeff${CLEAN.replaceAll('\n', '\r\n')}`,
    'old Mac line ends, and none at the end': CLEAN.trim().replaceAll('\n', '\r'),
    'UTF-16 with tabs': Buffer.from(`\ufeff${CLEAN.replaceAll(',', '\t')}`, 'utf16le'),
    'big-endian UTF-16 without a mark': Buffer.from(CLEAN, 'utf16le').swap16(),
    'Windows-1252 names': Buffer.from(`name,address,amount\nZoë,${A},1200.5\nJosé,${B},3`, 'latin1'),
    'semicolons and decimal commas': `Address;Amount\n${A};1.200,50\n${B};3,00\n`,
    'Excel’s separator line': `sep=;\naddress;amount\n${A};1200,5\n${B};3`,
    'a title and empty rows': `Payroll, "January"; final\n,,\n\naddress,amount,\n,,\n${A},1200.5,\n \n${B},3,\n,,\n`,
    'a column of numbers after the amounts': `address,amount,hours\n${A},1200.5,160\n${B},3,40`,
    'any case and spaces': ` TOKEN , Wallet_Address ,AMOUNT: \nGUSDC, ${A.toLowerCase()} , 1 200.5\n,${B.toUpperCase()},3`,
    'quotes and other columns': `"Recipient","Amount","Note","Address"\n"Doe, J.", "1,200.50","a\n""b""","${A}"\n5" disk,3,,${B}`,
  }),
)('%s', (_, file) => {
  expect(read(file).map(({ to, amount }) => [to, amount])).toEqual([
    [A, 1_200_500_000n],
    [B, 3_000_000n],
  ])
})

test('a private address is paid in private', () => {
  expect(read(`to,amount\nGhost1abc,1\n${A},1`).map(({ kind }) => kind)).toEqual(['pay', 'reveal'])
})

test('every bad row is named by the line that an editor shows', () => {
  const file = `Title\n\naddress,amount,token,note\n${A},1,,"two\r\nlines"\n0x12,1\n\n${A},-1\n${A},1,DOGE\n${A},0.0000001\nTotal,5\n${B},2`
  expect(() => read(file)).toThrow(
    /^Line 6: An address.*\nLine 8: .*negative.*\nLine 9: No such token.\nLine 10: .*never rounded.\nLine 11: .*\nNothing was paid.$/,
  )
})

test.each([
  [`address;amount\n${A};1.500`, /Line 2: .*thousands or decimals. Write 1500 or 1.5000/],
  [`address\tamount\n${A}\t2,5\n${B}\t1.500`, /Line 3: .*thousands or decimals/],
  [`address;amount\n${A};1,500`, /Line 2: Does “1,500” mean 1500 or 1.5/],
  [`address,amount\n${A},1,50`, /Line 2: It has more cells/],
  [`address,amount,note\n${A},1,50,`, /Line 2: It has more cells/],
  [`address,amount,note\n${A},1,200.50,`, /Line 2: It has more cells/],
  [`address,amount,note\n${A},1,200\n${B},3,rent`, /Line 2: Is “1,200” one amount/],
  [`address,amount,note\n${A},1.200,50`, /Line 2: Is “1.200,50” one amount/],
  [`address,amount,\n${A},12,50`, /Line 2: Is “12,50” one amount/],
  [`address\tamount\n${A}\t1.500\n${B}\t1.200.000`, /Line 2: .*thousands or decimals/],
  [`address,amount,name\n${A},1,"Bob\n${B},2,"Carl"\n${A},3,x`, /Line 2: A quotation mark here runs on/],
  [`address,amount\n${A},1.2E+07`, /Line 2: .*exponent may have been rounded/],
  [`name,address,amount\nRent,${A},1\nTotal,,1`, /Line 3: It has no address/],
  [`address,amount,value\n${A},1,2`, /two columns that could be the amount/],
  [`${A},1\naddress,amount\n${B},1`, /Line 1 has an address, but stands above the header/],
  [`address,amount\n${A},"1\n${B},2`, /quotation marks in row 2/],
  [`${A},1`, /needs a header row/],
  ['', /needs a header row/],
  ['address,amount\n,\n', /no rows/],
  ['PK\x03\x04', /workbook/],
  [`address,amount\n${`${A},1\n`.repeat(MAX_ROWS + 1)}`, /at most 2000/],
  ['x'.repeat(1_000_001), /larger than 1 MB/],
])('refusal %#', (file, message) => expect(() => read(file)).toThrow(message))
