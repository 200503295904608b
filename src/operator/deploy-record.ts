import { join } from 'node:path'
import { type Address, type Hex, keccak256, type LocalAccount, type PublicClient, type TransactionReceipt } from 'viem'
import * as z from 'zod/mini'
import { GhostError } from '../protocol/error.ts'
import { clamp } from '../sdk/chain/calibration.ts'
import { undefinedIfNotFound } from '../sdk/chain/follow.ts'
import { sleep } from '../sdk/core/async.ts'
import { causesOf } from '../sdk/core/errors.ts'
import { readSettingsIfPresent } from '../sdk/core/local-file.ts'
import { addressSchema, hashSchema, integerSchema } from '../sdk/core/schemas.ts'
import { parseJsonFile } from '../sdk/core/text.ts'
import { writeAtomically } from '../sdk/storage/files.ts'
import type { Sender } from './deploy-contracts.ts'

export const RECORD = 'deploy-record.json'

const POLL_MILLISECONDS = 250
const PATIENCE_MILLISECONDS = 180_000

const fields = {
  chainId: z.int(),
  deployer: addressSchema,
  keyHash: hashSchema,
  /** Each step's attempts share a nonce, so at most one is mined. */
  steps: z.record(
    z.string(),
    z.object({
      nonce: z.int(),
      hashes: z.array(hashSchema),
      price: integerSchema,
      tip: integerSchema,
      mined: z.optional(z.boolean()),
    }),
  ),
}

/** Version 2 is of a vault with `spendMany`. The first release must refuse it, since it would deploy a second vault. */
const recordSchema = z.discriminatedUnion('version', [
  z.object({ version: z.literal(1), ...fields }),
  z.object({ version: z.literal(2), ...fields, spendManyKeyHash: hashSchema }),
])

export type DeployRecord = z.infer<typeof recordSchema>
type Step = DeployRecord['steps'][string]

/**
 * The folder's record, which must be of the same deployment, or else a new one. A record that was begun without the key
 * of `spend-many` stays without it, because its vault may be on the chain already.
 */
export async function openRecord(
  folder: string,
  { spendManyKeyHash, ...wanted }: { chainId: number; deployer: Address; keyHash: Hex; spendManyKeyHash?: Hex },
): Promise<DeployRecord> {
  const content = await readSettingsIfPresent(join(folder, RECORD))
  if (!content)
    return spendManyKeyHash
      ? { version: 2, ...wanted, spendManyKeyHash, steps: {} }
      : { version: 1, ...wanted, steps: {} }
  const record = parseJsonFile(content, { name: RECORD, code: 'CONFIG_INVALID', version: 2, schema: recordSchema })
  const begunWithAnother = (name: string, value: string | number) =>
    new GhostError(
      'CONFIG_INVALID',
      `The deployment in ${folder} was begun with another ${name} (${value}). Use that, or another folder.`,
    )
  const names = { chainId: 'chain', deployer: 'deployer', keyHash: 'proving key' }
  for (const field of Object.keys(names) as (keyof typeof names)[])
    if (record[field] !== wanted[field]) throw begunWithAnother(names[field], record[field])
  if (record.version === 2 && record.spendManyKeyHash !== spendManyKeyHash)
    throw begunWithAnother('spend-many.zkey', record.spendManyKeyHash)
  return record
}

