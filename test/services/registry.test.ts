import { randomUUID } from 'node:crypto'
import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, onTestFinished, test, vi } from 'vitest'
import { NATIVE } from '../../src/sdk/config/deployment.ts'
import { MAX_ICON_BYTES, openRegistry } from '../../src/sdk/service/registry.ts'
import { postJson } from '../../src/sdk/service/request.ts'
import { startRegistry } from '../../src/services/registry/registry.ts'
import { readRegistrySettings } from '../../src/services/registry/settings.ts'
import { parseTokenFile } from '../../src/services/registry/token-file.ts'
import { faultyProxy, faultyService } from '../support/faulty-proxy.ts'
import { httpClient, spawnService } from '../support/relayer.ts'
import { createWorld, newAddress, tempFolder } from '../support/world.ts'

const { deployment, url, usdc, chain } = await createWorld()
const { gLABS, gWETH } = deployment.tokenConfigs
const { ASSET_GUARD_ADDRESS, NATIVE_ASSET_HANDLER_ADDRESS } = deployment.contractAddresses
const folder = tempFolder()
const node = await faultyProxy(`${url}/rpc`)
const iconHost = await faultyService(url)
const PNG = readFileSync('docs/home.png')
const STORED = readFileSync('test/fixtures/tokens-v1.json', 'utf8')
const admin = { Authorization: 'Bearer secret' }

function settingsOf(changes) {
  const name = join(folder, randomUUID())
  return {
    PORT: '0',
    RPC_URL: node.url,
    ADMIN_API_KEY: 'secret',
    DATA_FILE: `${name}.json`,
    ICONS_DIR: name,
    ...changes,
  }
}

async function newRegistry(changes) {
  const settings = settingsOf(changes)
  const running = await startRegistry(readRegistrySettings(settings), () => {})
  onTestFinished(running.stop)
  const client = httpClient(running.url)
  function upload(token, content, headers = admin) {
    const body = new FormData()
    body.set('icon', new Blob([content], { type: 'image/png' }), '../../icon.png')
    return client.call(`/tokens/${token}/icon`, { method: 'POST', body, headers })
  }
  return {
    ...client,
    settings,
    upload,
    post: (body, headers = admin) => client.call('/tokens', postJson(body, headers)),
  }
}
const outcome = ({ status, body }) => [status, body.code, body.details?.field].filter(Boolean).join(' ')

test('an entry takes its first four fields from the chain, and an update keeps the rest', async () => {
  const registry = await newRegistry({ ASSET_GUARD_ADDRESS })
  await registry.post({
    address: usdc.toLowerCase(),
    name: 'Fake',
    decimals: 2,
    category: ' <b>Stable</b> ',
    sortOrder: 5,
  })
  await registry.post({ address: usdc, enabled: false, underlyingChain: 1 })
  await Promise.all([gLABS, gWETH].map(({ address }, index) => registry.post({ address, sortOrder: `${index + 1}` })))
  expect(await registry.get(`/tokens/${usdc.toUpperCase()}`)).toEqual({
    address: usdc,
    name: 'Ghost USD Coin',
    symbol: 'gUSDC',
    decimals: 6,
    tokenId: deployment.tokenConfigs.gUSDC.tokenIdHash,
    icon: null,
    category: '<b>Stable</b>',
    enabled: false,
    sortOrder: 5,
    underlyingChain: '1',
  })
  // With the clock still, the uptime is zero on any machine.
  vi.setSystemTime(Date.now())
  onTestFinished(() => void vi.useRealTimers())
  const restarted = await newRegistry(registry.settings)
  expect((await restarted.get('/tokens')).tokens.map(({ symbol }) => symbol)).toEqual(['gLABS', 'gWETH', 'gUSDC'])
  expect(await restarted.get('/health')).toEqual({ status: 'healthy', tokenCount: 3, uptime: 0 })
  expect(outcome(await registry.call(`/tokens/${newAddress()}`))).toBe('404 NOT_FOUND')
  expect(outcome(await registry.post({ address: usdc, sortOrder: 1.5 }))).toBe('400 INVALID_PARAMS sortOrder')
  expect(outcome(await registry.post({ address: usdc, category: 'a\r\nb' }))).toBe('400 INVALID_PARAMS category')
  expect(Object.keys((await registry.get('/openapi.json')).paths)).toContain('/tokens/{address}/icon')
})

