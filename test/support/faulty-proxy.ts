import { once } from 'node:events'
import { createServer } from 'node:http'
import { buffer, json } from 'node:stream/consumers'
import { afterAll } from 'vitest'
import { decodeChunk, encodeChunk } from '../../src/sdk/sync/snapshot.ts'

/** A request that its killed client left unfinished, or that found the target stopped. */
const isConnectionLost = ({ code, message }) => code === 'ECONNRESET' || /^(fetch failed|terminated)$/.test(message)

async function serve(handle) {
  // It never closes an idle connection: a client that is proving would not notice, and would send into the closed one.
  const server = createServer({ keepAliveTimeout: 0 }, (request, response) =>
    handle(request, response).catch((error) => (isConnectionLost(error) ? response.destroy() : Promise.reject(error))),
  )
  await once(server.listen(0, '127.0.0.1'), 'listening')
  afterAll(() => server.close().closeAllConnections())
  return `http://127.0.0.1:${server.address().port}`
}

/**
 * An RPC node in front of `target`. Its `fault(call, forward)` answers with a JSON-RPC reply or with `{ status }`,
 * or never.
 */
export async function faultyProxy(target) {
  const forward = async (call) =>
    (
      await fetch(target, {
        method: 'POST',
        headers: { 'Content-Type': 'application/json' },
        body: JSON.stringify(call),
      })
    ).json()
  const proxy = { url: '', calls: [], fault: (call) => forward(call) }
  proxy.url = await serve(async (request, response) => {
    const call = await json(request)
    proxy.calls.push(call)
    const reply = await proxy.fault(call, forward)
    response
      .writeHead(reply.status ?? 200, { 'Content-Type': 'application/json' })
      .end(JSON.stringify({ jsonrpc: '2.0', id: call.id, ...reply }))
  })
  return proxy
}

/** A fault that touches `eth_getLogs` only. `change` returns other logs, or a whole reply. */
export const onLogs = (change) => async (call, forward) => {
  const reply = await forward(call)
  if (call.method !== 'eth_getLogs') return reply
  const changed = await change(reply.result, call.params[0])
  return Array.isArray(changed) ? { result: changed } : changed
}

/**
 * A service in front of `target`. Its `fault(path, forward)` answers with a Response, with a value to send as JSON,
 * with `undefined` to cut the connection, or never.
 */
export async function faultyService(target) {
  const proxy = { url: '', paths: [], fault: (_, forward) => forward() }
  proxy.url = await serve(async (request, response) => {
    const { url: path, method } = request
    const body = method === 'POST' ? await buffer(request) : undefined
    proxy.paths.push(path)
    const answer = await proxy.fault(path, () => fetch(target + path, { method, body }), body)
    if (answer === undefined) return response.destroy()
    const reply = answer instanceof Response ? answer : Response.json(answer)
    const retryAfter = reply.headers.get('retry-after')
    response
      .writeHead(reply.status, retryAfter ? { 'Retry-After': retryAfter } : {})
      .end(Buffer.from(await reply.arrayBuffer()))
  })
  return proxy
}

/** A relayer's fault that changes the events of its snapshot. */
export const onSnapshot = (change) => async (path, forward) =>
  /^\/api\/snapshot\/([a-z]+\/)?\d/.test(path)
    ? new Response(encodeChunk(change(decodeChunk(new Uint8Array(await (await forward()).arrayBuffer())))))
    : forward()

export const onEachInSnapshot = (kind, change) =>
  onSnapshot((events) => events.map((event) => (event.kind === kind ? { ...event, ...change } : event)))
