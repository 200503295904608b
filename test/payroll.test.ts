import { createHash } from 'node:crypto'
import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { formatUnits } from 'viem'
import { describe, expect, test } from 'vitest'
import { encodePrivateAddress } from '../src/protocol/address.ts'
import { encodePhrase } from '../src/protocol/phrase.ts'
import { NATIVE } from '../src/sdk/config/deployment.ts'
import { fileStore } from '../src/sdk/storage/files.ts'
import { sealedRecord } from '../src/sdk/storage/sealed.ts'
import { cliWith } from './support/cli.ts'
import { planCommit } from './support/plans.ts'
import { createWorld, newAddress, tempFolder } from './support/world.ts'

// A row can be killed between its parts only where a spend takes one note.
const { url, deployment, chain, newUser, held } = await createWorld({ FEE_GAS: '0' }, { oneNote: true })
const ONE = 1_000_000n

async function employer(...commits) {
  const [user, folder] = [await newUser(...commits), tempFolder()]
  const cli = cliWith({
    GHOSTLIGHT_HOME: folder,
    GHOSTLIGHT_DEPLOYMENT: url,
    GHOSTLIGHT_PHRASE: encodePhrase(user.session.keys.entropy),
  })
  let files = 0
  /** Saves a file, and returns the command that pays it. */
  function paying(content, flags = '--yes') {
    const path = `${folder}/${++files}.csv`
    writeFileSync(path, content)
    return `pay --csv ${path} --token gUSDC ${flags}`
  }
  return { ...cli, user, folder, paying }
}
const fileOf = (...rows) => `address,amount\n${rows.join('\n')}`
const statuses = ({ rows }) => rows.map(({ status }) => status)

test('every row, and the balance, is checked before any is paid', async () => {
  const { paying, refusal, json, user } = await employer(10n * ONE)
  const [to, height] = [newAddress(), await chain.getBlockNumber()]
  const bad = fileOf(
    [to, 1],
    ['ghost1abc', 1],
    [encodePrivateAddress(user.session.keys), 1],
    [`0x${'0'.repeat(40)}`, 1],
  )
  expect(await refusal(paying(bad))).toMatch(
    /Line 3: .*typing mistake.*\nLine 4: .*your own.*\nLine 5: .*zero address.*\nNothing was paid/,
  )
  expect(await refusal(paying(fileOf([to, 6], [to, 5])))).toContain('take 11 gUSDC, and the account has 10 gUSDC')
  expect((await json(paying(fileOf([to, 6], [to, 4]), '--dry-run'))).totals).toMatchObject([
    { amount: '10000000', rows: 2 },
  ])
  expect(await chain.getBlockNumber()).toBe(height)
})

test('killed at each stage, and saved anew in between, it pays each row exactly once', async () => {
  const { paying, crashAt, json, refusal, user } = await employer(3n * ONE, 6n * ONE)
  const [payee, twice, other] = [await newUser(), newAddress(), newAddress()]
  const rows = [
    [encodePrivateAddress(payee.session.keys), 6.5],
    [twice, 0.5],
    [twice, 0.5],
    [other, 0.25],
  ]
  const command = paying(fileOf(...rows))
  for (const moment of [
    /Line 2: Making the proof/,
    /Line 2: Transaction 2: Checking the chain/,
    /Line 3: Handing it/,
    /Line 4: Waiting for the network/,
  ])
    await crashAt(moment, command)

  const resaved = rows.toReversed().map(([to, amount]) => `${String(amount).replace('.', ',')};${to.toUpperCase()}`)
  const done = await json(
    paying(Buffer.from(`\ufeffJanuary\r\n\r\nAMOUNT;Address\r\n${resaved.join('\r\n')}`, 'utf16le')),
  )
  expect(done.rows.map(({ transactions }) => transactions.length)).toEqual([1, 1, 1, 2])
  expect(statuses(await json(command))).toEqual(Array(4).fill('paid-before'))
  expect([await payee.balance(), await held(twice), await held(other), await user.balance()]).toEqual([
    6_500_000n,
    ONE,
    250_000n,
    1_250_000n,
  ])

  const longer = fileOf(rows[3], [other, 0.125])
  expect(await refusal(paying(longer))).toContain('already paid from a different file')
  expect(statuses(await json(paying(longer, '--yes --batch default')))).toEqual(['paid-before', 'paid'])
  expect(statuses(await json(paying(fileOf(rows[3]), '--yes --batch February')))).toEqual(['paid'])
  expect(await held(other)).toBe(625_000n)
})

