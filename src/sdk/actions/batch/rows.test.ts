import { formatUnits, zeroAddress } from 'viem'
import { expect, test } from 'vitest'
import { GhostError } from '../../../protocol/error.ts'
import { parseAddress } from '../../core/address.ts'
import { refuseFaults } from './faults.ts'
import { readRows } from './rows.ts'
import { MAX_ROWS } from './table.ts'

const [A, B] = ['0x70997970C51812dc3A010C7d01b50e0d17dc79C8', '0x3C44CdDdB6a900fa2b585dd299e03d12FA4293BC']
const [USDC, LABS] = ['0x44fdF779c0cCE0A7E1b6Fb77004f0D1353B2b804', '0x8984360D7e91C40D6636cb6871e4DF6Fb45EB802']
const TOKENS = [
  { symbol: 'gUSDC', address: USDC, decimals: 6 },
  { symbol: 'gLABS', address: LABS, decimals: 18 },
  { symbol: 'GHOST', address: zeroAddress, decimals: 18 },
]
const find = (name) =>
  TOKENS.find(({ symbol, address }) => [symbol, address].some((one) => one.toLowerCase() === name.toLowerCase()))
const reader = {
  chainId: 5446,
  isToken: (name) => !!find(name),
  token(name) {
    if (!find(name || 'gUSDC')) throw new GhostError('INVALID_INPUT', 'No such token.')
    return find(name || 'gUSDC')
  },
  destination: (kind, to) => (kind === 'pay' ? to : parseAddress(to)),
}
function read(file, choices, notation) {
  const { rows, faults } = readRows(Buffer.from(file), reader, choices, notation)
  refuseFaults(faults)
  return rows
}
const described = (rows) =>
  rows.map(({ to, amount, token }) => `${formatUnits(amount, token.decimals)} ${token.symbol} to ${to}`)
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
    'no header': `${A},1200.5\n${B},3`,
    'no header, and names first': `Design;${A};1200,5\nHosting;${B};3`,
    'no header, and the amount first': `1200.5\t${A}\n3\t${B}`,
    'a list with spaces': `${A}   1200,5\n${B} 3`,
    'a list with =': `${A}=1200.5\n${B} = 3`,
    'a list that mixes its separators': `${A}, 1200.5\n${B}=3`,
    'a header over a list with spaces': `address amount\n${A} 1200.5\n${B} 3`,
    'camel case': `walletAddress,tokenAmount\n${A},1200.5\n${B},3`,
    'a postal address': `Address,Wallet,Amount\n1 Main St,${A},1200.5\n2 High St,${B},3`,
    'row numbers, dates and hashes': `,receiver,amount,Invoice no.,Paid,Tx\n0,${A},1200.5,17,2027-01-05,0x${'ab'.repeat(32)}\n1,${B},3,18,5 Jan,`,
    'other columns that agree': `address,amount,Paid in,Total,Copy\n${A},1200.5,gUSDC,1200.5,${A.toLowerCase()}\n${B},3,${USDC},3,`,
    'prefixes of this chain': `to,amount\neip155:5446:${A},1200.5\nethereum:pay-${B}@5446?gas=21000,3`,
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
  [A, /needs a header row/],
  ['', /needs a header row/],
  ['address,amount\n,\n', /no rows/],
  ['PK\x03\x04', /workbook/],
  [`address,amount\n${`${A},1\n`.repeat(MAX_ROWS + 1)}`, /at most 2000/],
  ['x'.repeat(1_000_001), /larger than 1 MB/],
])('refusal %#', (file, message) => expect(() => read(file)).toThrow(message))

