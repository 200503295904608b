import { once } from 'node:events'
import { createServer } from 'node:http'
import { json } from 'node:stream/consumers'
import { afterAll } from 'vitest'

/**
 * An RPC node in front of `target`. Its `fault(call, forward)` answers with a JSON-RPC reply or with `{ status }`,
 * or never.
 */
export async function faultyProxy(target) {
  const forward = async (call) => (await fetch(target, { method: 'POST', body: JSON.stringify(call) })).json()
  const proxy = { url: '', calls: [], fault: (call) => forward(call) }
  const server = createServer(async (request, response) => {
    const call = await json(request)
    proxy.calls.push(call)
    const reply = await proxy.fault(call, forward)
    response
      .writeHead(reply.status ?? 200, { 'Content-Type': 'application/json' })
      .end(JSON.stringify({ jsonrpc: '2.0', id: call.id, ...reply }))
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  afterAll(() => server.close().closeAllConnections())
  proxy.url = `http://127.0.0.1:${server.address().port}`
  return proxy
}

/** A fault that touches `eth_getLogs` only. `change` returns other logs, or a whole reply. */
export const onLogs = (change) => async (call, forward) => {
  const reply = await forward(call)
  if (call.method !== 'eth_getLogs') return reply
  const changed = await change(reply.result, call.params[0])
  return Array.isArray(changed) ? { result: changed } : changed
}