test.each([{ ASSET_GUARD_ADDRESS }, {}])('what AssetGuard does not know is refused, with %o', async (settings) => {
  const registry = await newRegistry(settings)
  const clone = newAddress()
  await chain.setCode({ address: clone, bytecode: await chain.getCode({ address: usdc }) })
  for (const address of [newAddress(), clone, NATIVE, NATIVE_ASSET_HANDLER_ADDRESS, ASSET_GUARD_ADDRESS, '0x12'])
    expect(outcome(await registry.post({ address }))).toBe('400 INVALID_PARAMS address')
  expect(outcome(await registry.post({ address: usdc }))).toBe('200')
})

test('writes need the key, and are closed without one; reads need neither key nor chain', async () => {
  const [open, closed] = [await newRegistry(), await newRegistry({ ADMIN_API_KEY: ' ' })]
  for (const [registry, headers, expected] of [
    [open, {}, '401 AUTH_REQUIRED'],
    [open, { Authorization: 'secret' }, '401 AUTH_REQUIRED'],
    [open, { Authorization: 'Bearer secrets' }, '403 FORBIDDEN'],
    [closed, { Authorization: 'Bearer undefined' }, '403 FORBIDDEN'],
    [closed, { Authorization: 'Bearer ' }, '403 FORBIDDEN'],
  ]) {
    expect(
      [await registry.post({ address: usdc }, headers), await registry.upload(usdc, PNG, headers)].map(outcome),
    ).toEqual([expected, expected])
  }
  node.fault = () => ({ status: 500 })
  onTestFinished(() => Object.assign(node, { fault: (call, forward) => forward(call) }))
  expect(outcome(await open.post({ address: usdc }))).toBe('502 BAD_GATEWAY')
  expect(await open.get('/tokens')).toEqual({ tokens: [] })
})

test('icons are judged by content and size, served inert, and never fetched from a URL', async () => {
  const registry = await newRegistry()
  expect(outcome(await registry.upload(usdc, PNG))).toBe('404 NOT_FOUND')
  const { icon } = (
    await registry.post({
      address: usdc,
      icon: `data:image/gif;base64,${PNG.toString('base64').replace(/.{76}/g, '$&\r\n')}`,
    })
  ).body
  expect(icon).toMatch(/^\/icons\/\w+\.png$/)
  expect(Buffer.from(await (await fetch(registry.url + icon)).arrayBuffer()).equals(PNG)).toBe(true)

  const padded = (size) => Buffer.concat([PNG], size)
  expect(outcome(await registry.upload(usdc, padded(MAX_ICON_BYTES)))).toBe('200')
  expect(outcome(await registry.upload(usdc, padded(MAX_ICON_BYTES + 1)))).toBe('413 PAYLOAD_TOO_LARGE')
  expect(outcome(await registry.post({ address: usdc, icon: padded(3 * MAX_ICON_BYTES).toString('base64') }))).toBe(
    '413 PAYLOAD_TOO_LARGE',
  )
  for (const content of ['', '<html><svg></svg></html>', 'MZ'])
    expect(outcome(await registry.upload(usdc, content))).toBe('400 INVALID_PARAMS icon')
  for (const given of ['javascript:alert(1)', '/icons/../tokens.json', 'aGVsbG8='])
    expect(outcome(await registry.post({ address: usdc, icon: given }))).toBe('400 INVALID_PARAMS icon')
  expect(outcome(await registry.call('/icons/..%2Ftokens.json'))).toBe('404 NOT_FOUND')

  const { iconUrl } = (
    await registry.upload(usdc, '\ufeff<?xml version="1.0"?>\r\n<!-- a > b --><svg><script>alert(1)</script></svg>')
  ).body
  expect(Object.fromEntries((await registry.call(iconUrl)).headers)).toMatchObject({
    'content-type': 'image/svg+xml',
    'content-security-policy': expect.stringMatching(/default-src 'none';.*sandbox$/),
    'x-content-type-options': 'nosniff',
  })
  expect(readdirSync(registry.settings.ICONS_DIR).length).toBe(3)

  const remote = `${iconHost.url}/icon.png`
  const sdk = openRegistry({ relayerConfig: { registryUrl: registry.url, timeout: 5000 } })
  expect((await sdk.save('secret', { address: usdc, icon: remote })).icon).toBe(remote)
  expect([await sdk.icon(remote), iconHost.paths]).toEqual([undefined, []])
})

