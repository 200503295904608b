// An RPC node that shows a devnet's vault with many more notes than it has. Mining them would take many minutes, so
// their logs, and the root and history that go with them, are made here. Everything else is the devnet's own.
import { randomBytes } from 'node:crypto'
import { Hono } from 'hono'
import {
  type AbiEvent,
  createTestClient,
  encodeAbiParameters,
  encodeEventTopics,
  getAbiItem,
  type Hex,
  http,
  numberToHex,
  publicActions,
  toFunctionSelector,
} from 'viem'
import { wordHex } from '../src/protocol/bytes.ts'
import { randomField } from '../src/protocol/field.ts'
import { connect } from '../src/sdk/chain/connection.ts'
import type { Deployment, TokenConfig } from '../src/sdk/deployment.ts'
import { CommitRevealVault } from '../src/sdk/generated/abis.ts'
import { memoryStore } from '../src/sdk/storage/store.ts'
import { createSyncEngine } from '../src/sdk/sync/engine.ts'
import { listen } from '../src/services/http/listen.ts'

export const NOTES_PER_BLOCK = 200
const MOST_LOGS_IN_A_REPLY = 10_000
export const SENDERS = Array.from({ length: 50 }, (_, index) => numberToHex(0x10000 + index, { size: 20 }))

const randomHex = (length: number): Hex => `0x${randomBytes(length).toString('hex')}`

function logOf(name: 'NoteAdded' | 'CommitmentInserted' | 'CommitSender', args: Record<string, unknown>) {
  const event = getAbiItem({ abi: CommitRevealVault, name }) as AbiEvent
  const inData = event.inputs.filter(({ indexed }) => !indexed)
  const values = inData.map((input) => args[input.name as string])
  return { topics: encodeEventTopics({ abi: [event], args }), data: encodeAbiParameters(inData, values) }
}

/** Fills the pool up to `size` notes with commits. Returns the deployment to use, which points at this node. */
export async function startSyntheticPool(real: Deployment, size: number) {
  const chain = createTestClient({ mode: 'anvil', transport: http(real.chainConfig.rpcUrls[0]) }).extend(publicActions)
  const { ledger } = await createSyncEngine((await connect(real)).network, memoryStore()).sync({ chainOnly: true })
  const address = real.contractAddresses.COMMIT_REVEAL_VAULT_ADDRESS
  const tokens = Object.values(real.tokenConfigs).filter(({ isNative }) => !isNative)
  const logs: { blockNumber: Hex }[] = []

  while (ledger.tree.size < size) {
    await chain.mine({ blocks: 1 })
    const { number, hash: blockHash } = await chain.getBlock()
    for (let position = 0; position < NOTES_PER_BLOCK && ledger.tree.size < size; position++) {
      const leafIndex = ledger.tree.size
      const { address: token, tokenIdHash } = tokens[leafIndex % tokens.length] as TokenConfig
      const commit = { token, amount: 1000n, sender: SENDERS[leafIndex % SENDERS.length] as Hex }
      const note = {
        leafIndex,
        leaf: randomField(),
        tag: BigInt(tokenIdHash),
        memo: `0x01${randomHex(224).slice(2)}` as const,
      }
      const transaction = randomHex(32)
      ledger.append({ kind: 'note', block: Number(number), blockHash, transaction, ...note, commit })
      const args = { ...note, ...commit, leaf: wordHex(note.leaf), tag: tokenIdHash, commitment: randomHex(32) }
      const origin = {
        address,
        blockHash,
        blockNumber: numberToHex(number),
        transactionHash: transaction,
        transactionIndex: numberToHex(position),
      }
      for (const name of ['NoteAdded', 'CommitmentInserted', 'CommitSender'] as const)
        logs.push(Object.assign(logOf(name, args), origin, { logIndex: numberToHex(logs.length) }))
    }
  }

  const views: Record<string, Hex> = {
    [toFunctionSelector('history()')]: ledger.history,
    [toFunctionSelector('getRoot()')]: wordHex(ledger.tree.root()),
    [toFunctionSelector('getTreeSize()')]: wordHex(BigInt(size)),
  }
  async function answer(call: { method: string; params: { data: string; fromBlock: Hex; toBlock: Hex }[] }) {
    const [first] = call.params ?? []
    if (call.method === 'eth_call' && first && views[first.data]) return { result: views[first.data] }
    const result = await chain.request(call as never)
    if (call.method !== 'eth_getLogs' || !first) return { result }
    const [from, to] = [Number(first.fromBlock), Number(first.toBlock)]
    const all = [
      ...(result as object[]),
      ...logs.filter(({ blockNumber }) => Number(blockNumber) >= from && Number(blockNumber) <= to),
    ]
    return all.length > MOST_LOGS_IN_A_REPLY ? { error: { code: -32005, message: 'too many logs' } } : { result: all }
  }
  const app = new Hono().post('/', async (context) => {
    const call = await context.req.json()
    return context.json({ jsonrpc: '2.0', id: call.id, ...(await answer(call)) })
  })
  const { url, close } = await listen(app, { port: 0 })
  return { deployment: { ...real, chainConfig: { ...real.chainConfig, rpcUrls: [url] } }, close }
}