test.each([
  `address,Amount (gLABS)\n${A},5`,
  `address,amount in glabs\n${A},5`,
  `address,gLABS Amount\n${A},5`,
  `address,gLABS\n${A},5`,
  `address,amount\n${A},5gLABS`,
  `address,amount\n${A},gLABS 5`,
  `address,amount,tokenAddress\n${A},5,${LABS}`,
  `address,amount,symbol,token address\n${A},5,gLABS,${LABS}`,
  `${A},5,gLABS`,
  `${A} 5 gLABS`,
  `erc20,${LABS},${A},5,`,
  `address,amount\nethereum:${LABS}@5446/transfer?address=${A}&uint256=5e18,5`,
  `address,amount\nethereum:${LABS}/transfer?address=${A}&uint256=0.5e19,`,
  `ethereum:${LABS}/transfer?address=${A} 5`,
])('finds the token that is not --token in %j', (file) => expect(described(read(file))).toEqual([`5 gLABS to ${A}`]))

test.each([`address,amount\nethereum:${A}?value=5e18,5`, `native,,${A},5`])('pays the native coin for %j', (file) =>
  expect(described(read(file))).toEqual([`5 GHOST to ${A}`]),
)

test.each([
  [`address,amount,Netto\n${A},150,2.5`, /amount: “amount” .* and “Netto”/, { amount: 'netto' }, '2.5 gUSDC'],
  [`address,amount,Netto\n${A},150,2.5`, /--amount-column/, { ignore: ['3'] }, '150 gUSDC'],
  [`address,Token Amount,Value\n${A},1E-05,150`, /“Token Amount” .* and “Value”/, { amount: 'Value' }, '150 gUSDC'],
  [`address,Amount (gUSDC),Amount (gLABS)\n${A},5,5`, /could be the amount/, { amount: '3' }, '5 gLABS'],
  [`address,amount,Hours total\n${A},5,7`, /could be the amount/, { amount: '2' }, '5 gUSDC'],
  [`address,amount,Währung\n${A},5,gLABS`, /tokens in “Währung”/, { token: 'Währung' }, '5 gLABS'],
  [`address,amount,Paid in\n${A},5,USDC`, /tokens in “Paid in”/, { ignore: ['Paid in'] }, '5 gUSDC'],
  [`address,amount,Payment token\n${A},5,Pepe`, /tokens in “Payment token”/, { ignore: ['3'] }, '5 gUSDC'],
  [`address,amount,Currency,Ticker\n${A},5,USD,gLABS`, /token: “Currency” .* and “Ticker”/, { token: '4' }, '5 gLABS'],
  [`address,amount,New wallet\n${B},5,${A}`, /address: “address” .* and “New wallet”/, { address: '3' }, '5 gUSDC'],
  [`Wallet Address,Recipient,Amount\n${A},bob.eth,5`, /could be the address/, { address: '1' }, '5 gUSDC'],
  [
    `Adresse;Betrag\n${A};5`,
    /--address-column.*\n.*--amount-column.*“Betrag”/,
    { address: '1', amount: 'Betrag' },
    '5 gUSDC',
  ],
  [`address,Paid gLABS\n${A},5`, /--amount-column/, { amount: '2' }, '5 gLABS'],
  [`${B},${A},5`, /address: column 1 and column 2/, { address: '2' }, '5 gUSDC'],
  [`1,${A},5`, /amount: column 1 and column 3/, { amount: '3' }, '5 gUSDC'],
])('stops for %j, until a flag chooses', (file, message, choices, paid) => {
  expect(() => read(file)).toThrow(message)
  expect(described(read(file, choices))).toEqual([`${paid} to ${A}`])
})

test.each([
  [{ amount: 'Netto' }, /no column “Netto”. It has “address” \(column 1\)/],
  [{ amount: 'x' }, /Several columns are called “x”/],
  [{ amount: '2', ignore: ['amount'] }, /Two flags name “amount”/],
])('refuses the choice %j', (choices, message) =>
  expect(() => read(`address,amount,x,x\n${A},1,a,b`, choices)).toThrow(message),
)