test('a stored file opens as people save it', () => {
  const { tokens } = JSON.parse(STORED)
  const windows = `\ufeff${STORED.replaceAll('\n', '\r\n')}`
  for (const bytes of [
    STORED,
    windows,
    JSON.stringify(tokens),
    STORED.replace(/0x\w+/g, (hex) => ` ${hex.toUpperCase()}`),
  ].map((text) => Buffer.from(text)))
    expect(parseTokenFile(bytes, 'f').tokens).toEqual(tokens)
  expect(parseTokenFile(Buffer.from(windows, 'utf16le'), 'f').tokens).toEqual(tokens)
})

test.each([
  ['', 'line 1: it is not valid JSON'],
  [STORED.slice(0, 200), 'line 9: it is not valid JSON'],
  [STORED.replace('"gUSDC",', '"gUSDC"'), 'line 8: it is not valid JSON'],
  [STORED.replace('18,', '"18",'), 'line 20: decimals must be a whole number'],
  [STORED.replace('"symbol": "gLABS",', ''), 'line 16: symbol must be text'],
  [STORED.replace('"icon": null', '"name": "x"'), 'line 22: this field is given twice'],
  [STORED.replace(/0x8984\w+/, '0x44fdf779c0cce0a7e1b6fb77004f0d1353b2b804'), 'line 17: this token is listed twice'],
  [Buffer.from(STORED, 'latin1'), 'line 11: it is not UTF-8'],
  ['null', 'line 1: it must be an object'],
  [STORED.replace('"version": 1', '"version": 2'), 'newer release'],
])('damage %# is named', (content, message) => expect(() => parseTokenFile(Buffer.from(content), 'f')).toThrow(message))

test('run alone, it does not start on a damaged file, and never writes over one', async () => {
  const settings = settingsOf()
  const damaged = STORED.replace('true,', 'true')
  writeFileSync(settings.DATA_FILE, damaged)
  await expect(spawnService('registry', settings).ready).rejects.toThrow(/^exit 1: .*damaged at line 13/)

  writeFileSync(settings.DATA_FILE, STORED.replace('"enabled": true', '"note": "by hand", "enabled": true'))
  const registry = await spawnService('registry', settings).ready
  const post = () => registry.call('/tokens', postJson({ address: gWETH.address }, admin))
  expect(outcome(await post())).toBe('200')
  expect(readFileSync(settings.DATA_FILE, 'utf8')).toContain('by hand')
  writeFileSync(settings.DATA_FILE, damaged)
  expect((await post()).body).toMatchObject({
    code: 'SERVICE_UNAVAILABLE',
    message: expect.stringContaining('line 13'),
  })
  expect(await registry.get('/health')).toMatchObject({ status: 'degraded', tokenCount: 3 })
  expect(readFileSync(settings.DATA_FILE, 'utf8')).toBe(damaged)
})
