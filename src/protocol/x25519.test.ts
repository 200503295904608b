import { x25519 } from '@noble/curves/ed25519.js'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { importX25519, sharedSecret } from './x25519.ts'

const secrets = fc.uint8Array({ minLength: 32, maxLength: 32 })

test('the public key and the shared secret are those of RFC 7748, also when the first byte is zero', () =>
  fc.assert(
    fc.asyncProperty(
      fc.oneof(
        secrets,
        secrets.map((bytes) => bytes.with(0, 0)),
      ),
      secrets,
      async (secret, other) => {
        const [given, peer] = [secret.slice(), x25519.getPublicKey(other)]
        const key = await importX25519(given)
        expect(key.publicKey).toEqual(x25519.getPublicKey(secret))
        expect(await sharedSecret(key, peer)).toEqual(x25519.getSharedSecret(secret, peer))
        expect(given).toEqual(secret)
      },
    ),
  ))