test.each([
  [`address,Amount (USD)\n${A},5`, /in “USD”, which is not a token/],
  [`address,Amount EUR\n${A},5`, /in “EUR”, which is not a token/],
  [`address,amount\n${A},5 €`, /Line 2: .*“€”, which is not a token/],
  [`address,amount\n${A},5k`, /Line 2: .*“k”, which is not a token/],
  [`address,amount,token\n${A},5 gLABS,gUSDC`, /Line 2: It names two tokens/],
  [`address,Value,Token Amount\n${A},150,`, /could be the amount/],
  [`address;amount\n${A};1.500 gUSDC`, /Line 2: .*thousands or decimals/],
  [`address,amount,note\n${A},1,200 gUSDC`, /Line 2: Is “1,200 gUSDC” one amount/],
  [`address,amount,note\n${A},gUSDC 1,200`, /Line 2: Is “gUSDC 1,200” one amount/],
  [`${A},1,200\n${B},3`, /Line 1: Is “1,200” one amount/],
  [`${A} 1 200.50`, /Line 1: Is “1 200.50” one amount/],
  [`${A} 1,200`, /Line 1: Does “1,200” mean/],
  [`bob.eth,5\n${A},1`, /Line 1: An address is/],
  [`0x12,5\n${A},1`, /Line 1: An address is/],
  [`token_type,token_address,receiver,amount,id\nnft,${LABS},${A},1,7`, /Line 2: Its token type is “nft”/],
  [`token_type,token_address,receiver,amount\nerc20,,${A},1`, /Line 2: Its token’s address is empty/],
  [`token_type,token_address,receiver,amount\nnative,${LABS},${A},1`, /Line 2: It names two tokens/],
  [`token_address,receiver,amount\n${LABS},${A},1\n,${B},1`, /^Line 3: Its token’s address is empty/],
  [`token_type,receiver,amount\nerc20,${A},1`, /Line 2: Its token’s address is empty/],
  [`${A},10,5\n${B} 3`, /could be the amount: column 2 and column 3/],
  [`foo:${A},1`, /Line 1: The prefix “foo:” may name another chain/],
  [`eip155:10:${A},1`, /Line 1: .*names another chain, 10/],
  [`ethereum:${A}@1,1`, /Line 1: Its URI names another chain, 1/],
  [`ethereum:${A}@x,1`, /Line 1: .*URI is not valid/],
  [`ethereum:${A}?value=2e18,1`, /Line 1: Its URI asks for 2 GHOST, but its amount is 1/],
  [`ethereum:${A}?value=1.5,1`, /Line 1: .*not a whole number/],
  [`ethereum:${A}?value=1e18,1,gUSDC`, /Line 1: It names two tokens/],
  [`ethereum:${LABS}/transfer?uint256=1e18,1`, /Line 1: .*names no recipient/],
  [`ethereum:${LABS}/approve?address=${A}&uint256=1e18,1`, /Line 1: .*calls “approve”/],
  [`ethereum:${LABS}?address=${A}&uint256=1e18,1`, /Line 1: .*parameter, “address”/],
  [`ethereum:${LABS}/transfer?address=${A}&address=${B},1`, /Line 1: .*repeated parameter/],
  [`address,amount\n${A},1${'\n'.repeat(999_000)}`, /more than 20000 lines/],
  [`address,amount\n${A},1${',x'.repeat(200)}`, /more than 200 columns/],
])('never guesses %#', (file, message) => expect(() => read(file)).toThrow(message))

const C = '0x90F79bf6EB2c4f870365E785982E1f101E93b906'
/** A file that pays 5 on each line, with one more column. */
const withColumn = (title, ...cells) =>
  [`address,amount,${title}`, ...cells.map((cell, at) => `${[A, B, C][at]},5,${cell}`)].join('\n')