/** Writes each transaction down before it is sent, so that a second run finds it and deploys nothing twice. */
export function recordingSender(
  client: PublicClient,
  account: LocalAccount,
  folder: string,
  record: DeployRecord,
  onStep: (step: string) => void,
): Sender {
  const save = () => writeAtomically(join(folder, RECORD), `${JSON.stringify(record, null, 2)}\n`)
  const countAt = (blockTag: 'latest' | 'pending') => client.getTransactionCount({ address: account.address, blockTag })

  async function receiptOf(hashes: Hex[] = []) {
    return (
      await Promise.all(hashes.map((hash) => client.getTransactionReceipt({ hash }).catch(undefinedIfNotFound)))
    ).find(Boolean)
  }

  /**
   * A node can give a receipt before its state has the transaction, as with Base's Flashblocks, whose receipts come
   * before their block. The next step would then be estimated against contracts that are not there.
   */
  async function isInState({ blockNumber, blockHash }: TransactionReceipt, nonce: number) {
    const block = await client.getBlock({ blockNumber }).catch(undefinedIfNotFound)
    return block?.hash === blockHash && (await countAt('latest')) > nonce
  }

  async function waitFor(step: string, { hashes, nonce }: Step) {
    for (const giveUpAt = Date.now() + PATIENCE_MILLISECONDS; Date.now() <= giveUpAt; await sleep(POLL_MILLISECONDS)) {
      const receipt = await receiptOf(hashes)
      if (receipt && (await isInState(receipt, nonce))) return receipt
    }
    throw new GhostError(
      'TRANSACTION_DROPPED',
      `${step} was not mined in time. Run this again to go on, at a higher price.`,
      { retryable: true },
    )
  }

  /** With room to spare, unless only the estimate itself fits a block. */
  async function gasFor(call: Parameters<Sender>[0]) {
    const estimate = await client.estimateGas({ account: account.address, ...call, prepare: false })
    const { gasLimit } = await client.getBlock()
    return clamp(gasLimit, estimate, (estimate * 21n) / 20n)
  }

  /** A replacement must offer a tenth more than what it replaces. */
  async function feesAbove(earlier: { price: string; tip: string } | undefined) {
    const above = (now: bigint, before = '0') =>
      now > (BigInt(before) * 9n) / 8n ? now : (BigInt(before) * 9n) / 8n + 1n
    if ((await client.getBlock()).baseFeePerGas === null)
      return { gasPrice: above(await client.getGasPrice(), earlier?.price) }
    const { maxFeePerGas, maxPriorityFeePerGas } = await client.estimateFeesPerGas()
    return {
      maxFeePerGas: above(2n * maxFeePerGas, earlier?.price),
      maxPriorityFeePerGas: above(maxPriorityFeePerGas, earlier?.tip),
    }
  }

  async function send(step: string, call: Parameters<Sender>[0], earlier: Step | undefined) {
    const gas = await gasFor(call)
    const [nonce, fees] = [earlier?.nonce ?? (await countAt('pending')), await feesAbove(earlier)]
    const signed = await account.signTransaction({
      ...call,
      ...fees,
      chainId: record.chainId,
      nonce,
      gas,
    })
    const hashes = [...(earlier?.hashes ?? []), keccak256(signed)]
    record.steps[step] = {
      nonce,
      hashes,
      price: String(fees.gasPrice ?? fees.maxFeePerGas),
      tip: String(fees.maxPriorityFeePerGas ?? 0n),
    }
    await save()
    await client.sendRawTransaction({ serializedTransaction: signed }).catch((error) => {
      // The node refuses this attempt if it already has, or has mined, an earlier one.
      if (
        !causesOf(error).some(({ details }) =>
          /nonce too low|already (known|imported)|replacement/i.test(String(details)),
        )
      )
        throw error
    })
    return record.steps[step]
  }

  return async (call, step) => {
    const earlier = record.steps[step]
    // Read this before the receipts, so that an attempt mined in between is not mistaken for a foreign transaction.
    const used = await countAt('latest')
    let receipt = await receiptOf(earlier?.hashes)
    if (!receipt && earlier?.mined)
      throw new GhostError(
        'CHAIN_RESET',
        `The node no longer knows what was deployed from ${folder}. If the chain was started anew, use another folder.`,
      )
    if (receipt && earlier && !earlier.mined) receipt = await waitFor(step, earlier)
    if (receipt?.status !== 'success') {
      onStep(step)
      const isReplaceable = earlier && !receipt && earlier.nonce >= used
      receipt = await waitFor(step, await send(step, call, isReplaceable ? earlier : undefined))
    }
    Object.assign(record.steps[step] ?? {}, { mined: receipt.status === 'success' })
    await save()
    return receipt
  }
}
