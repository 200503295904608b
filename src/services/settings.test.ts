import { expect, test } from 'vitest'
import { clientIdentifier } from './http/rate-limit.ts'
import { describeError } from './log.ts'
import { readRelayerSettings } from './relayer/settings.ts'
import { readHttpSettings } from './settings.ts'

const KEY = '11'.repeat(32)
const read = (environment) => readRelayerSettings({ RELAYER_PRIVATE_KEY: KEY, ...environment }, 18)

test('settings are read as files of settings leave them', () => {
  const settings = read({
    RELAYER_PRIVATE_KEY: `"0X${KEY}"\r`,
    PORT: ' 80\r',
    MAX_GAS_DROP: '0,5',
    FEE_RATES: 'a=1,5,b=2\r\n*=3;',
  })
  expect([settings.account.address, settings.http.port, settings.maxGasDrop]).toEqual([
    read().account.address,
    80,
    5n * 10n ** 17n,
  ])
  expect(settings.rates.map(([name, rate]) => [name, Number(rate) / 1e18])).toEqual([
    ['a', 1.5],
    ['b', 2],
    ['*', 3],
  ])
})

test.each([
  [{ RELAYER_PRIVATE_KEY: '' }, /^Set RELAYER_PRIVATE_KEY/],
  [
    { RELAYER_PRIVATE_KEY: 'ff'.repeat(32) },
    /^RELAYER_PRIVATE_KEY is not valid\. It is a private key: 64 hexadecimal digits\.$/,
  ],
  [
    { DATABASE_URL: 'mysql://me:secret@host' },
    /^DATABASE_URL is not valid\. It is a URL that starts with postgres:\/\/\.$/,
  ],
  [{ FEE_RATES: 'gUSDC=2,500' }, /rate of gUSDC: .*2500 or 2\.5/],
  [{ FEE_RATES: 'gUSDC' }, /^FEE_RATES/],
  [{ PORT: '70000' }, /^PORT .* 0 to 65535/],
  [{ TRUST_PROXY: 'true' }, /^TRUST_PROXY .* addresses of your proxies/],
  [{ MAX_DEADLINE_SECONDS: '60' }, /^MAX_DEADLINE_SECONDS/],
])('%o is refused by name', (environment, message) => expect(() => read(environment)).toThrow(message))

test.each([
  ['', '1.1.1.1', '9.9.9.9', '1.1.1.1'],
  ['10.0.0.0/8', '1.1.1.1', '9.9.9.9', '1.1.1.1'],
  ['10.0.0.0/8', '::ffff:10.0.0.1', '6.6.6.6, 9.9.9.9:4431, 10.2.2.2', '9.9.9.9'],
  ['10.0.0.1', '10.0.0.1', 'nonsense', '10.0.0.1'],
  ['::1', '::1', '[2001:DB8:0:7:1::5]:80', '2001:db8:0:7'],
  ['', '2001:db8::9', undefined, '2001:db8:0:0'],
])('behind proxies “%s”, %s forwarding “%s” counts as %s', (TRUST_PROXY, peer, header, client) =>
  expect(clientIdentifier(readHttpSettings({ TRUST_PROXY }, 0))(peer, header)).toBe(client),
)

test('a logged error holds no URL and no query', () => {
  const error = new Error('Failed query: select', { cause: new Error('No answer from https://node.example/key\nmore') })
  expect(describeError(error)).toBe('UNKNOWN: No answer from <url>')
})
