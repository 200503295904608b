import { createCipheriv, pbkdf2Sync, randomBytes } from 'node:crypto'
import { inspect } from 'node:util'
import { scrypt } from '@noble/hashes/scrypt.js'
import { decryptCrowdsaleJson, decryptKeystoreJsonSync, encryptKeystoreJsonSync, id, keccak256, Wallet } from 'ethers'
import { expect, test } from 'vitest'
import { parseWalletKeystore, unlockWalletKeystore } from './wallet-keystore.ts'

const { address, privateKey } = new Wallet(id('a test key'))
const PASSWORD = 'open sesame'
const hex = (bytes) => Buffer.from(bytes).toString('hex')
const bytesOf = (text) => Buffer.from(text.replace('0x', ''), 'hex')
const open = async (file, password = PASSWORD) =>
  unlockWalletKeystore(
    parseWalletKeystore(Buffer.from(typeof file === 'string' ? file : JSON.stringify(file))),
    password,
  )

function encrypt(cipher, key, iv, plain) {
  const stream = createCipheriv(cipher, key.subarray(0, 16), iv)
  return Buffer.concat([stream.update(plain), stream.final()])
}

function keystore(kdf, params, derive, cipher = 'aes-128-ctr') {
  const [salt, iv] = [randomBytes(32), randomBytes(16)]
  const derived = derive(salt)
  const key = cipher === 'aes-128-cbc' ? bytesOf(keccak256(derived.subarray(0, 16))) : derived
  const ciphertext = encrypt(cipher, key, iv, bytesOf(privateKey))
  const mac = keccak256(Buffer.concat([derived.subarray(16), ciphertext])).slice(2)
  const kdfparams = { ...params, dklen: 32, salt: hex(salt) }
  return {
    version: 3,
    address,
    crypto: { cipher, cipherparams: { iv: hex(iv) }, ciphertext: hex(ciphertext), kdf, kdfparams, mac },
  }
}
const withScrypt = ({ n = 16, r = 8, p = 1, password = PASSWORD, cipher } = {}) =>
  keystore('scrypt', { n, r, p }, (salt) => scrypt(password, salt, { N: n, r, p, dkLen: 32 }), cipher)
const withPbkdf2 = (hash) =>
  keystore('pbkdf2', { c: 9, prf: `hmac-${hash}` }, (salt) => pbkdf2Sync(PASSWORD, salt, 9, 32, hash))
const sound = JSON.stringify(withScrypt())

test.each(
  Object.entries({
    'its own file': encryptKeystoreJsonSync({ address, privateKey }, PASSWORD, { scrypt: { N: 16 } }),
    'PBKDF2 with SHA-256': JSON.stringify(withPbkdf2('sha256')),
    'PBKDF2 with SHA-512': JSON.stringify(withPbkdf2('sha512')),
    'names in upper case': sound.replace(/"(crypto|kdfparams|n|iv|mac|scrypt)"/g, (name) => name.toUpperCase()),
    'numbers as text': sound.replace(/:(\d+)/g, ':"$1"'),
    '0x before the bytes': sound.replace(/"(iv|salt|ciphertext)":"/g, '$&0x'),
    'no address': sound.replace(`"address":"${address}",`, ''),
    'an empty address': sound.replace(address, ''),
  }),
)('opens %s, as ethers does', async (_, file) => {
  expect([await open(file), decryptKeystoreJsonSync(file, PASSWORD).privateKey]).toEqual([privateKey, privateKey])
})

test('opens a presale wallet, as ethers does', async () => {
  const [iv, key] = [randomBytes(16), pbkdf2Sync(PASSWORD, PASSWORD, 2000, 32, 'sha256')]
  const file = JSON.stringify({
    ethaddr: address,
    encseed: hex(iv) + hex(encrypt('aes-128-cbc', key, iv, 'a test key')),
  })
  expect(await open(file)).toBe(decryptCrowdsaleJson(file, PASSWORD).privateKey)
  await expect(open(file, 'wrong')).rejects.toMatchObject({ code: 'WRONG_PASSWORD' })
})

test('opens version 1, r = 1 with a large N, and a password that was not normalized, as geth does', async () => {
  expect(await open(withScrypt({ n: 2 ** 16, r: 1, p: 2 }))).toBe(privateKey)
  expect(await open({ ...withScrypt({ cipher: 'aes-128-cbc' }), version: '1' })).toBe(privateKey)
  expect(await open(withScrypt({ password: 'nº1' }), 'nº1')).toBe(privateKey)
})

test('a wrong password is called one', () =>
  expect(open(sound, 'wrong')).rejects.toMatchObject({ code: 'WRONG_PASSWORD' }))

test.each([
  [/not valid JSON/, sound.slice(0, -20)],
  [/not valid JSON/, privateKey],
  [/“crypto” is missing/, 'null'],
  [/“crypto” is missing/, '{"version":1}'],
  [/version above 3/, sound.replace('"version":3', '"version":4')],
  [/“crypto.mac”/, sound.replace(/"mac":"../, '"mac":"')],
  [/“crypto.ciphertext”/, sound.replace(/"ciphertext":"./, '"ciphertext":"')],
  [/“crypto.cipherparams.iv”/, sound.replace(/"iv":"./, '"iv":"O')],
  [/“crypto.cipher”/, sound.replace('aes-128-ctr', 'des')],
  [/“crypto.kdf”/, sound.replace('scrypt', 'argon2')],
  [/“crypto.kdfparams.n”/, sound.replace('"n":16', '"n":17')],
  [/“address”/, sound.replace(address, address.slice(0, -1))],
  [/does not match its address/, sound.replace(address, '1'.repeat(40))],
  [/more memory or time/, sound.replace('"n":16', `"n":${2 ** 21}`)],
  [/more memory or time/, sound.replace('"n":16', `"n":${2 ** 18}`).replace('"p":1', '"p":1000')],
  [/more memory or time/, JSON.stringify(withPbkdf2('sha256')).replace('"c":9', '"c":4000000000')],
])('a damaged file is not a wrong password: %s', async (reason, file) => {
  const error = await open(file).catch((failure) => failure)
  expect(error).toMatchObject({ code: 'INVALID_INPUT', message: expect.stringMatching(reason) })
  expect(inspect(error)).not.toContain(privateKey.slice(2, 10))
})
