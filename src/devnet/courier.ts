// Stands in for Hyperlane's validator and relayer on the devnet. It keeps nothing: all that it needs is on the chains.
import { Hono } from 'hono'
import {
  concatHex,
  encodeFunctionData,
  encodePacked,
  type Hex,
  keccak256,
  numberToHex,
  parseSignature,
  stringToHex,
  zeroHash,
} from 'viem'
import { privateKeyToAccount } from 'viem/accounts'
import type { Call } from '../sdk/chain/wallet.ts'
import { decodeMessage, MAILBOX, toWord } from '../sdk/contracts/bridge/hyperlane.ts'
import { type Dispatch, openMailboxLog } from '../sdk/contracts/bridge/mailbox-log.ts'
import type { Side } from '../sdk/contracts/bridge/sides.ts'
import { ServiceError } from '../services/http/errors.ts'
import type { Log } from '../services/log.ts'
import { startLoop } from '../services/loop.ts'

/** The validator's key is public on purpose: it signs only on the devnet. */
export const validator = privateKeyToAccount(keccak256(stringToHex('ghostlight devnet validator')))

const TREE_DEPTH = 32
const POLL_MILLISECONDS = 400
const RETRY_MILLISECONDS = 5000

export interface CourierSide extends Side {
  transact(call: Call): Promise<unknown>
}

const pair = (left: Hex, right: Hex) => keccak256(concatHex([left, right]))
const EMPTY_NODES = Array.from({ length: TREE_DEPTH - 1 }).reduce<Hex[]>(
  (nodes) => [...nodes, pair(nodes.at(-1) as Hex, nodes.at(-1) as Hex)],
  [zeroHash],
)

/** Adds a leaf to the right edge of the hook's tree, and returns the new root. */
function insert(edge: Hex[], index: number, leaf: Hex): Hex {
  let node = leaf
  for (let level = 0; level < TREE_DEPTH; level++) {
    if ((index >>> level) & 1) node = pair(edge[level] as Hex, node)
    else [edge[level], node] = [node, pair(node, EMPTY_NODES[level] as Hex)]
  }
  return node
}

export interface Checkpoint extends Dispatch {
  index: number
  root: Hex
  signature: Hex
}

export async function signCheckpoint(
  { domain, merkleTreeHook }: Side,
  { root, index, id }: Pick<Checkpoint, 'root' | 'index' | 'id'>,
  signer = validator,
) {
  const domainHash = keccak256(
    encodePacked(['uint32', 'bytes32', 'string'], [domain, toWord(merkleTreeHook as Hex), 'HYPERLANE']),
  )
  const raw = keccak256(encodePacked(['bytes32', 'bytes32', 'uint32', 'bytes32'], [domainHash, root, index, id]))
  return signer.signMessage({ message: { raw } })
}

/** The checkpoint data that Hyperlane's message-id multisig module verifies. */
export const metadataOf = (
  { merkleTreeHook }: Side,
  { root, index, signature }: Pick<Checkpoint, 'root' | 'index' | 'signature'>,
) => concatHex([toWord(merkleTreeHook as Hex), root, numberToHex(index, { size: 4 }), signature])

function createValidator(side: Side) {
  const read = openMailboxLog(side, 0)
  let [checkpoints, edge]: [Checkpoint[], Hex[]] = [[], []]
  return {
    checkpoints: () => checkpoints,
    async sign() {
      const log = await read()
      const dispatches = [...log.dispatches.values()]
      // After a reorg the tree is another one.
      if (checkpoints.some(({ id }, index) => id !== dispatches[index]?.id)) [checkpoints, edge] = [[], []]
      for (const dispatch of dispatches.slice(checkpoints.length)) {
        const index = checkpoints.length
        const root = insert(edge, index, dispatch.id)
        checkpoints.push({
          ...dispatch,
          index,
          root,
          signature: await signCheckpoint(side, { root, index, id: dispatch.id }),
        })
      }
      return log
    },
  }
}

export type Courier = ReturnType<typeof startCourier>

/** `inTurn` queues deliveries, so that none happens while the chains are being saved. */
export function startCourier(sides: CourierSide[], inTurn: <T>(task: () => Promise<T>) => Promise<T>, log: Log) {
  const validators = new Map(sides.map((side) => [side.domain, createValidator(side)]))
  const retryAt = new Map<Hex, number>()

  async function carry(signal: AbortSignal) {
    // One chain that is down must not stop the other's messages from being signed.
    const logs = await Promise.allSettled([...validators.values()].map(({ sign }) => sign()))
    for (const origin of sides) {
      for (const checkpoint of validators.get(origin.domain)?.checkpoints() ?? []) {
        const { id, message } = checkpoint
        const at = sides.findIndex(({ domain }) => domain === decodeMessage(message).destination)
        const [destination, known] = [sides[at], logs[at]]
        if (!destination || known?.status !== 'fulfilled' || known.value.delivered.has(id)) continue
        if (signal.aborted || (retryAt.get(id) ?? 0) > Date.now()) continue
        const data = encodeFunctionData({
          abi: MAILBOX,
          functionName: 'process',
          args: [metadataOf(origin, checkpoint), message],
        })
        // A message that is refused waits, and holds up no other.
        await inTurn(() => destination.transact({ to: destination.mailbox, data })).catch(() =>
          retryAt.set(id, Date.now() + RETRY_MILLISECONDS),
        )
      }
    }
    const failure = logs.find((result) => result.status === 'rejected')
    if (failure) throw failure.reason
  }

  const { stop } = startLoop('the courier', carry, POLL_MILLISECONDS, log)
  return { stop, checkpointsOf: (domain: number) => validators.get(domain)?.checkpoints(), sides }
}

/** The files that a Hyperlane validator publishes, under `/<domain>/`. */
export function checkpointRoutes(current: () => Courier | undefined) {
  return new Hono().get('/:domain/:file', (context) => {
    const { domain, file } = context.req.param()
    const checkpoints = current()?.checkpointsOf(Number(domain)) ?? []
    if (file === 'checkpoint_latest_index.json' && checkpoints.length > 0) return context.json(checkpoints.length - 1)
    const checkpoint = checkpoints[Number(/^checkpoint_(\d+)_with_id\.json$/.exec(file)?.[1])]
    const side = current()?.sides.find((other) => other.domain === Number(domain))
    if (!checkpoint || !side) throw new ServiceError('NOT_FOUND', 'There is no such checkpoint.')
    const { root, index, id, signature } = checkpoint
    const { r, s, v } = parseSignature(signature)
    const signed = {
      merkle_tree_hook_address: toWord(side.merkleTreeHook as Hex),
      mailbox_domain: side.domain,
      root,
      index,
    }
    return context.json({
      value: { checkpoint: signed, message_id: id },
      signature: { r, s, v: Number(v) },
      serialized_signature: signature,
    })
  })
}
