// Counts the requests that an RPC provider would bill. docs/performance.md gives the method.
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { Hono } from 'hono'
import { cors } from 'hono/cors'
import { createTestClient, http, parseEther, publicActions, walletActions } from 'viem'
import { generatePrivateKey, privateKeyToAccount } from 'viem/accounts'
import { startDevnet } from '../src/devnet/devnet.ts'
import { createGhostlight } from '../src/index.ts'
import { randomBytes } from '../src/protocol/bytes.ts'
import { encodePhrase } from '../src/protocol/phrase.ts'
import { MULTICALL3 } from '../src/sdk/chain/multicall.ts'
import { type Deployment, RELAYER_ENDPOINTS, SERVICE_TIMEOUT } from '../src/sdk/config/deployment.ts'
import { sleep } from '../src/sdk/core/async.ts'
import { postJson } from '../src/sdk/service/request.ts'
import { memoryStore } from '../src/sdk/storage/store.ts'
import { listen } from '../src/services/http/listen.ts'
import { openDatabase } from '../src/services/relayer/database.ts'
import { startRelayer } from '../src/services/relayer/relayer.ts'
import { readRelayerSettings } from '../src/services/relayer/settings.ts'
import { inBrowser, serveSite } from './browser.ts'
import { longChain } from './long-chain.ts'
import { fillRestoreForm, restoreUntilBalance } from './restoring.ts'
import { getJson } from './served-pool.ts'

const BLOCKS = 15_000_000
const BLOCKS_A_REQUEST = 2000
/** The idle relayer's polls and the chain's two-second blocks both come this many times as fast. */
const SPEED_UP = 10
const IDLE_SECONDS = { settling: 120, counted: 600 }

const folder = mkdtempSync(join(tmpdir(), 'ghostlight-bench-'))
const devnet = await startDevnet({ port: 0, data: folder, site: 'public' })
const rpcUrl = `${devnet.url}/rpc`
const account = privateKeyToAccount(generatePrivateKey())
const chain = createTestClient({ mode: 'anvil', account, transport: http(rpcUrl), cacheTime: 0 })
  .extend(publicActions)
  .extend(walletActions)
const long = longChain(BLOCKS)
const { database, close } = await openDatabase({ databaseFolder: join(folder, 'database') }, () => {})

/** A node of the long chain, and the devnet's settings for it. As on a public chain, the `safe` block is asked for. */
async function countingNode(limit: number, { hasMulticall = true } = {}) {
  const calls: { method: string; params?: unknown[] }[] = []
  const answer = long.fault(limit)
  const forward = async (call: object) => (await fetch(rpcUrl, postJson(call))).json()
  const app = new Hono().use(cors()).post('/', async (context) => {
    const call = await context.req.json()
    calls.push(call)
    const isHidden = !hasMulticall && call.params?.[0] === MULTICALL3
    return context.json({ jsonrpc: '2.0', id: call.id, ...(isHidden ? { result: '0x' } : await answer(call, forward)) })
  })
  const { url } = await listen(app, { port: 0 })
  const chainConfig = { ...devnet.deployment.chainConfig, rpcUrls: [url], confirmations: undefined }
  return { calls, deployment: { ...devnet.deployment, chainConfig } }
}

async function syncedRelayer(deployment: Deployment) {
  const environment = {
    PORT: '0',
    DATA_DIR: join(folder, 'relayer'),
    RELAYER_PRIVATE_KEY: generatePrivateKey(),
    RATE_LIMIT: '100000',
    POLL_MILLISECONDS: String(1000 / SPEED_UP),
  }
  const relayer = await startRelayer(deployment, readRelayerSettings(environment, 18), database, () => {})
  while (!((await getJson(`${relayer.url}/api/snapshot`).catch(() => ({}))).block > BLOCKS)) await sleep(200)
  return relayer
}

/** One commit before the empty blocks and one after them, so that no reading can stop early. */
async function fundAccount(phrase: string) {
  await chain.setBalance({ address: account.address, value: parseEther('100') })
  const ghostlight = await createGhostlight({ deployment: devnet.url, storage: memoryStore() })
  const holder = await ghostlight.openAccount(phrase)
  await holder.commit({ wallet: chain as never, token: 'GHOST', amount: parseEther('3') })
  long.gapsAfter.push(Number(await chain.getBlockNumber()))
  await holder.commit({ wallet: chain as never, token: 'GHOST', amount: parseEther('4') })
}

async function countApp(phrase: string, relayerUrl: string, hasMulticall: boolean) {
  const { calls, deployment } = await countingNode(BLOCKS_A_REQUEST, { hasMulticall })
  const relayerConfig = { baseUrl: relayerUrl, endpoints: RELAYER_ENDPOINTS, timeout: SERVICE_TIMEOUT }
  const site = await serveSite('dist/app', { ...deployment, relayerConfig })
  return inBrowser(async (page) => {
    await fillRestoreForm(page, site.url, phrase)
    await restoreUntilBalance(page, /^GHOST /, '7')
    const firstSync = calls.length

    await page.goto('about:blank')
    await chain.mine({ blocks: 100 })
    calls.length = 0
    await page.goto(site.url)
    // Start-up ends where the app polls again, or goes on with its check of the snapshot.
    const polls = () =>
      calls.filter(({ method, params }) => method === 'eth_getBlockByNumber' && params?.[0] === 'latest')
    while (polls().length < 2) await sleep(50)
    const isBackground = ({ method, params }: (typeof calls)[number]) =>
      method === 'eth_getLogs' && !!(params as [{ topics?: unknown }])[0].topics
    const startUp = calls.slice(0, calls.indexOf(polls()[1] as never)).filter((call) => !isBackground(call)).length
    return { firstSync, startUp }
  })
}

async function countIdleRelayer(hasMulticall: boolean) {
  const { calls, deployment } = await countingNode(BLOCKS_A_REQUEST, { hasMulticall })
  const relayer = await syncedRelayer(deployment)
  await sleep((1000 * IDLE_SECONDS.settling) / SPEED_UP)
  calls.length = 0
  await sleep((1000 * IDLE_SECONDS.counted) / SPEED_UP)
  const perDay = Math.round((calls.length * 86_400) / IDLE_SECONDS.counted)
  await relayer.stop()
  return perDay
}

try {
  const phrase = encodePhrase(randomBytes(16))
  await fundAccount(phrase)
  const relayer = await syncedRelayer((await countingNode(Infinity)).deployment)
  const app = [await countApp(phrase, relayer.url, true), await countApp(phrase, relayer.url, false)] as const
  await relayer.stop()

  const mining = setInterval(() => void chain.mine({ blocks: 1 }).catch(() => {}), 2000 / SPEED_UP)
  const idle = await Promise.all([true, false].map(countIdleRelayer))
  clearInterval(mining)
  const row = ([ours, withoutMulticall]: number[], target: number) => ({ requests: ours, target, withoutMulticall })
  console.table({
    firstSync: row(
      app.map(({ firstSync }) => firstSync),
      50,
    ),
    startUp: row(
      app.map(({ startUp }) => startUp),
      12,
    ),
    idleRelayerADay: row(idle, 50_000),
  })
} finally {
  await close()
  await devnet.stop()
  rmSync(folder, { recursive: true })
}
// The stand-in nodes and the prover's threads would keep the process alive.
process.exit()
