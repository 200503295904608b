import { type Address, decodeAbiParameters, encodeAbiParameters, parseAbiParameters, size } from 'viem'
import { GhostError } from '../../../protocol/error.ts'
import type { Policy } from '../../../protocol/tag.ts'
import { type Deployment, requireContract } from '../../config/deployment.ts'
import { parseRecipient } from '../../config/recipient.ts'
import { DAY } from '../../core/time.ts'

/** What a policy means. Times are Unix seconds, and a `notAfter` of zero never comes. */
export type Rule =
  | { kind: 'timelock'; notBefore: number; notAfter: number }
  | { kind: 'destinations'; allowed: readonly Address[] }
  | { kind: 'witnesses'; threshold: number; witnesses: readonly Address[] }
  | { kind: 'switch'; owner: Address; start: number; period: number }
  | ({ kind: 'custom' } & Policy)

export const BUILT_IN_POLICIES = {
  timelock: {
    key: 'TIMELOCK_EXPIRY_ADDRESS',
    name: 'TimelockExpiry',
    paramTypes: 'uint256 notBefore, uint256 notAfter',
  },
  destinations: {
    key: 'DESTINATION_RESTRICTION_ADDRESS',
    name: 'DestinationRestriction',
    paramTypes: 'address[] allowed',
  },
  witnesses: {
    key: 'THRESHOLD_WITNESS_ADDRESS',
    name: 'ThresholdWitness',
    paramTypes: 'uint256 threshold, address[] witnesses',
  },
  switch: {
    key: 'DMS_REGISTRY_ADDRESS',
    name: 'DMSRegistry',
    paramTypes: 'address owner, uint256 start, uint256 period',
  },
} as const

type BuiltIn = keyof typeof BUILT_IN_POLICIES
type Contracts = Pick<Deployment, 'contractAddresses'>

const MAX_POLICY_BYTES = 2048
/** What fits in the parameters. */
export const MAX_DESTINATIONS = 62
export const MAX_WITNESSES = 16
/** Anything further off is a mistake, such as milliseconds given for seconds. */
const FURTHEST_SECONDS = 100 * 366 * DAY

const typesOf = (kind: BuiltIn) => parseAbiParameters(BUILT_IN_POLICIES[kind].paramTypes as string)
const invalid = (message: string) => new GhostError('INVALID_POLICY', message)
const ascending = (addresses: readonly Address[]) => addresses.toSorted((a, b) => Number(BigInt(a) - BigInt(b)))

export const builtInKindOf = ({ contractAddresses }: Contracts, policyId: Address) =>
  (Object.keys(BUILT_IN_POLICIES) as BuiltIn[]).find(
    (kind) => contractAddresses[BUILT_IN_POLICIES[kind].key] === policyId,
  )

export function encodeRule(deployment: Contracts, rule: Rule): Policy {
  if (rule.kind === 'custom') return { policyId: rule.policyId, policyParams: rule.policyParams }
  const fields: Record<string, unknown> =
    rule.kind === 'witnesses' ? { ...rule, witnesses: ascending(rule.witnesses) } : rule
  const types = typesOf(rule.kind)
  const values = types.map(({ name = '' }) => fields[name])
  if (values.some((value) => typeof value === 'number' && !(Number.isSafeInteger(value) && value >= 0)))
    throw invalid('Times and counts must be whole numbers.')
  return {
    policyId: requireContract(deployment, BUILT_IN_POLICIES[rule.kind].key),
    policyParams: encodeAbiParameters(types, values),
  }
}

/** A built-in policy with parameters in any but their one plain encoding is custom too: we cannot vouch for it. */
export function decodeRule(deployment: Contracts, policy: Policy): Rule {
  const custom = { kind: 'custom', policyId: policy.policyId, policyParams: policy.policyParams } as const
  const kind = builtInKindOf(deployment, policy.policyId)
  if (!kind) return custom
  try {
    const types = typesOf(kind)
    const values = decodeAbiParameters(types, policy.policyParams)
    if (encodeAbiParameters(types, values) !== policy.policyParams.toLowerCase()) return custom
    const fields = types.map(({ name }, at) => [name, typeof values[at] === 'bigint' ? Number(values[at]) : values[at]])
    return { kind, ...Object.fromEntries(fields) }
  } catch {
    return custom
  }
}

