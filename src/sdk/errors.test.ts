import { expect, test } from 'vitest'
import { GhostError } from '../protocol/error.ts'
import { errorDetails, normalizeError } from './errors.ts'

test.each([
  [{ cause: { data: { originalError: { code: 4001 } } } }, 'WALLET_REFUSED', true],
  ['User denied the signature', 'WALLET_REFUSED', true],
  [{ code: 4902 }, 'WRONG_CHAIN', true],
  [{ code: 4200 }, 'UNSUPPORTED', false],
  [{ message: 'insufficient funds for gas' }, 'INSUFFICIENT_GAS', true],
  [{ message: 'nonce too low' }, 'WALLET_BUSY', true],
  [{ name: 'RpcRequestError', cause: { code: 3 } }, 'CONTRACT_REFUSED', false],
  [{ name: 'TimeoutError', shortMessage: 'Timed out.', message: 'name: user rejected' }, 'RPC_UNAVAILABLE', true],
  [null, 'UNKNOWN', true],
])('%j is %s', (error, code, retryable) => {
  expect(normalizeError(error, 7)).toMatchObject({ code, retryable, chain: 7 })
})

test('finds its own error inside a wrapper', () => {
  const own = new GhostError('INVALID_INPUT', 'No.')
  expect(normalizeError(new Error('wrapper', { cause: own }))).toBe(own)
})

test('survives an error that is its own cause, and keeps its text', () => {
  const error = new Error('raw text')
  error.cause = error
  expect(errorDetails(normalizeError(error))).toBe('raw text')
})
