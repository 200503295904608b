import { readFileSync } from 'node:fs'
import { createServer } from 'node:http'
import { afterAll, expect, test } from 'vitest'
import { connect } from '../src/sdk/chain/connection.ts'
import { createProver } from '../src/sdk/prover/prover.ts'
import { memoryStore } from '../src/sdk/storage/store.ts'
import { createWorld, newAddress } from './support/world.ts'

const { deployment, connection, url } = await createWorld()
let serve = (_, response) => response.destroy()
const server = createServer((request, response) => serve(request, response)).listen(0, '127.0.0.1')
await new Promise((resolve) => server.on('listening', resolve))
const mock = `http://127.0.0.1:${server.address().port}`
afterAll(() => server.close().closeAllConnections())

function changed(change) {
  const copy = structuredClone(deployment)
  change(copy)
  return copy
}

test.each([
  [/Wrong chain id.*1.*5446/, (copy) => Object.assign(copy.chainConfig, { chainId: 1, chainIdHex: '0x1' })],
  [
    /no contract at ASSET_GUARD_ADDRESS/,
    (copy) => Object.assign(copy.contractAddresses, { ASSET_GUARD_ADDRESS: newAddress() }),
  ],
  [
    /COMMITMENT_TREE_ADDRESS.*the vault uses/,
    ({ contractAddresses: all }) => Object.assign(all, { COMMITMENT_TREE_ADDRESS: all.ASSET_GUARD_ADDRESS }),
  ],
  [/tokenIdHash of gUSDC/, (copy) => Object.assign(copy.tokenConfigs.gUSDC, { tokenIdHash: '1' })],
  [/gUSDC has 6 decimals/, (copy) => Object.assign(copy.tokenConfigs.gUSDC, { decimals: 18 })],
  [/No RPC node answers/, (copy) => Object.assign(copy.chainConfig, { rpcUrls: [mock] })],
])('a bad setting is named: %s', (message, change) => expect(connect(changed(change))).rejects.toThrow(message))

test('a dead RPC URL is passed over', async () => {
  const { network } = await connect(
    changed((copy) => Object.assign(copy.chainConfig, { rpcUrls: [mock, `${url}/rpc`] })),
  )
  expect(network.scope).toBe(connection.network.scope)
})

test('a wrong or HTML proving key is refused and not cached; the right one is fetched once', async () => {
  const cache = memoryStore()
  const check = () => createProver(connection, new URL('/zk/', mock), cache, expect.unreachable).check()
  const serveKey = (change) => {
    serve = ({ url: path }, response) =>
      response.end(path.endsWith('zkey') ? change(readFileSync(`public${path}`)) : readFileSync(`public${path}`))
  }
  serveKey(() => '<!doctype html>')
  await expect(check()).rejects.toThrow('web page instead')
  serveKey((key) => key.fill(1, 4_000_000, 4_000_032))
  await expect(check()).rejects.toMatchObject({ code: 'PROVING_KEY_MISMATCH' })
  serveKey((key) => key)
  await check()
  serve = (_, response) => response.destroy()
  expect((await check()).provingKey.length).toBe(readFileSync('public/zk/spend.zkey').length)
})
