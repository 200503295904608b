import { once } from 'node:events'
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { createServer } from 'node:http'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import schema from '@uniswap/token-lists/src/tokenlist.schema.json'
import Ajv from 'ajv'
import addFormats from 'ajv-formats'
import fc from 'fast-check'
import { toHex, zeroHash } from 'viem'
import { expect, onTestFinished, test } from 'vitest'
import { entrySchema } from './entry.ts'
import { startRegistry } from './registry.ts'
import { readRegistrySettings } from './settings.ts'
import { listedToken, nextList } from './token-list.ts'

const validate = addFormats(new Ajv({ allErrors: true })).compile(schema)
const faultsOf = (list) => (validate(list) ? [] : validate.errors)
const ICON = `/icons/${'a'.repeat(32)}.png`
const entry = (number, changes = {}) => ({
  address: toHex(number, { size: 20 }),
  name: 'Club Points',
  symbol: 'CLUB',
  decimals: 18,
  tokenId: zeroHash,
  ...changes,
})

/** A data file, and a node that only knows its chain's id. */
async function setUp() {
  const folder = mkdtempSync(join(tmpdir(), 'ghostlight-test-'))
  const node = { chainId: 10 }
  const server = createServer((_, response) =>
    node.chainId
      ? response.end(JSON.stringify({ jsonrpc: '2.0', id: 1, result: toHex(node.chainId) }))
      : response.writeHead(400).end(),
  )
  await once(server.listen(0, '127.0.0.1'), 'listening')
  onTestFinished(() => {
    server.close().closeAllConnections()
    rmSync(folder, { recursive: true })
  })
  const DATA_FILE = join(folder, 'tokens.json')
  let edits = 0
  // Each edit has another length, so that it shows even within one tick of the file system's clock.
  const edit = (tokens) => writeFileSync(DATA_FILE, JSON.stringify(tokens).padEnd(10_000 + edits++))
  async function start(more = {}) {
    const RPC_URL = `http://127.0.0.1:${server.address().port}`
    const { url, stop } = await startRegistry(
      readRegistrySettings({ PORT: '0', RPC_URL, DATA_FILE, ...more }),
      () => {},
    )
    onTestFinished(stop)
    return async () => {
      const response = await fetch(`${url}/tokenlist.json`, { headers: { Origin: 'https://wallet.example' } })
      const body = await response.json()
      if (response.ok) expect([faultsOf(body), response.headers.get('access-control-allow-origin')]).toEqual([[], '*'])
      return body
    }
  }
  return { node, edit, start, stored: join(folder, 'tokens.published.json') }
}

test('the list has the enabled tokens, with what the schema would refuse made to fit', async () => {
  const { edit, start } = await setUp()
  edit([
    entry(1, { icon: ICON }),
    entry(2, { name: '🪙'.repeat(61), symbol: 'US DC', icon: 'https://icons.example/a|b%.png?c=[1]' }),
    entry(3, { name: '日本円\u3000コイン', symbol: 'S'.repeat(21), icon: 'https://user:secret@icons.example/' }),
    entry(4, { enabled: false }),
    entry(0),
  ])
  const more = { PUBLIC_URL: 'https://ghost.example/registry/', CORS_ORIGINS: 'https://ghost.example' }
  const { tokens } = await (await start(more))()
  expect(tokens.map(({ chainId, name, symbol, logoURI }) => [chainId, name, symbol, logoURI])).toEqual([
    [10, 'Club Points', 'CLUB', `https://ghost.example/registry${ICON}`],
    [10, `${'🪙'.repeat(59)}…`, 'US_DC', 'https://icons.example/a%7Cb%25.png?c=%5B1%5D'],
    [10, '日本円 コイン', `${'S'.repeat(19)}…`, undefined],
  ])
})

test('every entry that the registry takes gives a valid list', () => {
  const unit = fc.oneof(
    fc.constantFrom(...' \u00a0\u2028\ufeff🪙%|^[]{}`\\#?@:'),
    fc.string({ unit: 'binary', maxLength: 1 }),
  )
  const text = (maxLength) => fc.string({ unit, maxLength, size: 'max' })
  const icon = fc
    .tuple(fc.constantFrom('', 'https://', 'https://icons.example/'), text(12))
    .map((parts) => parts.join(''))
  const check = (changes) => {
    const { data } = entrySchema.safeParse(entry(1, changes))
    fc.pre(!!data)
    expect(faultsOf(nextList(undefined, { name: 'List', tokens: [listedToken(data, 1, undefined)] }))).toEqual([])
  }
  fc.assert(fc.property(fc.record({ name: text(90), symbol: text(30), icon }), check), { numRuns: 500, seed: 1 })
})

test('the version follows the standard’s rule, across edits by hand, restarts and a node that is down', async () => {
  const { node, edit, start } = await setUp()
  let read = await start()
  async function versionWith(...tokens) {
    edit(tokens)
    const { version, code } = await read()
    return code ?? Object.values(version).join('.')
  }
  expect(await versionWith()).toBe('NOT_FOUND')
  expect(await versionWith(entry(1))).toBe('1.0.0')
  expect(await versionWith(entry(1, { category: 'Not in the list' }))).toBe('1.0.0')
  expect(await versionWith(entry(1), entry(2))).toBe('1.1.0')
  expect(await versionWith(entry(1), entry(2, { name: 'Renamed' }))).toBe('1.1.1')
  expect(await versionWith(entry(1), entry(2, { enabled: false }), entry(3), entry(4))).toBe('2.0.0')

  const before = await read()
  node.chainId = undefined
  read = await start()
  expect(await read()).toEqual(before)
  node.chainId = 11
  read = await start()
  expect((await read()).version).toEqual({ major: 3, minor: 0, patch: 0 })
})

test('without a chain id or its stored version, it serves no list and overwrites nothing', async () => {
  const { node, edit, start, stored } = await setUp()
  edit([entry(1)])
  node.chainId = undefined
  expect(await (await start())()).toMatchObject({ code: 'BAD_GATEWAY' })
  node.chainId = 10
  writeFileSync(stored, '{ "version": 2 }')
  expect((await (await start())()).message).toMatch(/^tokens.published.json .* newer release/)
  expect(readFileSync(stored, 'utf8')).toBe('{ "version": 2 }')
})

test.each([
  ['TOKEN_LIST_NAME', 'Club’s tokens'],
  ['TOKEN_LIST_NAME', 'n'.repeat(31)],
  ['PUBLIC_URL', 'registry.example'],
  ['PUBLIC_URL', 'https://user:secret@registry.example'],
])('%s refuses %s', (name, value) => {
  expect(() => readRegistrySettings({ RPC_URL: 'http://127.0.0.1', [name]: value })).toThrow(`${name} is not valid`)
})