test.each([
  ...['LABS', 'labs', 'usdt', 'eth', 'eur', 'Ghost'].map((unit) => [`${A} 10 ${unit}`, /tokens in column 3/]),
  ...['million', 'k', 'M', '%', 'wei', 'Gwei'].map((unit) => [`${A} 10 ${unit}`, /unit of the amounts in column 3/]),
  [`${A} 10 gLABS\n${B} 150 usdt`, /tokens in column 3/],
  [`LABS ${A} 10\nAlice ${B} 5`, /tokens in column 1/],
  [`Ghost,${A},10`, /tokens in column 1/],
  [`${A} 10\n${B} 5 Pepe`, /^Line 2: .*“Pepe”.*--ignore-column 3/],
  [`${A},10,Millionen`, /^Line 1: .*“Millionen”/],
  [`${A};10;x2`, /^Line 1: .*“x2”/],
  [`${A} 10 gLABS each`, /^Line 1: .*“each”/],
  [`${A} - 10`, /^Line 1: .*“-”/],
  [`10 grand ${A}`, /^Line 1: .*“grand”/],
  [`${A}=100 ${B}=200`, /^Line 1: It has another address in column 3/],
  [`${B}=200\t${A}\t100\nCarl\t${C}\t5`, /^Line 1: It has another address in column 1/],
  [withColumn('note', `and ${B}=200`), /^Line 2: It has another address in “note”/],
  [withColumn('note', `and ghost1${'q'.repeat(100)}`), /^Line 2: It has another address/],
  ...['#', '//', '--', '/*', '#Bob'].map((mark) => [`${mark} ${A} 100`, /^Line 1: .*commented out/]),
  [`${A} 10\n# ${B} 20`, /^Line 2: .*commented out.*\nNothing was paid.$/],
  [`Al,${A},10\n# Bob,${B},20`, /^Line 2: .*commented out/],
  [`name,address,amount\nAl,${A},10\n#Bob,${B},20`, /^Line 3: .*commented out/],
  [`id,address,amount\n1,${A},10\n#2,${B},20`, /^Line 3: .*commented out/],
  ...[' ', '=', '\t'].map((separator) => [`${A}${separator}1.500`, /^Line 1: .*thousands or decimals/]),
  [`address amount\n${A} 1.500`, /^Line 2: .*thousands or decimals/],
  [`1. ${A}\n2. ${B}`, /No column is clearly the amount/],
  [`7,${A},\n9,${B},`, /No column is clearly the amount/],
  [withColumn('paid in', 'LABS'), /tokens in “paid in”/],
  [withColumn('paid in', 'gUSDC', 'usdt'), /tokens in “paid in” \(column 3\), such as “usdt”/],
  [withColumn('paid in', 'PEPE'), /tokens in “paid in”/],
  [withColumn('Währung', 'WXYZ'), /tokens in “Währung”/],
  [withColumn('unit', 'wei'), /unit of the amounts in “unit”/],
  [withColumn('unit', 'whole', 'whole', 'k'), /unit of the amounts in “unit”/],
  [withColumn('other', 'rent', 'rent', 'usdt'), /tokens in “other”/],
  [withColumn('name', 'gLABS'), /tokens in “name”.*--ignore-column 3.*--token-column 3/],
  [withColumn('note', 'LABS', 'usdt', 'rent'), /tokens in “note”/],
  [withColumn('note', '', '', 'EUR'), /tokens in “note”/],
  [withColumn('note', 'Ghost', 'Ghost'), /tokens in “note”/],
  [withColumn('note', 'rent', 'rent', 'gLABS'), /tokens in “note”/],
  [`address,amount_wei\n${A},5`, /in “wei”, which is not a token/],
])('does not pass over what changes a payment in %j', (file, message) => expect(() => read(file)).toThrow(message))

test.each([
  [withColumn('name', 'Ghost')],
  [withColumn('name', 'BOB', 'TOP')],
  [withColumn('name', 'GHOST', 'ALICE', 'CARL')],
  [withColumn('Recipient', 'Wei', 'Dai')],
  [withColumn('department', 'ALL', 'ALL')],
  [withColumn('department', 'IT', 'LABS')],
  [withColumn('team', 'Labs 2', 'TOP 10')],
  [withColumn('Abteilung', 'IT', 'ALL')],
  [withColumn('Vorname', 'Ghost', 'Al')],
  [withColumn('other', 'host')],
  [withColumn('paid in', 'January')],
  [withColumn('note', 'rent', 'fees', 'gUSDC')],
  [withColumn('note', `https://scan.example/address/${A.toLowerCase()}`, `token ${USDC}`)],
  [withColumn('note', `was ${B}`), { ignore: ['note'] }],
  [`invoice,address,amount\n#17,${A},5\nnone,${B},5`],
  [`channel,address,amount\n#design,${A},5\n#ops,${B},5`],
  [`Ghost,${A},5\nAl,${B},5`],
  [`BOB ${A} 5`],
  [`${A} 5 rent\n${B} 5 eth`, { ignore: ['3'] }],
  [`5,${A},`, { amount: '1' }],
])('pays every line of %j in --token', (file, choices) => {
  const payees = [A, B, C].slice(0, file.split('\n').filter((line) => line.includes('0x')).length)
  expect(described(read(file, choices))).toEqual(payees.map((to) => `5 gUSDC to ${to}`))
})