/** The addresses that a rule names, what each is called, and how many there may be. */
interface Parties {
  addresses: readonly Address[]
  role: string
  most: number
}

export function partiesOf(rule: Rule): Parties | undefined {
  if (rule.kind === 'destinations') return { addresses: rule.allowed, role: 'recipient', most: MAX_DESTINATIONS }
  if (rule.kind === 'witnesses') return { addresses: rule.witnesses, role: 'witness', most: MAX_WITNESSES }
  return rule.kind === 'switch' ? { addresses: [rule.owner], role: 'switch’s owner', most: 1 } : undefined
}

export const unfitParty = (address: Address, { role }: Parties, cause: Error) =>
  invalid(`${address} cannot be a ${role}. ${cause.message}`)

function checkParties(deployment: Deployment, token: Address, parties: Parties) {
  const { addresses, role, most } = parties
  if (addresses.length === 0) throw invalid(`Name at least one ${role}.`)
  if (addresses.length > most) throw invalid(`There can be at most ${most} of them, and there are ${addresses.length}.`)
  for (const [at, address] of addresses.entries()) {
    if (addresses.indexOf(address) < at) throw invalid(`${address} is named twice.`)
    try {
      parseRecipient(address, deployment, token)
    } catch (error) {
      throw unfitParty(address, parties, error as Error)
    }
  }
}

/** Refuses parameters that could never pass, which the vault cannot do. Returns what the policy means. */
export function checkPolicy(deployment: Deployment, policy: Policy, token: Address, now: number): Rule {
  const rule = decodeRule(deployment, policy)
  const tooFar = (seconds: number) => seconds > now + FURTHEST_SECONDS
  const parties = partiesOf(rule)
  if (parties) checkParties(deployment, token, parties)
  switch (rule.kind) {
    case 'timelock':
      if (rule.notAfter !== 0 && rule.notAfter < rule.notBefore) throw invalid('The end is before the start.')
      if (rule.notAfter !== 0 && rule.notAfter <= now) throw invalid('The end is in the past.')
      if (rule.notAfter === 0 && rule.notBefore <= now) throw invalid('Give a start in the future, or an end.')
      if (tooFar(rule.notBefore)) throw invalid('The start is more than a hundred years away.')
      break
    case 'witnesses':
      if (ascending(rule.witnesses).join() !== rule.witnesses.join())
        throw invalid('The witnesses must be in ascending order.')
      if (rule.threshold < 1) throw invalid('At least one approval must be needed.')
      if (rule.threshold > rule.witnesses.length)
        throw invalid(
          `${rule.threshold} approvals can never come from ${rule.witnesses.length} ${rule.witnesses.length === 1 ? 'witness' : 'witnesses'}.`,
        )
      break
    case 'switch':
      if (rule.period < 1) throw invalid('The period must be more than zero.')
      if (tooFar(rule.start + rule.period)) throw invalid('The switch would stay shut for more than a hundred years.')
      if (rule.start + rule.period <= now) throw invalid('The switch would be open from the start.')
      break
    case 'custom': {
      const kind = builtInKindOf(deployment, rule.policyId)
      if (kind) throw invalid(`This policy takes the ABI encoding of: ${BUILT_IN_POLICIES[kind].paramTypes}.`)
      if (size(rule.policyParams) > MAX_POLICY_BYTES)
        throw invalid(`Parameters can be at most ${MAX_POLICY_BYTES} bytes.`)
      const ours = [
        ...Object.values(deployment.contractAddresses),
        ...Object.values(deployment.tokenConfigs).map(({ address }) => address),
      ]
      if ([...ours, token].includes(rule.policyId)) throw invalid('This address is not a policy’s.')
    }
  }
  return rule
}
