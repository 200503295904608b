// What `bridge deploy` keeps in its folder, so that a second run goes on where the first stopped.
import { mkdir } from 'node:fs/promises'
import { join } from 'node:path'
import type { Hex, LocalAccount } from 'viem'
import * as z from 'zod/mini'
import { GhostError } from '../protocol/error.ts'
import type { Side } from '../sdk/contracts/bridge/sides.ts'
import { normalizeError } from '../sdk/core/errors.ts'
import { readSettingsIfPresent } from '../sdk/core/local-file.ts'
import { addressSchema, hashSchema } from '../sdk/core/schemas.ts'
import { parseJsonFile } from '../sdk/core/text.ts'
import { writeAtomically } from '../sdk/storage/files.ts'
import type { RouteChain } from './bridge-contracts.ts'
import type { Sender } from './deploy-contracts.ts'
import { openRecord, recordingSender } from './deploy-record.ts'

const FILE = 'bridge-record.json'

const routerSchema = z.object({ gas: z.optional(z.int()), module: z.optional(addressSchema) })

const schema = z.object({
  version: z.literal(1),
  /** What a second run must not change, by its name in a message. */
  fixed: z.record(z.string(), z.string()),
  /** The ghost token's. */
  salt: hashSchema,
  /** What was chosen for each router, which a later run keeps unless it chooses anew. */
  routers: z.object({ home: routerSchema, remote: routerSchema }),
})

export type BridgeRecord = z.infer<typeof schema>

/** The folder's record, which must be of the same route, or undefined if it has none. */
export async function readBridgeRecord(folder: string, fixed: BridgeRecord['fixed']) {
  const content = await readSettingsIfPresent(join(folder, FILE))
  if (!content) return undefined
  const record = parseJsonFile(content, { name: FILE, code: 'CONFIG_INVALID', version: 1, schema })
  for (const [name, value] of Object.entries(fixed))
    if (record.fixed[name] !== value)
      throw new GhostError(
        'CONFIG_INVALID',
        `The route in ${folder} was begun with another ${name} (${record.fixed[name]}). Use that, or another folder.`,
      )
  return record
}

export const writeBridgeRecord = (folder: string, record: BridgeRecord) =>
  writeAtomically(join(folder, FILE), `${JSON.stringify(record, null, 2)}\n`)

export interface RecordedChain extends RouteChain, Side {
  /** The steps for which a transaction was signed, in this run or an earlier one. */
  steps(): string[]
}

/** One of the two chains, whose transactions are written to a folder of its own before they are sent. */
export async function openRecordedChain(
  side: Side,
  account: LocalAccount,
  { out, salt }: { out: string; salt: Hex },
  onStep: (step: string) => void,
): Promise<RecordedChain> {
  const { client, chain } = side
  const folder = join(out, `chain-${chain.id}`)
  await mkdir(folder, { recursive: true })
  // A route has no proving key, so the salt ties this record to the route's.
  const record = await openRecord(folder, { chainId: chain.id, deployer: account.address, keyHash: salt })
  const recording = recordingSender(client, account, folder, record, (step) => onStep(`${step} on ${chain.name}`))

  const send: Sender = async (call, step) => {
    try {
      const receipt = await recording(call, step)
      if (receipt.status === 'success') return receipt
      throw new GhostError('TRANSACTION_REVERTED', `The transaction ${receipt.transactionHash} reverted.`)
    } catch (cause) {
      const error = normalizeError(cause, chain.id)
      throw new GhostError(error.code, `${step} on ${chain.name} failed. ${error.message}`, error)
    }
  }

  /** A setting can go back to an earlier value, so each repeat is a step of its own. */
  const adjust: Sender = (call, step) => {
    let name = step
    for (let repeat = 2; record.steps[name]?.mined; repeat++) name = `${step} (${repeat})`
    return send(call, name)
  }
  return { ...side, deployer: account.address, send, adjust, steps: () => Object.keys(record.steps) }
}
