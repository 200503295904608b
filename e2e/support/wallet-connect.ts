// WalletConnect without its hosts: a relay on loopback, and a wallet that speaks the real protocol through it.
import { execFileSync } from 'node:child_process'
import { once } from 'node:events'
import { createServer } from 'node:http'
import { createServer as createTlsServer } from 'node:https'
import { WebSocketServer } from 'ws'
import { startClient } from '../../src/app/shared/wallet/wallet-connect-client.ts'
import { createTestWallet } from './injected-wallet.ts'

export const PROJECT_ID = '5446'.repeat(8)
export const RELAY_HOST = 'relay.walletconnect.org:443'

function selfSigned() {
  const flags = 'req -x509 -newkey rsa:2048 -nodes -subj /CN=relay -keyout - -out -'
  const pem = execFileSync('openssl', flags.split(' '), { stdio: ['ignore', 'pipe', 'ignore'] })
  return { key: pem, cert: pem }
}

/** A relay, which is also a browser's proxy: it takes the real relay's connections, and refuses every other host. */
export async function startRelay() {
  const relay = { hosts: [], published: [], isDown: false, answered: Promise.resolve() }
  const mail = []
  const peers = new Map()

  /** Sends each message once to the other client, also when that one subscribes later. */
  function deliver() {
    for (const [socket, { client, topics }] of peers)
      for (const letter of mail.filter(({ from, topic, isSent }) => from !== client && topics.has(topic) && !isSent)) {
        letter.isSent = true
        const params = {
          id: letter.topic,
          data: { topic: letter.topic, message: letter.message, publishedAt: Date.now() },
        }
        socket.send(
          JSON.stringify({ id: mail.indexOf(letter) + 1, jsonrpc: '2.0', method: 'irn_subscription', params }),
        )
      }
  }

  function accept(socket, client) {
    const topics = new Set()
    const subscribe = (topic) => topics.add(topic) && topic
    const methods = {
      irn_subscribe: ({ topic }) => subscribe(topic),
      irn_batchSubscribe: (params) => params.topics.map(subscribe),
      irn_unsubscribe: ({ topic }) => topics.delete(topic),
      irn_publish(params) {
        if (client === 'app') relay.published.push(params)
        return mail.push({ ...params, from: client }) > 0
      },
    }
    peers.set(socket, { client, topics })
    socket.on('close', () => peers.delete(socket))
    socket.on('message', (text) => {
      const { id, method, params } = JSON.parse(text)
      if (!method) return
      socket.send(JSON.stringify({ id, jsonrpc: '2.0', result: methods[method](params) }))
      deliver()
    })
  }

  const secure = createTlsServer(selfSigned())
  const plain = createServer((request, response) => {
    relay.hosts.push(request.headers.host)
    response.writeHead(403).end()
  })
  plain.on('connect', async ({ url }, socket) => {
    relay.hosts.push(url)
    socket.on('error', () => {})
    if (url !== RELAY_HOST || relay.isDown) return socket.end('HTTP/1.1 403 Forbidden\r\n\r\n')
    await relay.answered
    socket.write('HTTP/1.1 200 OK\r\n\r\n')
    secure.emit('connection', socket)
  })
  new WebSocketServer({ server: secure }).on('connection', (socket) => accept(socket, 'app'))
  new WebSocketServer({ server: plain }).on('connection', (socket) => accept(socket, 'wallet'))
  await once(plain.listen(0, '127.0.0.1'), 'listening')
  return Object.assign(relay, {
    address: `127.0.0.1:${plain.address().port}`,
    appSockets: () => [...peers.values()].filter(({ client }) => client === 'app').length,
    close() {
      for (const socket of peers.keys()) socket.terminate()
      plain.close()
    },
  })
}

/** The test wallet, as an app on a phone. Its sessions cover the chains that it knows. */
export async function startRemoteWallet(relay, devnet) {
  const client = await startClient({
    projectId: PROJECT_ID,
    relayUrl: `ws://${relay.address}`,
    storageOptions: { database: ':memory:' },
    customStoragePrefix: relay.address,
  })
  const topic = () => client.session.keys.at(-1)
  let permissions = {}
  const namespaces = () => ({
    eip155: { ...permissions, accounts: wallet.known.map((id) => `eip155:${id}:${wallet.account.address}`) },
  })
  const wallet = await createTestWallet(devnet, async (name, data) => {
    await (await client.update({ topic: topic(), namespaces: namespaces() })).acknowledged()
    await client.emit({ topic: topic(), event: { name, data }, chainId: `eip155:${wallet.chainId}` })
  })
  client.on('session_request', async ({ id, topic, params }) =>
    client.respond({ topic, response: { id, jsonrpc: '2.0', ...(await wallet.ask(params.request)) } }),
  )
  async function proposalAt(uri) {
    const [[proposal]] = await Promise.all([once(client.events, 'session_proposal'), client.pair({ uri })])
    return proposal
  }
  return Object.assign(wallet, {
    sessions: () => client.session.length,
    async approve(uri) {
      const { id, params } = await proposalAt(uri)
      const { methods, events } = params.optionalNamespaces.eip155
      permissions = { methods, events }
      await client.approve({ id, namespaces: namespaces() })
    },
    reject: async (uri) =>
      client.reject({ ...(await proposalAt(uri)), reason: { code: 5000, message: 'User rejected.' } }),
    disconnect: () => client.disconnect({ topic: topic(), reason: { code: 6000, message: 'User disconnected.' } }),
    close() {
      client.core.heartbeat.stop()
      return client.core.relayer.transportClose()
    },
  })
}
