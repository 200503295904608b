import { afterEach, expect, test, vi } from 'vitest'
import { findNonce } from './salt-search.ts'

afterEach(() => vi.unstubAllGlobals())

test.each([
  ['WebAssembly', undefined],
  ['SIMD', { validate: () => false }],
])('an engine without %s is unsupported', (_feature, engine) => {
  vi.stubGlobal('WebAssembly', engine)
  expect(() => findNonce(new Uint8Array(85), new Uint8Array(20), new Uint8Array(20), 0n, 1)).toThrow(
    expect.objectContaining({ code: 'UNSUPPORTED' }),
  )
})
