import { once } from 'node:events'
import { createServer } from 'node:http'
import { inspect } from 'node:util'
import { expose, wrap } from 'comlink'
import { BaseError, createPublicClient, encodeErrorResult, erc20Abi, http, parseAbi, zeroAddress } from 'viem'
import { afterAll, describe, expect, onTestFinished, test } from 'vitest'
import { GhostError } from '../../protocol/error.ts'
import { clientOf, failover, isRateLimit, isTimeout, openNodes } from '../chain/rpc.ts'
import { causesOf, normalizeError, revertDataOf } from './errors.ts'
import { withoutUrls } from './redact.ts'
import '../../workers/errors.ts'

const SECRETS = ['user-in-url', 'password-in-url', 'key-in-path', 'key-in-query']
const paused = encodeErrorResult({ abi: parseAbi(['error Error(string)']), args: ['Pausable: paused'] })

let answer = (_, response) => response.end()
const server = createServer((request, response) => answer(request, response))
await once(server.listen(0, '127.0.0.1'), 'listening')
afterAll(() => server.close().closeAllConnections())
const url = `http://user-in-url:password-in-url@127.0.0.1:${server.address().port}/v3/key-in-path?apikey=key-in-query`

const rpcError = (error) => (_, response) =>
  response.writeHead(200, { 'Content-Type': 'application/json' }).end(JSON.stringify({ jsonrpc: '2.0', id: 1, error }))

const silent = () => {}
/** Short only for a node that never answers, since a busy machine can delay any answer. */
const timeout = () => (answer === silent ? 200 : 60_000)
const FAULTS = [
  ['cuts the connection', 'RPC_UNAVAILABLE', (_, response) => response.destroy()],
  ['never answers', 'RPC_UNAVAILABLE', silent],
  [
    'repeats the path in a page and a header',
    'RPC_UNAVAILABLE',
    (request, response) => response.writeHead(404, { Link: request.url }).end(`Cannot POST ${request.url}`),
  ],
  ['names the key', 'RPC_UNAVAILABLE', rpcError({ code: -32002, message: 'invalid key key-in-query' })],
  ['reports a revert', 'CONTRACT_REFUSED', rpcError({ code: 3, message: 'execution reverted', data: paused })],
]

const settings = { chainConfig: { chainId: 1, rpcUrls: [url] } }
const usersClient = () => createPublicClient({ transport: http(url, { retryCount: 0, timeout: timeout() }) })
const CLIENTS = {
  'the deployment’s node': () => clientOf(failover(openNodes(settings, { timeout: timeout() }))),
  'the caller’s public client': () => clientOf(failover(openNodes(settings, { request: usersClient().request }))),
  'the caller’s wallet client': usersClient,
}

const read = (client) => client.readContract({ abi: erc20Abi, address: zeroAddress, functionName: 'name' })
const failureOf = (call) => call.then(expect.unreachable, normalizeError)

/** What the console shows, what JSON holds, and every header, at any depth. */
const printed = (error) =>
  [
    inspect(error, { depth: null, showHidden: true, maxStringLength: null }),
    JSON.stringify([error, error.cause, causesOf(error).map(({ headers = [] }) => [...headers])]),
  ].join('\n')

const leaksOf = (error) => [...SECRETS, 'http://'].filter((secret) => printed(error).includes(secret))

async function acrossWorker(work) {
  const { port1, port2 } = new MessageChannel()
  onTestFinished(() => port1.close())
  expose(work, port1)
  return wrap(port2)()
}

test('viem’s own error holds the keys, so these tests can see a leak', async () => {
  answer = FAULTS[0][2]
  expect(leaksOf(await read(usersClient()).catch((error) => error))).toEqual(
    expect.arrayContaining(['key-in-path', 'key-in-query']),
  )
})

describe.each(Object.keys(CLIENTS))('through %s', (name) => {
  test.each(FAULTS)('no URL is in the error of a node that %s', async (_, code, fault) => {
    answer = fault
    const error = await failureOf(read(CLIENTS[name]()))
    expect([error.code, leaksOf(error)]).toEqual([code, []])
    expect(error.cause).toBeInstanceOf(BaseError)

    const crossed = await failureOf(acrossWorker(() => Promise.reject(error)))
    expect([crossed.code, leaksOf(crossed)]).toEqual([code, []])
  })
})

test('an error that a worker throws unwrapped holds no URL either', async () => {
  answer = FAULTS[2][2]
  expect(leaksOf(await failureOf(acrossWorker(() => read(CLIENTS['the deployment’s node']()))))).toEqual([])
})

test('revert data, time-outs and rate limits can still be read from the cause', async () => {
  answer = FAULTS[4][2]
  expect(revertDataOf(await failureOf(read(usersClient())))).toBe(paused)
  answer = silent
  expect(isTimeout(await failureOf(read(usersClient())))).toBe(true)
  answer = (_, response) => response.writeHead(429, { 'Retry-After': '7' }).end()
  const limited = await failureOf(read(usersClient()))
  expect(isRateLimit(limited)).toBe(true)
  expect(
    causesOf(limited)
      .find(({ headers }) => headers)
      .headers.get('retry-after'),
  ).toBe('7')
})

test('a copy keeps cycles, own errors, names and stack frames, and leaves the original alone', () => {
  const own = new GhostError('BUSY', 'Busy.')
  const frame = 'at send (https://app.example/assets/index.js:12:34)'
  const error = Object.assign(new AggregateError([new DOMException(`No ${url}`, 'AbortError')], url), {
    stack: `Error: ${url}\n    ${frame}`,
    request: new Request('https://node.example/key-in-path'),
    own,
  })
  error.cause = error
  const copy = withoutUrls(Object.freeze(error))
  expect(SECRETS.filter((secret) => inspect(copy, { depth: null }).includes(secret))).toEqual([])
  expect([copy.cause === copy, copy.own === own, copy.errors[0].name]).toEqual([true, true, 'AbortError'])
  expect(copy.stack).toContain(frame)
  expect(error.message).toBe(url)
})
