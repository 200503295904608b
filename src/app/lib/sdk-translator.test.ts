import { encodeErrorResult, parseAbi, zeroAddress } from 'viem'
import { afterEach, expect, test, vi } from 'vitest'
import { decodePrivateAddress } from '../../protocol/address.ts'
import { privacyWords } from '../../sdk/account/privacy-report.ts'
import { encodeParamFields } from '../../sdk/contracts/policies/custom.ts'
import { parseAddress } from '../../sdk/core/address.ts'
import { parseAmount } from '../../sdk/core/amount.ts'
import { normalizeError } from '../../sdk/core/errors.ts'
import { parseList } from '../../sdk/core/text.ts'
import { setTimeLocale } from '../../sdk/core/time.ts'
import { parseTokenSymbol } from '../../sdk/core/token-details.ts'
import { sentElsewhere } from '../../sdk/operations/forwarding.ts'
import { openRegistry } from '../../sdk/service/registry.ts'
import { messages as spanish } from '../locales/sdk/es.po'
import { messages as chinese } from '../locales/sdk/zh.po'
import { sdkText } from './sdk-text.ts'
import { createTranslator } from './sdk-translator.ts'

const [es, zh] = [createTranslator(spanish), createTranslator(chinese)]

const messageOf = (work) =>
  Promise.resolve()
    .then(work)
    .then(
      () => expect.unreachable(),
      (error) => normalizeError(error).message,
    )
const revert = (reason) =>
  Promise.reject({ code: 3, data: encodeErrorResult({ abi: parseAbi(['error Error(string)']), args: [reason] }) })

afterEach(() => vi.unstubAllGlobals())

test.each([
  ['a sentence', () => parseAmount('-1', 6), 'El importe no puede ser negativo.', '金额不能为负数。'],
  [
    'a template',
    () => parseAmount('0.1234567', 6),
    'Este token solo tiene 6 decimales, y los importes nunca se redondean.',
    '此代币只有 6 位小数，金额绝不会被舍入。',
  ],
  [
    'a noun in a template',
    () => parseTokenSymbol('x'.repeat(17)),
    'El símbolo admite como máximo 16 caracteres.',
    '符号最多 16 个字符。',
  ],
  [
    'a pair of sentences',
    () => decodePrivateAddress('ghost1qqqq'),
    'La dirección privada tiene una errata o le falta una parte. Copia el texto de nuevo.',
    '此隐私地址有输入错误或不完整。请重新复制。',
  ],
  [
    'a message in a message',
    () => parseList(`${zeroAddress} 0x12`, parseAddress),
    'Elemento 2 de la lista: Una dirección es 0x seguido de 40 caracteres, cada uno 0–9 o a–f.',
    '列表第 2 项：地址是 0x 加 40 个字符（0–9 或 a–f）。',
  ],
  [
    'a choice of words',
    () => Promise.reject(sentElsewhere({ to: zeroAddress, action: 'unwrap', domain: 0 })),
    `Este dinero no fue adonde pedía esta transferencia. Se desenvolvió y se envió a ${zeroAddress}, por otra instrucción que firmó esta cuenta.`,
    `这笔资金没有去往此转账指定的地方。它按本账户签署的另一条指令解封并发送到了 ${zeroAddress}。`,
  ],
  [
    'a service’s failure',
    () => {
      vi.stubGlobal('fetch', () => Promise.reject(new TypeError('offline')))
      return openRegistry({ relayerConfig: { registryUrl: 'http://127.0.0.1', timeout: 1000 } }).list()
    },
    'El registro de tokens no responde.',
    '代币注册表没有响应。',
  ],
])('%s is translated', async (_, work, ...translations) => {
  const message = await messageOf(work)
  expect([es(message), zh(message)]).toEqual(translations)
  expect(sdkText(message)).toBe(message)
})

test('a privacy warning keeps its time', () => {
  setTimeLocale('zh')
  const { remedy } = privacyWords('soon-after-commit', { waitUntil: 1_910_000_000 })
  expect(zh(remedy)).toMatch(/^请等到 .*2030年7月.*，以免两者因时间相近而被关联。$/)
  expect(zh('This money is locked until 1 ene 2030, 6:00 a. m. COT.')).toBe(
    '这笔资金锁定至 1 ene 2030, 6:00 a. m. COT。',
  )
})

test.each(['Cancelled.', 'name', 'No. The pool is full. Enter an amount.', '{characters} $& <0>'])(
  'a contract’s own words, %s, stay as they are',
  async (reason) =>
    expect(zh(await messageOf(() => revert(reason)))).toBe(
      `代币或其他合约拒绝了交易。它的原话（未必属实）：“${reason}”。`,
    ),
)

test('a name that is also a word of the SDK stays as it is', async () => {
  const message = await messageOf(() => encodeParamFields([{ name: 'symbol', type: 'uint8' }], ['x']))
  expect(zh(message)).toBe('symbol: 这不是 uint8 类型的值。')
  expect(zh('Your wallet has too little name on St. Kitts for the fees.')).toBe(
    '你的钱包在 St. Kitts 上的 name 不足以支付手续费。',
  )
})

test('what the catalogue lacks stays in English, beside what it has', () => {
  expect(es('The moon is out. Nothing was sent.\nThis is new.')).toBe(
    'The moon is out. No se envió nada.\nThis is new.',
  )
  for (const text of ['', 'constructor', '__proto__', '“ open. Cancelled.']) expect(es(text)).toBe(text)
})

// Without a limit on its tries, the matcher would need years for either.
test('text that fits a template in countless ways is given up', () => {
  const translate = createTranslator({ '{a} {b} {c} {d} {e} {f} {g} {what}.': 'x' })
  const text = `${'a '.repeat(1900)}a.`
  expect(translate(text)).toBe(text)
  const long = 'Cancelled. '.repeat(100_000)
  expect(es(long)).toBe(long)
})
