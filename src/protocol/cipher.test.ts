import { createCipheriv } from 'node:crypto'
import fc from 'fast-check'
import { afterEach, expect, test, vi } from 'vitest'
import { decrypt, decryptQuickly, encrypt, seal, unseal } from './cipher.ts'

const keys = fc.uint8Array({ minLength: 32, maxLength: 32 })
const texts = fc.uint8Array({ maxLength: 100, size: 'max' })
const [key, plaintext, data] = [new Uint8Array(32).fill(1), Uint8Array.of(1, 2, 3), Uint8Array.of(4)]
const sealed = await seal(key, plaintext, data)

afterEach(() => vi.restoreAllMocks())

test('encrypts as AES-256-GCM with a nonce of zeros and the tag appended', () =>
  fc.assert(
    fc.asyncProperty(keys, texts, texts, async (key, plaintext, data) => {
      const cipher = createCipheriv('aes-256-gcm', key, new Uint8Array(12)).setAAD(data)
      const expected = Uint8Array.of(...cipher.update(plaintext), ...cipher.final(), ...cipher.getAuthTag())
      expect(await encrypt(key, plaintext, data)).toEqual(expected)
      expect(await decrypt(key, expected, data)).toEqual(plaintext)
    }),
  ))

test('what is sealed unseals', () =>
  fc.assert(
    fc.asyncProperty(keys, texts, texts, async (key, plaintext, data) => {
      expect(await unseal(key, await seal(key, plaintext, data), data)).toEqual(plaintext)
    }),
  ))

test('every seal has its own nonce', async () =>
  expect((await seal(key, plaintext, data)).slice(0, 12)).not.toEqual(sealed.slice(0, 12)))

test('nothing unseals under another key or other associated data', async () => {
  expect(await unseal(key.with(31, 0), sealed, data)).toBeUndefined()
  expect(await unseal(key, sealed, Uint8Array.of(5))).toBeUndefined()
})

test('nothing unseals with any byte altered, or cut short anywhere', async () => {
  for (const [index, byte] of sealed.entries()) {
    expect(await unseal(key, sealed.with(index, byte ^ 1), data)).toBeUndefined()
    expect(await unseal(key, sealed.slice(0, index), data)).toBeUndefined()
  }
})

// Otherwise a scan would pass over the user's own notes.
test('a failure of WebCrypto itself is not taken for a wrong key', async () => {
  const failure = new DOMException('No AES here', 'NotSupportedError')
  vi.spyOn(crypto.subtle, 'decrypt').mockRejectedValue(failure)
  await expect(unseal(key, sealed, data)).rejects.toBe(failure)
})

test('a key of the wrong length is an error, and does not pass for another account’s', async () => {
  await expect(decrypt(new Uint8Array(31), new Uint8Array(32), new Uint8Array())).rejects.toThrow()
})

test('the quick decryption agrees with WebCrypto on any ciphertext and any change to it', async () => {
  const property = fc.asyncProperty(fc.uint8Array(), fc.nat(), fc.uint8Array(), async (plaintext, at, context) => {
    const ciphertext = await encrypt(key, plaintext, context)
    expect(decryptQuickly(key, ciphertext, context)).toEqual(plaintext)
    expect(decryptQuickly(key, ciphertext, Uint8Array.of(...context, 0))).toBeUndefined()
    ciphertext[at % ciphertext.length] ^= 1
    expect(decryptQuickly(key, ciphertext, context)).toBeUndefined()
  })
  await fc.assert(property)
  expect(() => decryptQuickly(new Uint8Array(31), new Uint8Array(32), data)).toThrow()
})
