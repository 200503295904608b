// An RPC node that shows a devnet's vault with many more notes than it has. Mining them would take many minutes, so
// their logs, and the root and history that go with them, are made here. Everything else is the devnet's own.
import { randomBytes } from 'node:crypto'
import { Hono } from 'hono'
import { cors } from 'hono/cors'
import {
  type AbiEvent,
  createTestClient,
  encodeAbiParameters,
  getAbiItem,
  type Hex,
  http,
  numberToHex,
  publicActions,
  toEventSelector,
  toFunctionSelector,
} from 'viem'
import { wordHex } from '../src/protocol/bytes.ts'
import { randomField } from '../src/protocol/field.ts'
import type { ViewKeys } from '../src/protocol/keys.ts'
import { createNote } from '../src/protocol/memo.ts'
import { connect } from '../src/sdk/chain/connection.ts'
import { MULTICALL3 } from '../src/sdk/chain/multicall.ts'
import type { Deployment, TokenConfig } from '../src/sdk/config/deployment.ts'
import { CommitRevealVault } from '../src/sdk/generated/abis.ts'
import { memoryStore } from '../src/sdk/storage/store.ts'
import { createSyncEngine } from '../src/sdk/sync/engine.ts'
import { listen } from '../src/services/http/listen.ts'

export const NOTES_PER_BLOCK = 200
/** What the holder has, as notes of gUSDC that are spread over the pool. */
export const HELD = { notes: 20, each: 1_000_000n }
const MOST_LOGS_IN_A_REPLY = 10_000
export const SENDERS = Array.from({ length: 50 }, (_, index) => numberToHex(0x10000 + index, { size: 20 }))

const randomHex = (length: number): Hex => `0x${randomBytes(length).toString('hex')}`

function logEncoder(name: 'NoteAdded' | 'CommitmentInserted' | 'CommitSender') {
  const event = getAbiItem({ abi: CommitRevealVault, name }) as AbiEvent
  const selector = toEventSelector(event)
  const [inTopics, inData] = [true, false].map((wanted) =>
    event.inputs.filter(({ indexed = false }) => indexed === wanted),
  )
  return (args: Record<string, unknown>) => {
    const encode = (inputs: AbiEvent['inputs'] = []) =>
      encodeAbiParameters(
        inputs,
        inputs.map((input) => args[input.name as string]),
      )
    return { topics: [selector, ...(inTopics ?? []).map((input) => encode([input]))], data: encode(inData) }
  }
}

const LOGS_OF_A_COMMIT = [logEncoder('NoteAdded'), logEncoder('CommitmentInserted'), logEncoder('CommitSender')]

/** Fills the pool up to `size` notes with commits. Returns the deployment to use, which points at this node. */
export async function startSyntheticPool(real: Deployment, size: number, holder?: ViewKeys) {
  const chain = createTestClient({ mode: 'anvil', transport: http(real.chainConfig.rpcUrls[0]) }).extend(publicActions)
  const { ledger } = await createSyncEngine((await connect(real)).network, memoryStore()).sync({ chainOnly: true })
  const address = real.contractAddresses.COMMIT_REVEAL_VAULT_ADDRESS
  const tokens = Object.values(real.tokenConfigs).filter(({ isNative }) => !isNative)
  const logs: { blockNumber: Hex }[] = []

  while (ledger.notes.length < size) {
    await chain.mine({ blocks: 1 })
    const { number, hash: blockHash } = await chain.getBlock()
    for (let position = 0; position < NOTES_PER_BLOCK && ledger.notes.length < size; position++) {
      const leafIndex = ledger.notes.length
      const isHeld = holder && (leafIndex + 1) % (size / HELD.notes) === 0
      const { address: token, tokenIdHash } = (
        isHeld ? real.tokenConfigs.gUSDC : tokens[leafIndex % tokens.length]
      ) as TokenConfig
      const commit = { token, amount: HELD.each, sender: SENDERS[leafIndex % SENDERS.length] as Hex }
      const tag = BigInt(tokenIdHash)
      const { leaf, memo } = isHeld
        ? await createNote(holder, holder, { value: HELD.each, tag })
        : { leaf: randomField(), memo: `0x01${randomHex(224).slice(2)}` as const }
      const note = { leafIndex, leaf, tag, memo }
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
      for (const logOf of LOGS_OF_A_COMMIT)
        logs.push(Object.assign(logOf(args), origin, { logIndex: numberToHex(logs.length) }))
    }
  }

  ledger.growTree()
  const tree = real.contractAddresses.COMMITMENT_TREE_ADDRESS
  const view = (to: string, signature: string) => `${to.toLowerCase()} ${toFunctionSelector(signature)}`
  const views: Record<string, Hex> = {
    [view(address, 'history()')]: ledger.history,
    [view(tree, 'getRoot()')]: wordHex(ledger.tree.root()),
    [view(tree, 'getTreeSize()')]: wordHex(BigInt(size)),
  }
  async function answer(call: {
    method: string
    params: (Record<'to' | 'data' | 'fromBlock' | 'toBlock', Hex> & { topics?: unknown[] })[]
  }) {
    const [first] = call.params ?? []
    // Multicall3 would read the devnet's own root and history.
    if (call.method === 'eth_getCode' && String(first) === MULTICALL3) return { result: '0x' }
    const shown = call.method === 'eth_call' && views[`${first?.to.toLowerCase()} ${first?.data}`]
    if (shown) return { result: shown }
    const result = await chain.request(call as never)
    if (call.method !== 'eth_getLogs' || !first) return { result }
    const [from, to] = [Number(first.fromBlock), Number(first.toBlock)]
    // The synthetic logs are all commits, which the check of a snapshot's spends leaves out.
    if (Array.isArray(first.topics?.[0])) return { result }
    const all = [
      ...(result as object[]),
      ...logs.filter(({ blockNumber }) => Number(blockNumber) >= from && Number(blockNumber) <= to),
    ]
    return all.length > MOST_LOGS_IN_A_REPLY ? { error: { code: -32005, message: 'too many logs' } } : { result: all }
  }
  const app = new Hono().use(cors()).post('/', async (context) => {
    const call = await context.req.json()
    return context.json({ jsonrpc: '2.0', id: call.id, ...(await answer(call)) })
  })
  const { url, close } = await listen(app, { port: 0 })
  return { deployment: { ...real, chainConfig: { ...real.chainConfig, rpcUrls: [url] } }, close }
}
