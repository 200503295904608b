import { readdirSync, writeFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { encodePrivateAddress } from '../src/protocol/address.ts'
import { encodePhrase } from '../src/protocol/phrase.ts'
import { cliWith } from './support/cli.ts'
import { createWorld, newAddress, tempFolder } from './support/world.ts'

const { url, chain, newUser, held } = await createWorld({ FEE_GAS: '0' })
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
    /Line 2: Part 2: Checking the chain/,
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

  const record = readdirSync(folder, { recursive: true }).find((path) => path.includes('batch-v1'))
  writeFileSync(`${folder}/${record}`, 'damaged')
  expect(await refusal(command)).toContain('could be paid twice')
  expect(await held(to)).toBe(3n * ONE)
})
