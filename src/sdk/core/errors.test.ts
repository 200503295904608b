import { encodeErrorResult, parseAbi } from 'viem'
import { expect, test } from 'vitest'
import { GhostError } from '../../protocol/error.ts'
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
  [{ code: -32000, message: 'execution reverted: insufficient funds' }, 'CONTRACT_REFUSED', false],
  [{ name: 'RpcRequestError', message: 'invalid opcode: INVALID' }, 'CONTRACT_REFUSED', false],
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

const paused = encodeErrorResult({ abi: parseAbi(['error Error(string)']), args: ['Pausable: paused'] })

test.each([
  ['geth', { code: 3, message: 'execution reverted: Pausable: paused', data: paused }],
  ['Nethermind', { code: -32015, message: 'VM execution error.', data: `Reverted ${paused}` }],
  ['a wallet', { code: -32603, message: 'Internal JSON-RPC error.', data: { code: 3, data: paused } }],
  ['a node that gives no data', { code: -32000, message: 'execution reverted: Pausable: paused' }],
])('a contract’s text is quoted from the answer of %s', (_, error) => {
  expect(normalizeError(error).message).toContain('“Pausable: paused”')
})

test('the details of an error keep their lines, and lose what could hide or reorder text', () => {
  expect(errorDetails(normalizeError(new Error('one\u202e\u001b\ntwo')))).toBe('one\ntwo')
})
