import {
  type AbiParameter,
  type Address,
  encodeAbiParameters,
  encodeFunctionData,
  getAddress,
  type Hex,
  parseAbiParameters,
  toHex,
} from 'viem'
import { randomBytes } from '../../../protocol/bytes.ts'
import { GhostError } from '../../../protocol/error.ts'
import type { Policy } from '../../../protocol/tag.ts'
import type { Connection } from '../../chain/connection.ts'
import { requireContract } from '../../config/deployment.ts'
import { parseAddress } from '../../core/address.ts'
import { causesOf, normalizeError } from '../../core/errors.ts'
import { displayable, listItems, tidy } from '../../core/text.ts'
import { IRevealPolicy, PolicyRegistry } from '../../generated/abis.ts'

/** The vault's 100,000, and what a call from outside costs before it starts. */
const TRIAL_GAS = 160_000n
const MOST_LISTINGS = 200n

const invalid = (message: string) => new GhostError('INVALID_POLICY', message)

export function parsePolicyParams(input: string): Hex {
  const digits = tidy(input).replace(/\s/g, '').replace(/^0x/i, '').toLowerCase()
  if (/^([0-9a-f]{2})*$/.test(digits)) return `0x${digits}`
  throw invalid('Parameters are bytes: 0x and an even number of characters, each 0–9 or a–f.')
}

function parseValue(type: string, text: string): unknown {
  if (type.endsWith('[]')) return listItems(text).map((item) => parseValue(type.slice(0, -2), item))
  if (type === 'address') return parseAddress(text)
  if (type === 'string') return text
  if (type.startsWith('bytes')) return parsePolicyParams(text)
  if (type === 'bool' && /^(true|false)$/i.test(text)) return text.toLowerCase() === 'true'
  if (type.includes('int') && /^-?\d+$/.test(text)) return BigInt(text)
  throw invalid(`This is not a value of type ${type}.`)
}

/** The fields that a listing's types ask for, or undefined if a form cannot hold them. */
export function paramFields(paramTypes: string): readonly AbiParameter[] | undefined {
  try {
    const fields = paramTypes.trim() ? parseAbiParameters(paramTypes) : []
    return fields.every(({ type }) => /^(u?int\d*|address|bool|bytes\d*|string)(\[\])?$/.test(type))
      ? fields
      : undefined
  } catch {
    return undefined
  }
}

export function encodeParamFields(fields: readonly AbiParameter[], typed: string[]): Hex {
  const values = fields.map((field, at) => {
    try {
      const value = parseValue(field.type, tidy(typed[at] ?? ''))
      encodeAbiParameters([field], [value])
      return value
    } catch (error) {
      throw invalid(
        `${field.name || `Value ${at + 1}`}: ${error instanceof GhostError ? error.message : `This does not fit in a ${field.type}.`}`,
      )
    }
  })
  return fields.length > 0 ? encodeAbiParameters(fields, values) : '0x'
}

/** The oldest listings. Anyone can list anything, under any name. */
export async function listedPolicies({ client, network }: Connection) {
  const address = requireContract(network.deployment, 'POLICY_REGISTRY_ADDRESS')
  const listings = await client.readContract({
    abi: PolicyRegistry,
    address,
    functionName: 'page',
    args: [0n, MOST_LISTINGS],
  })
  return listings.map((listing) => ({ ...listing, name: displayable(listing.name, 64) }))
}

export async function checkPolicyCode({ client }: Connection, policyId: Address) {
  if (!(await client.getCode({ address: policyId }))) throw invalid('There is no contract at this policy’s address.')
}

/**
 * Asks a policy about a made-up spend. The answer is only a hint, since a real spend differs. The node does see the
 * policy and its parameters.
 */
export async function tryPolicy(connection: Connection, { policyId, policyParams }: Policy, token: Address) {
  await checkPolicyCode(connection, policyId)
  const random = (length: number) => toHex(randomBytes(length))
  const args = [random(32), random(32), getAddress(random(20)), 1n, token, policyParams] as const
  try {
    const data = encodeFunctionData({ abi: IRevealPolicy, functionName: 'validate', args })
    const { data: answer = '0x' } = await connection.client.call({ to: policyId, data, gas: TRIAL_GAS })
    if (answer.length < 66) return 'fails'
    return BigInt(answer.slice(0, 66)) === 1n ? 'allows' : 'refuses'
  } catch (error) {
    const nodeAnswered = causesOf(error).some(({ name }) => name === 'RpcRequestError')
    if (!nodeAnswered && normalizeError(error).code === 'RPC_UNAVAILABLE') throw normalizeError(error)
    return 'fails'
  }
}
