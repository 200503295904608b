// The real contracts on a bare Anvil, with a verifier that accepts every proof and a relayer that does as it is told.

import { once } from 'node:events'
import { createWalletClient, custom, numberToHex, zeroHash } from 'viem'
import { afterAll, vi } from 'vitest'
import WebSocket from 'ws'
import { startAnvil } from '../../src/devnet/anvil.ts'
import { deployContracts } from '../../src/operator/deploy-contracts.ts'
import { connect } from '../../src/sdk/chain/connection.ts'
import { receiptOf } from '../../src/sdk/chain/follow.ts'
import { parseDeployment } from '../../src/sdk/config/deployment.ts'
import { spendData } from '../../src/sdk/operations/spend.ts'

export const RELAYER_URL = 'http://127.0.0.1:1/relayer'
const RETURNS_TRUE = '0x600160005260206000f3'
const GAS = numberToHex(3_000_000)
const NO_PROOF = {
  a: [0n, 0n],
  b: [
    [0n, 0n],
    [0n, 0n],
  ],
  c: [0n, 0n],
}

/** One socket, since opening a request for each call would be most of a run's time. */
async function openSocket(url) {
  const socket = new WebSocket(url.replace('http', 'ws'))
  await once(socket, 'open')
  afterAll(() => socket.terminate())
  const waiting = new Map()
  let id = 0
  socket.on('message', (text) => {
    const reply = JSON.parse(text)
    waiting.get(reply.id)(reply)
    waiting.delete(reply.id)
  })
  return ({ method, params = [] }) =>
    new Promise((resolve, reject) => {
      waiting.set(++id, ({ result, error }) => (error ? reject(error) : resolve(result)))
      socket.send(JSON.stringify({ jsonrpc: '2.0', id, method, params }))
    })
}

export async function createModelWorld() {
  const anvil = await startAnvil(['--gas-price', '0', '--base-fee', '0'])
  afterAll(anvil.stop)
  const request = await openSocket(anvil.url)
  const rpc = (method, ...params) => request({ method, params })
  const [deployer, relayerAddress, holder] = await anvil.client.request({ method: 'eth_accounts' })
  const sendDeployment = async (call) => {
    const hash = await rpc('eth_sendTransaction', { from: deployer, ...call })
    return receiptOf(anvil.client, hash)
  }
  const { contractAddresses, deployBlock } = await deployContracts(anvil.client, sendDeployment)
  const nativeCurrency = { name: 'Coin', symbol: 'COIN', decimals: 18 }
  const chainConfig = { chainId: 5446, chainIdHex: '0x1546', chainName: 'Model', nativeCurrency, deployBlock }
  const settings = { ...chainConfig, rpcUrls: [anvil.url], blockExplorerUrls: [] }
  const connectTo = (addresses) =>
    connect(
      parseDeployment(JSON.stringify({ chainConfig: settings, contractAddresses: addresses, tokenConfigs: {} })),
      { request },
    )
  const connection = await connectTo(contractAddresses)
  const oneNoteConnection = await connectTo({ ...contractAddresses, SPEND_MANY_VERIFIER_ADDRESS: undefined })
  const { vault } = connection.network
  for (const verifier of ['GHOST_REDEMPTION_VERIFIER_ADDRESS', 'SPEND_MANY_VERIFIER_ADDRESS'])
    await rpc('anvil_setCode', contractAddresses[verifier], RETURNS_TRUE)
  // Automatic mining runs in the background, where it could race with a revert.
  await rpc('evm_setAutomine', false)

  /** What has landed, each with a snapshot from before it; and what anyone holds that could still be sent. */
  const state = { mined: [], withheld: [], fee: 1n, behaviour: 'honest' }

  async function mine(transaction) {
    const before = await rpc('evm_snapshot')
    const hash = await rpc('eth_sendTransaction', { ...transaction, gas: GAS })
    await rpc('evm_mine')
    if (!(await rpc('eth_getTransactionReceipt', hash))) throw new Error('Anvil did not mine the transaction.')
    state.mined.push({ before, transaction })
    return hash
  }

  /** Does with a transaction what `state.behaviour` says, and returns its hash unless it reports a failure. */
  async function handle(transaction) {
    const { behaviour } = state
    if (behaviour === 'withholds and refuses' || behaviour === 'withholds and confirms') {
      state.withheld.push(transaction)
      return behaviour === 'withholds and confirms' ? zeroHash : undefined
    }
    const hash = await mine(transaction)
    return behaviour === 'sends and refuses' ? undefined : hash
  }

  async function relay(path, body) {
    if (path === '/api/info') {
      const time = Number((await rpc('eth_getBlockByNumber', 'latest', false)).timestamp)
      const limits = { minDeadlineSeconds: 0, maxDeadlineSeconds: 3600, maxGasDrop: '0' }
      return { chain: { chainId: 5446, time }, contracts: contractAddresses, limits }
    }
    if (path.startsWith('/api/fee')) return { relayer: relayerAddress, fee: String(state.fee), expiresAt: 2 ** 40 }
    if (path.startsWith('/api/status')) return { status: 'failed' }
    const txHash = await handle({ from: relayerAddress, to: vault, data: spendData(JSON.parse(body)) })
    return txHash && { txHash }
  }
  vi.stubGlobal('fetch', async (url, { body }) => {
    const answer = await relay(url.slice(RELAYER_URL.length), body)
    return Response.json(answer ?? {}, { status: answer ? 200 : 400 })
  })
  afterAll(() => vi.unstubAllGlobals())

  const wallet = {
    ...createWalletClient({ account: holder, chain: connection.chain, transport: custom({ request }) }),
    getChainId: async () => 5446,
    getAddresses: async () => [holder],
    async sendTransaction({ to, data, value = 0n }) {
      const hash = await handle({ from: holder, to, data, value: numberToHex(value) })
      if (hash) return hash
      throw new Error('The wallet gave no answer.')
    },
  }

  let start = await rpc('evm_snapshot')
  return {
    state,
    connection,
    oneNoteConnection,
    wallet,
    mine,
    prover: { check: async () => ({}), prove: async () => NO_PROOF },
    balanceOf: async (address) => BigInt(await rpc('eth_getBalance', address, 'latest')),
    /** Undoes the last `depth` transactions, which anyone can then send again. */
    async reorg(depth) {
      const undone = state.mined.splice(-depth)
      if (undone[0]) await rpc('evm_revert', undone[0].before)
      state.withheld.push(...undone.map(({ transaction }) => transaction))
    },
    async wait(seconds) {
      await rpc('evm_increaseTime', seconds)
      await mine({ from: deployer, to: deployer })
    },
    async reset() {
      await rpc('evm_revert', start)
      start = await rpc('evm_snapshot')
      Object.assign(state, { mined: [], withheld: [], fee: 1n, behaviour: 'honest' })
    },
  }
}
