import { x25519 } from '@noble/curves/ed25519.js'
import { sha256 } from '@noble/hashes/sha2.js'
import { expect } from '@playwright/test'
import { build } from 'rolldown'
import { listen } from '../../src/services/http/listen.ts'
import { test } from './browsers.ts'

const seeded = (seed) => sha256(Uint8Array.of(seed >> 8, seed))

/** A library that treats these bytes as a number can drop a zero at either end of a secret, a point or a result. */
function casesWithZeroBytes() {
  const [secret, peer] = [seeded(0), x25519.getPublicKey(seeded(1))]
  const secrets = [0, 31].flatMap((at) => {
    const search = (result) => {
      for (let seed = 2; ; seed++) if (result(seeded(seed))[at] === 0) return seeded(seed)
    }
    return [secret.with(at, 0), search(x25519.getPublicKey), search((tried) => x25519.getSharedSecret(tried, peer))]
  })
  return [new Uint8Array(32), ...secrets].flatMap((other) => [
    [other, peer],
    [secret, x25519.getPublicKey(other)],
  ])
}

/** Runs in the page. */
async function exchangeAll(cases) {
  const results = []
  for (const [secret, peer] of cases) {
    const key = await window.X25519.importX25519(Uint8Array.from(secret))
    const shared = await window.X25519.sharedSecret(key, Uint8Array.from(peer))
    results.push([[...key.publicKey], [...(shared ?? [])]])
  }
  return results
}

for (const profile of ['WebKit', 'Firefox']) {
  test.describe(profile, () => {
    test.use({ profile })

    test('X25519 agrees with noble-curves on values with zero bytes, and refuses a point of small order', async ({
      tab,
    }) => {
      const { output } = await build({
        input: 'src/protocol/x25519.ts',
        write: false,
        output: { format: 'iife', name: 'X25519' },
      })
      const fetch = ({ url }) =>
        url.endsWith('.js')
          ? new Response(output[0].code, { headers: { 'Content-Type': 'text/javascript; charset=utf-8' } })
          : new Response('<script src="x25519.js"></script>', { headers: { 'Content-Type': 'text/html' } })
      const site = await listen({ fetch }, { port: 0 })
      await tab.goto(site.url)
      const plain = (rows) => rows.map((row) => row.map((bytes) => [...bytes]))
      const cases = casesWithZeroBytes()
      expect(await tab.evaluate(exchangeAll, plain(cases))).toEqual(
        plain(cases.map(([secret, peer]) => [x25519.getPublicKey(secret), x25519.getSharedSecret(secret, peer)])),
      )
      const [[, shared]] = await tab.evaluate(exchangeAll, plain([[seeded(0), new Uint8Array(32)]]))
      expect(shared).toEqual([])
      site.close()
    })
  })
}
