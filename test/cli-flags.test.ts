import { formatUnits, parseEther } from 'viem'
import { expect, test } from 'vitest'
import { encodePhrase } from '../src/protocol/phrase.ts'
import { cliWith } from './support/cli.ts'
import { createWorld, newAddress, tempFolder } from './support/world.ts'

const { url, chain, newUser, held } = await createWorld({})
const folder = tempFolder()
const ONE = 1_000_000n

/** The command line of an account that holds 10 gUSDC. */
async function fundedCli() {
  const { session, balance } = await newUser(10n * ONE)
  const GHOSTLIGHT_PHRASE = encodePhrase(session.keys.entropy)
  return { ...cliWith({ GHOSTLIGHT_HOME: `${folder}/home`, GHOSTLIGHT_DEPLOYMENT: url, GHOSTLIGHT_PHRASE }), balance }
}

test('--gas-drop sends coin along, which the fee pays for, up to the relayer’s limit', async () => {
  const [{ json, refusal, balance }, to] = [await fundedCli(), newAddress()]
  const reveal = `reveal 5 gUSDC --to ${to}`
  expect(await refusal(`${reveal} --gas-drop 2 --yes`)).toContain('Its limit is 1 GHOST')
  const plain = await json(`${reveal} --dry-run`)
  const { fee } = await json(`${reveal} --gas-drop 0.1 --yes`)
  expect([await held(to), await chain.getBalance({ address: to })]).toEqual([5n * ONE, parseEther('0.1')])
  // The devnet's relayer takes one token for one coin.
  expect(BigInt(fee)).toBeGreaterThan(ONE / 10n)
  expect(BigInt(plain.fee)).toBeLessThan(ONE / 10n)
  expect(await balance()).toBe(5n * ONE - BigInt(fee))
})

test('--max-fee refuses a dearer relayer, and allows a fee above the usual 5%', async () => {
  const [{ json, refusal, balance }, to] = [await fundedCli(), newAddress()]
  const fee = BigInt((await json(`reveal 5 gUSDC --to ${to} --dry-run`)).fee)
  expect(await refusal(`reveal 5 gUSDC --to ${to} --max-fee ${formatUnits(fee / 2n, 6)} --yes`)).toContain('--max-fee')
  const tiny = `reveal 0.000001 gUSDC --to ${to} --yes`
  expect(await refusal(tiny)).toContain('--max-fee')
  expect([await held(to), await balance()]).toEqual([0n, 10n * ONE])

  const paid = BigInt((await json(`${tiny} --max-fee ${formatUnits(2n * fee, 6)}`)).fee)
  expect(paid).toBeLessThanOrEqual(2n * fee)
  expect([await held(to), await balance()]).toEqual([1n, 10n * ONE - 1n - paid])
})

test('--viewing-key prints a key that shows the same account, and cannot spend', async () => {
  const { json, run } = await fundedCli()
  const { viewingKey } = await json('account address --viewing-key')
  expect(viewingKey).toMatch(/^ghostview1/)
  const watching = { GHOSTLIGHT_PHRASE: viewingKey }
  expect(await json('account address', watching)).toEqual(await json('account address'))
  expect((await json('balance', watching)).balances).toContainEqual(
    expect.objectContaining({ symbol: 'gUSDC', private: String(10n * ONE) }),
  )
  const { stdout } = await run(`reveal 1 gUSDC --to ${newAddress()} --yes --json`, watching)
  expect(JSON.parse(stdout).error.code).toBe('WATCH_ONLY')
})
