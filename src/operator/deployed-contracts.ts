// What stands at each address of a deployment, and what its constructor was given. It is all read from the chain, so
// it needs neither the deployer's record nor the keys.
import {
  type Address,
  concatHex,
  encodeAbiParameters,
  getAddress,
  getContract,
  type Hex,
  type PublicClient,
  pad,
  parseAbi,
  parseAbiParameters,
} from 'viem'
import { CIRCUITS } from '../protocol/circuits.ts'
import { readAllPages } from '../sdk/chain/pages.ts'
import type { Deployment } from '../sdk/config/deployment.ts'
import { AssetGuard, WrapperFactory } from '../sdk/generated/abis.ts'
import { VERIFIER_TEMPLATES } from '../sdk/generated/verifier.ts'
import { contractsOf, VERIFIER_KEYS } from './deploy-contracts.ts'
import { readSlots, type Values } from './fingerprint.ts'
import { FINGERPRINTS } from './generated/fingerprints.ts'

export type DeployedContract = { name: string; address: Address } & (
  | { folder: string; constructorArguments: Hex }
  | { noSource: string }
)

const SOURCES = 'contracts/src/'
/** The verifiers that take their key in the constructor. */
const DEPLOYED_VERIFIERS = 'contracts/deployed/'

const GENERATED = 'It is generated EVM code, and has no Solidity source.'
const OTHER_BUILD = 'Its code is not this release’s, and the package has no other sources.'
const NOT_A_TOKEN = 'It is not a token that this deployment’s factory made.'

const VAULT = 'COMMIT_REVEAL_VAULT_ADDRESS'
const FACTORY = 'GHOST_ERC20_FACTORY_ADDRESS'
const HANDLER = 'NATIVE_ASSET_HANDLER_ADDRESS'
const WRAPPERS = 'WRAPPER_FACTORY_ADDRESS'

/** `key` is the name of its fingerprint, and each argument is the key of another contract. */
type Row = [key: string, name: string, ...constructorArguments: string[]]

const notePartsOf = (vault: string): Row[] => [
  [`commitment tree of ${vault}`, 'CommitmentTree'],
  [`nullifier registry of ${vault}`, 'NullifierRegistry'],
]

/** What each constructor creates. */
const PARTS: Record<string, Row[]> = {
  [VAULT]: [
    ['COMMITMENT_TREE_ADDRESS', 'CommitmentTree'],
    ['NULLIFIER_REGISTRY_ADDRESS', 'NullifierRegistry'],
    [HANDLER, 'NativeAssetHandler'],
    [FACTORY, 'GhostERC20Factory', HANDLER],
  ],
  [FACTORY]: [['ASSET_GUARD_ADDRESS', 'AssetGuard', HANDLER]],
  GHOST_VAULT_ADDRESS: notePartsOf('GHOST_VAULT_ADDRESS'),
  PERSISTENT_KEY_VAULT_ADDRESS: notePartsOf('PERSISTENT_KEY_VAULT_ADDRESS'),
  FORWARDER_FACTORY_ADDRESS: [['implementation of FORWARDER_FACTORY_ADDRESS', 'Forwarder']],
}

/** As bytes, which are encoded as strings are, because a name need not be valid UTF-8. */
const RAW_DETAILS = parseAbi([
  'function name() view returns (bytes)',
  'function symbol() view returns (bytes)',
  'function decimals() view returns (uint8)',
])

/** The values in a contract's code, or undefined unless that is this release's. */
async function slotsAt(client: PublicClient, key: string, address: Address): Promise<Values | undefined> {
  const slots = readSlots((await client.getCode({ address })) ?? '0x', FINGERPRINTS[key] ?? [])
  return slots && Object.fromEntries(slots)
}

/** Every contract that `deploy` sends, and those that their constructors create. */
export async function protocolContracts(client: PublicClient, { contractAddresses }: Deployment) {
  async function describe([key, name, ...parameters]: Row, known: Values): Promise<DeployedContract[]> {
    if (!known[key]) return []
    const address = getAddress(known[key])
    if (name.startsWith('Poseidon')) return [{ name, address, noSource: GENERATED }]
    const slots = await slotsAt(client, key, address)
    const values = { ...known, ...slots }
    const parts: DeployedContract[] = []
    for (const part of PARTS[key] ?? []) parts.push(...(await describe(part, values)))
    // The creation code holds that of the parts, so it is only this release's if theirs is.
    if (!slots || parts.some((part) => 'noSource' in part)) return [{ name, address, noSource: OTHER_BUILD }, ...parts]

    // A devnet's verifiers have their key compiled in, and so no slots.
    const circuit = slots.provingKeyHash && CIRCUITS.find((one) => VERIFIER_KEYS[one] === key)
    const words = circuit ? (VERIFIER_TEMPLATES[circuit].match(/(?<=\{)\w+/g) as string[]) : parameters
    const constructorArguments = concatHex(words.map((word) => pad(values[word]?.toLowerCase() as Hex)))
    return [{ name, address, folder: circuit ? DEPLOYED_VERIFIERS : SOURCES, constructorArguments }, ...parts]
  }

  const found: DeployedContract[] = []
  for (const row of contractsOf(!!contractAddresses.SPEND_MANY_VERIFIER_ADDRESS))
    found.push(...(await describe(row, contractAddresses as Values)))
  return found
}

async function wrappingsOf(client: PublicClient, address: Address | undefined) {
  if (!address) return []
  const { read } = getContract({ abi: WrapperFactory, address, client })
  return readAllPages((range) => read.page(range))
}

/** These tokens, each followed by its wrapper if it has one. A factory's code holds that of all that it makes. */
export async function tokenContracts(client: PublicClient, deployment: Deployment, tokens: Address[]) {
  if (tokens.length === 0) return []
  const addresses = deployment.contractAddresses
  const guard = getContract({ abi: AssetGuard, address: addresses.ASSET_GUARD_ADDRESS, client })
  const wrappings = await wrappingsOf(client, addresses[WRAPPERS])
  const isOurs = {
    [FACTORY]: !!(await slotsAt(client, FACTORY, addresses[FACTORY])),
    [WRAPPERS]: !!addresses[WRAPPERS] && !!(await slotsAt(client, WRAPPERS, addresses[WRAPPERS])),
  }
  const madeBy = (factory: keyof typeof isOurs, constructorArguments: Hex) =>
    isOurs[factory] ? { folder: SOURCES, constructorArguments } : { noSource: OTHER_BUILD }

  const found: DeployedContract[] = []
  for (const address of new Set(tokens)) {
    if (address === addresses[HANDLER] || !(await guard.read.isRegistered([address]))) {
      found.push({ name: 'Unknown', address, noSource: NOT_A_TOKEN })
      continue
    }
    const { read } = getContract({ abi: RAW_DETAILS, address, client })
    const details = await Promise.all([read.name(), read.symbol(), read.decimals()])
    const ofToken = encodeAbiParameters(parseAbiParameters('bytes, bytes, uint8'), details)
    found.push({ name: 'GhostERC20', address, ...madeBy(FACTORY, ofToken) })
    for (const { underlying, wrapper } of wrappings.filter(({ token }) => token === address)) {
      const types = parseAbiParameters('address, address, bytes, bytes, uint8')
      const ofWrapper = encodeAbiParameters(types, [addresses[VAULT], underlying, ...details])
      found.push({ name: 'GhostWrapper', address: wrapper, ...madeBy(WRAPPERS, ofWrapper) })
    }
  }
  return found
}