test('a changed row in flight, a second process and a damaged record each stop it', async () => {
  const { paying, crashAt, json, refusal, run, folder, user } = await employer(5n * ONE)
  const to = newAddress()
  const command = paying(fileOf([to, 1]))
  await crashAt(/Line 2: Making the proof/, command)
  // Its note goes elsewhere, so the row is planned anew.
  await user.run(user.plan('reveal', ONE, newAddress()))
  const results = await Promise.all([run(command), run(command)])
  expect(results.map(({ stderr }) => /is moving this money/.test(stderr)).sort()).toEqual([false, true])
  expect(await held(to)).toBe(ONE)

  await chain.setAutomine(false)
  await crashAt(/Waiting for the network/, paying(fileOf([to, 2])))
  expect(await refusal(paying(fileOf([to, 0.2])))).toContain('may still go through')
  await chain.setAutomine(true)
  await chain.mine({ blocks: 1 })
  expect(statuses(await json(paying(fileOf([to, 2]))))).toEqual(['paid-before'])

  const record = readdirSync(folder, { recursive: true }).find((path) => path.includes('batch-v2'))
  writeFileSync(`${folder}/${record}`, 'damaged')
  // The chain knows these rows. Only what the first release paid is known by its record alone.
  expect(statuses(await json(command))).toEqual(['paid-before'])
  writeFileSync(`${folder}/${record.replace('batch-v2', 'batch-v1')}`, 'damaged')
  expect(await refusal(command)).toContain('could be paid twice')
  expect(await held(to)).toBe(3n * ONE)
})

test('--decimal-mark settles an amount, and --report never replaces the list', async () => {
  const { paying, refusal, crashAt, json, folder } = await employer(5n * ONE)
  const to = newAddress()
  const command = paying(`${to};1,500`)
  expect(await refusal(command)).toContain('add --decimal-mark')
  expect(await refusal(`${command} --decimal-mark comma`)).toContain('The decimal mark is')
  expect(await refusal(`${command} --decimal-mark , --report ${folder}/1.csv`)).toContain('a file of its own')
  const reporting = `${command} --decimal-mark , --report ${folder}/report.csv`
  await crashAt(/Waiting for the network/, reporting)
  expect(readFileSync(`${folder}/report.csv`, 'utf8')).toContain('"may still arrive"')
  const { rows } = await json(reporting)
  expect(readFileSync(`${folder}/report.csv`, 'utf8')).toContain(`"paid","${rows[0].transactions[0]}"`)
  expect(await held(to)).toBe(1_500_000n)
})

