import { createRoute, type OpenAPIHono, z } from '@hono/zod-openapi'
import type { Context } from 'hono'
import { zeroHash } from 'viem'
import { type Bytes, wordHex } from '../../protocol/bytes.ts'
import type { Network } from '../../sdk/chain/connection.ts'
import { chunkPath, JOINS_VERSION, joinChunkPath, manifestPath, SNAPSHOT_VERSION } from '../../sdk/sync/snapshot.ts'
import { answers, cacheForEver } from '../http/app.ts'
import { ServiceError } from '../http/errors.ts'
import { count, hash, text } from '../http/schemas.ts'
import type { Indexer } from './indexer.ts'

const chunksSchema = z.array(
  z.object({ index: z.int(), events: z.int(), hash: text.hash, bytes: z.int(), path: z.string() }),
)

const manifestOf = (vault: Network['kind']) =>
  createRoute({
    method: 'get',
    path: manifestPath(vault),
    responses: answers(
      z.object({
        version: z.literal(SNAPSHOT_VERSION),
        block: z.int(),
        history: text.hash,
        root: text.hash,
        chunks: chunksSchema,
        joins: z.object({ version: z.literal(JOINS_VERSION), history: text.hash, chunks: chunksSchema }).optional(),
      }),
      'The chunks that hold every event up to `block`, and every join if there is one',
    ),
  })

const chunkOf = (vault: Network['kind']) =>
  createRoute({
    method: 'get',
    path: `${manifestPath(vault)}/{index}/{events}/{hash}`,
    request: { params: z.object({ index: count, events: count, hash }) },
    responses: { 200: { description: 'An RLP list of events' } },
  })

const joinChunk = createRoute({
  ...chunkOf('tokens'),
  path: `/api/snapshot/joins/v${JOINS_VERSION}/{index}/{events}/{hash}`,
  responses: { 200: { description: 'An RLP list of joins' } },
})

function sendChunk(context: Context, bytes: Uint8Array | undefined) {
  if (!bytes) throw new ServiceError('NOT_FOUND', 'There is no such chunk now. Ask /api/snapshot again.')
  cacheForEver(context)
  return context.body(bytes as Bytes, 200, { 'Content-Type': 'application/octet-stream' })
}

/** The routes of one vault's snapshot. */
export function addSnapshotRoutes(app: OpenAPIHono, vault: Network['kind'], { fresh, snapshots }: Indexer) {
  app.openapi(manifestOf(vault), async (context) => {
    const { index, latestBlock } = await fresh()
    const chunks = snapshots.events.list().map((name) => ({ ...name, path: chunkPath(vault, name) }))
    const lastJoin = index.joinEntries.at(-1)
    const joins =
      lastJoin &&
      ({
        version: JOINS_VERSION,
        history: lastJoin.history,
        chunks: snapshots.joins.list().map((name) => ({ ...name, path: joinChunkPath(name) })),
      } as const)
    const [history, root] = [index.entries.at(-1)?.history ?? zeroHash, wordHex(index.tree.root())]
    return context.json({ version: SNAPSHOT_VERSION, block: latestBlock, history, root, chunks, joins } as const, 200)
  })

  app.openapi(chunkOf(vault), (context) => sendChunk(context, snapshots.events.find(context.req.valid('param'))))
  if (vault === 'tokens')
    app.openapi(joinChunk, (context) => sendChunk(context, snapshots.joins.find(context.req.valid('param'))))
}
