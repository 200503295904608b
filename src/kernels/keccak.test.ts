import fc from 'fast-check'
import { bytesToHex, concatHex, keccak256 } from 'viem'
import { expect, test } from 'vitest'
import { fastKeccak } from './keccak.ts'

test('every length, across the blocks and past the kernel’s buffer', () => {
  for (let length = 2200; length >= 0; length--) {
    const message = bytesToHex(Uint8Array.from({ length }, (_, at) => at * length + 255))
    expect(fastKeccak(message)).toBe(keccak256(message))
  }
})

test('any parts, in either case', () => {
  const part = fc.tuple(fc.uint8Array({ maxLength: 300 }), fc.boolean()).map(([bytes, isUpper]) => {
    const digits = Buffer.from(bytes).toString('hex')
    return `0x${isUpper ? digits.toUpperCase() : digits}`
  })
  fc.assert(fc.property(fc.array(part), (parts) => fastKeccak(...parts) === keccak256(concatHex(parts))))
})