test.each([`${A},1.500`, `address\tamount\n${A}\t1.500`, `${A} 1.5000`])('the point is decimal in %j', (file) =>
  expect(described(read(file))).toEqual([`1.5 gUSDC to ${A}`]),
)

const questionsOf = (file, ...options) =>
  readRows(Buffer.from(file), reader, ...options).faults.map(({ question }) => question)

test.each([
  [`Wallet,Recipient,Amount\n${A},${B},3`, { about: 'address', columns: [1, 2] }],
  [`to,Token Amount,Value\n${A},2.5,150`, { about: 'amount', columns: [2, 3] }],
  [`address,amount,Paid in\n${A},5,gLABS`, { about: 'token', columns: [3] }],
  [`${A} 5 Pepe`, { about: 'remark', column: 3, example: 'Pepe' }],
  [`${A} 1,500`, { about: 'decimalMark', example: '1,500' }],
  [`${A};1.500`, { about: 'decimalMark', example: '1.500' }],
])('asks about %j', (file, question) => expect(questionsOf(file)).toEqual([question]))

test('a role in doubt has no column, so that no screen can show a guess', () => {
  const { layout } = readRows(Buffer.from(`to,Token Amount,Value\n${A},2.5,150`), reader)
  expect(layout.used).toEqual({ address: { number: 1, title: 'to' } })
})

test('a column of scales is asked about even when the token’s column is chosen', () =>
  expect(questionsOf(`address,amount,token,unit\n${A},5,gLABS,wei`, { token: 3 })).toMatchObject([{ column: 4 }]))

test('a number chooses a column by its place, even where a title is that number', () =>
  expect(described(read(`address,amount,2\n${A},5,7`, { amount: 2 }))).toEqual([`5 gUSDC to ${A}`]))

test('an author who writes decimal commas is asked about a point in any file', () => {
  expect(described(read(`${A},1.500`))).toEqual([`1.5 gUSDC to ${A}`])
  expect(questionsOf(`${A},1.500`, {}, { decimalComma: true })).toMatchObject([{ about: 'decimalMark' }])
})

test.each([
  ['1,500', '.', '1500'],
  ['1,500', ',', '1.5'],
  ['1.500', '.', '1.5'],
  ['1.500 gUSDC', ',', '1500'],
  ['1.200,50', ',', '1200.5'],
  ['12,34,567.25', '.', '1234567.25'],
  ['0,125', ',', '0.125'],
  ['7', ',', '7'],
])('reads %s with the decimal mark %s', (amount, decimalMark, paid) =>
  expect(described(read(`${A};${amount}`, {}, { decimalMark }))).toEqual([`${paid} gUSDC to ${A}`]),
)

test.each([
  ['1,5', '.'],
  ['0,500', '.'],
  ['1.234.567', '.'],
  ['1,200.50', ','],
])('refuses %s, which contradicts the decimal mark %s', (amount, decimalMark) =>
  expect(() => read(`${A};${amount}`, {}, { decimalMark })).toThrow(/Line 1: .*does not write its decimals/),
)

test('a row has the name that the file gives it, unless that could pass for an address', () => {
  const names = (file) => read(file).map(({ name }) => name)
  expect(names(`Name,address,amount\nZoë,${A},1\n0x7099…79C8,${B},2`)).toEqual(['Zoë', undefined])
  expect(names(`Design,${A},1`)).toEqual(['Design'])
})