describe('the layouts that people have', async () => {
  const { paying, json, refusal, run, user, folder } = await employer(20n * ONE)
  for (const token of [deployment.tokenConfigs.gLABS.address, NATIVE])
    await user.run(planCommit(user.session, token, token === NATIVE ? 10n ** 18n : 10n ** 19n))
  const [DESIGN, HOSTING] = ['0x14dC79964da2C08b23698B3D3cc7Ca32193d9955', '0x23618e81E3f5cdF7f54C3d65f7FBc0aBf5B21E8f']
  const fixture = (name) => readFileSync(`test/fixtures/payroll/${name}.csv`, 'utf8')
  const withoutLine2 = (name) => fixture(name).split('\n').toSpliced(1, 1).join('\n')
  const planned = async (file, ...flags) =>
    (await json(paying(file, ['--dry-run', ...flags].join(' ')))).rows.map(
      ({ amount, token, to }) => `${formatUnits(BigInt(amount), token.decimals)} ${token.symbol} ${to}`,
    )

  test.each([
    ['token-symbol-column', [`10 gUSDC ${DESIGN}`, `5 gLABS ${HOSTING}`]],
    ['safe-export', [`10 gUSDC ${DESIGN}`, `5 gLABS ${HOSTING}`, `0.5 GHOST ${DESIGN}`]],
    ['headerless', [`10 gUSDC ${DESIGN}`, `5 gUSDC ${HOSTING}`]],
  ])('reads %s', async (name, rows) => expect(await planned(fixture(name))).toEqual(rows))

  test.each([
    ['fiat-value-column', /“Token Amount” .* and “Value”/, '--amount-column 4', `2.5 gLABS ${DESIGN}`],
    ['sender-and-recipient', /“Wallet Address” .* and “Recipient”/, '--address-column recipient', `3 gUSDC ${DESIGN}`],
  ])('names both columns of %s, and a flag chooses', async (name, message, flag, row) => {
    expect(await refusal(paying(fixture(name), '--dry-run'))).toMatch(message)
    expect(await planned(fixture(name), flag)).toEqual([row])
  })

  test.each([
    ['prefixed-addresses', '“eth:” names another chain', [`5 gUSDC ${HOSTING}`, `1 gUSDC ${HOSTING}`]],
    ['currency-signs', '“$”, which is not a token', [`10 gUSDC ${HOSTING}`]],
  ])('refuses only line 2 of %s', async (name, reason, rows) => {
    const message = await refusal(paying(fixture(name), '--dry-run'))
    expect(message.match(/^Line \d+/gm)).toEqual(['Line 2'])
    expect(message).toContain(reason)
    expect(await planned(withoutLine2(name))).toEqual(rows)
  })

  test('the review lists the columns used and ignored', async () => {
    const { stdout, stderr } = await run(paying(fixture('token-symbol-column'), '--dry-run --json'))
    expect(stderr).toMatch(
      /Columns used +address from “Wallet Address” .*“Amount” .*“Token Symbol”.*\nColumns ignored +“Name”/,
    )
    expect(JSON.parse(stdout).columns).toEqual({
      used: {
        address: { number: 2, title: 'Wallet Address' },
        amount: { number: 3, title: 'Amount' },
        token: { number: 4, title: 'Token Symbol' },
      },
      ignored: [{ number: 1, title: 'Name' }],
    })
  })

  /** Records a batch as the first release did after it paid these rows in gUSDC. */
  function paidByRelease(batch, ...rows) {
    const digest = (text) => createHash('sha256').update(text).digest('hex').slice(0, 32)
    const keys = rows.map(([to, amount, count = 1]) =>
      digest(`${to},${deployment.tokenConfigs.gUSDC.address},${amount},${count}`),
    )
    const { connection, keys: account } = user.session
    return sealedRecord(
      fileStore(`${folder}/journal`),
      connection.network,
      account.viewKey,
      `batch-v1-${digest(batch)}`,
    ).write({
      rows: Object.fromEntries(keys.map((key) => [key, { transactions: [], paidAt: 1 }])),
      files: [digest(keys.toSorted().join())],
    })
  }

  test('a line that the first release paid in the wrong token is not paid again', async () => {
    await paidByRelease('old', [DESIGN, 10n * ONE], [HOSTING, 5n * ONE])
    const command = paying(fixture('token-symbol-column'), '--yes --batch old')
    for (const again of [command, command.replace(' --token gUSDC', '')])
      expect(await refusal(again)).toMatch(
        new RegExp(`^Line 3: This batch has paid or begun 5 gUSDC to ${HOSTING}`, 'm'),
      )
    const rest = fixture('token-symbol-column').replace(/Hosting.*/, '')
    expect(statuses(await json(paying(rest, '--yes --batch old')))).toEqual(['paid-before'])

    // Two lines that the release took for equal rows.
    await paidByRelease('equal', [DESIGN, ONE, 1], [DESIGN, ONE, 2])
    const equal = `address,amount,ticker\n${DESIGN},1,gLABS\n${DESIGN},1,gUSDC`
    expect(await refusal(paying(equal, '--yes --batch equal'))).toMatch(/^Line 2: This batch has paid/m)
  })

  test('a line that was paid by other columns is not paid again', async () => {
    const [first, second] = [newAddress(), newAddress()]
    const file = `to,other,amount,net\n${first},${second},2,1`
    const by = (address, amount) =>
      paying(file, `--yes --batch flags --address-column ${address} --amount-column ${amount}`)
    await json(by('to', 'amount'))
    for (const again of [by('to', 'net'), by('other', 'amount')])
      expect(await refusal(again)).toContain('read by other columns')
    expect([await held(first), await held(second)]).toEqual([2n * ONE, 0n])
  })
})
