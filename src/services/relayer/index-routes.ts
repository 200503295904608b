import { createRoute, type OpenAPIHono, z } from '@hono/zod-openapi'
import { wordHex } from '../../protocol/bytes.ts'
import { MAX_LEAVES, TREE_DEPTH } from '../../protocol/tree.ts'
import { sdkAddress } from '../../sdk/config/deployment.ts'
import type { NoteEvent, SpendEvent } from '../../sdk/sync/events.ts'
import { answers } from '../http/app.ts'
import { invalidParam, ServiceError } from '../http/errors.ts'
import { address, count, integer, text } from '../http/schemas.ts'
import type { RelayerContext } from './context.ts'
import type { EventIndex } from './event-index.ts'
import type { Indexer } from './indexer.ts'

export const MAX_PAGE = 1000
const DEFAULT_PAGE = 100
const PAGE_SIZES = `a whole number from 1 to ${MAX_PAGE}`

const treeStatus = createRoute({
  method: 'get',
  path: '/api/tree-status',
  responses: answers(z.object({ root: text.hash, size: z.int(), latestBlock: z.int() }), 'The tree'),
})

const merkleProof = createRoute({
  method: 'get',
  path: '/api/merkle-proof',
  description: 'This tells the relayer which leaf is yours. A private client reads the snapshot instead.',
  request: { query: z.object({ leafIndex: integer(BigInt(MAX_LEAVES)).transform(Number) }) },
  responses: answers(
    z.object({ root: text.hash, leaf: text.hash, leafIndex: z.int(), siblings: z.array(text.hash).length(TREE_DEPTH) }),
    'The path to the newest root, with zero where there is no sibling',
  ),
})

const common = {
  token: text.address,
  amount: text.amount,
  blockNumber: z.int(),
  txHash: text.hash,
  timestamp: z.int().nullable(),
}
const eventSchema = z.union([
  z.object({
    type: z.literal('commit'),
    ...common,
    sender: text.address,
    commitment: text.hash.nullable().openapi({ description: 'Null while the relayer has only another’s snapshot' }),
    leaf: text.hash,
    leafIndex: z.int(),
  }),
  z.object({
    type: z.literal('reveal'),
    ...common,
    recipient: text.address,
    nullifier: text.hash,
    nullifiers: z.array(text.hash).optional().openapi({ description: 'All of them, for a spend of several notes' }),
    relayer: text.address,
    fee: text.amount,
  }),
])

const indexerPage = createRoute({
  method: 'get',
  path: '/api/indexer',
  request: {
    query: z.object({
      address: address.optional(),
      token: address.optional(),
      fromBlock: count.optional(),
      toBlock: count.optional(),
      limit: count.refine((limit) => limit >= 1 && limit <= MAX_PAGE, PAGE_SIZES).optional(),
      cursor: z.string().optional(),
    }),
  },
  responses: answers(
    z.object({ events: z.array(eventSchema), nextCursor: z.string().nullable(), latestBlock: z.int() }),
    'Commits and reveals, oldest first',
  ),
})

function eventJson(event: NoteEvent | SpendEvent, { joins }: EventIndex): z.infer<typeof eventSchema> {
  const origin = { blockNumber: event.block, txHash: event.transaction, timestamp: event.time ?? null }
  if (event.kind === 'spend') {
    const { token, recipient, relayer } = event
    const [amount, fee, nullifier] = [String(event.amount), String(event.fee), wordHex(event.nullifier)]
    const nullifiers = joins.get(event.nullifier)?.filter(Boolean).map(wordHex)
    return { type: 'reveal', token, amount, recipient, nullifier, nullifiers, relayer, fee, ...origin }
  }
  const { token, amount, sender } = event.commit as NonNullable<NoteEvent['commit']>
  const note = { commitment: event.commitment ?? null, leaf: wordHex(event.leaf), leafIndex: event.leafIndex }
  return { type: 'commit', token, amount: String(amount), sender, ...note, ...origin }
}

/** A cursor includes the vault's history hash at its position, so that a reorg between two pages is noticed. */
const cursorAt = ({ entries }: EventIndex, position: number) =>
  `${position}-${entries[position - 1]?.history.slice(2, 18)}`

/** The routes that give what is public about the vault. */
export function addIndexRoutes(app: OpenAPIHono, { connection }: RelayerContext, indexer: Indexer) {
  app.openapi(treeStatus, async (context) => {
    const { index, latestBlock } = await indexer.fresh()
    return context.json({ root: wordHex(index.tree.root()), size: index.tree.size, latestBlock }, 200)
  })

  app.openapi(merkleProof, async (context) => {
    const { leafIndex } = context.req.valid('query')
    const { tree, leaves } = (await indexer.fresh()).index
    const leaf = leaves[leafIndex]
    if (leaf === undefined)
      throw new ServiceError('NOT_FOUND', `The tree has ${tree.size} leaves.`, { size: tree.size })
    const { root, siblings } = tree.path(leafIndex)
    return context.json({ root: wordHex(root), leaf: wordHex(leaf), leafIndex, siblings: siblings.map(wordHex) }, 200)
  })

  app.openapi(indexerPage, async (context) => {
    const { cursor, limit = DEFAULT_PAGE, ...filter } = context.req.valid('query')
    const { fromBlock = 0, toBlock = Infinity } = filter
    if (toBlock < fromBlock) throw invalidParam('toBlock', 'at least fromBlock')
    const { index, latestBlock } = cursor ? indexer.current() : await indexer.fresh()
    const start = cursor ? Number.parseInt(cursor, 10) : 0
    if (cursor && (!index.entries[start - 1] || cursor !== cursorAt(index, start)))
      throw invalidParam('cursor', 'the nextCursor of a page that no reorg has undone')
    const token = filter.token && sdkAddress(connection.network.deployment, filter.token)
    const { events, next } = index.page({ ...filter, token }, start, limit)
    const nextCursor = next === undefined ? null : cursorAt(index, next)
    return context.json({ events: events.map((event) => eventJson(event, index)), nextCursor, latestBlock }, 200)
  })
}
