import { RpcRequestError } from 'viem'
import { expect, test } from 'vitest'
import { unlessUnsupported } from './calibration.ts'

const answer = (code, message) =>
  unlessUnsupported(
    Promise.reject(new RpcRequestError({ body: {}, error: { code, message }, url: 'http://127.0.0.1' })),
  )

test.each([
  [-32603, 'Internal error'],
  [-32000, 'header not found'],
])('%i “%s” says nothing about the chain', (code, message) => expect(answer(code, message)).rejects.toThrow(message))

test.each([
  [-32601, 'the method does not exist'],
  [-32603, 'execution reverted'],
  [-32602, 'unknown block tag'],
])('%i “%s” means that the node cannot do it', (code, message) =>
  expect(answer(code, message)).resolves.toBeUndefined(),
)
