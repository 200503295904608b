// For `npm run generate`: runs today's constructors on a scratch chain, and records the code that they leave.
import { isDeepStrictEqual } from 'node:util'
import { type Address, getContract, type Hex, keccak256, toHex } from 'viem'
import { startAnvil } from '../../src/devnet/anvil.ts'
import { createOperator, type Operator } from '../../src/devnet/operator.ts'
import { deployContracts, VERIFIER_KEYS } from '../../src/operator/deploy-contracts.ts'
import {
  computedValues,
  type Fingerprints,
  fingerprintOf,
  VAULT_CREATION,
  type Values,
} from '../../src/operator/fingerprint.ts'
import { verifierCode } from '../../src/operator/keys.ts'
import { vaultCreationCode } from '../../src/operator/vault-creation.ts'
import { CIRCUITS } from '../../src/protocol/circuits.ts'
import { ForwarderFactory, GhostVault } from '../../src/sdk/generated/abis.ts'
import { VERIFIER_TEMPLATES } from '../../src/sdk/generated/verifier.ts'

/** Too irregular to occur in code by chance. */
const CHAIN_IDS = [0x7c3a_91e5, 0x5d18_b6f3]

/** Every contract, also those that a constructor makes and the settings do not name. */
async function deployAll({ client, transact }: Operator, existing = {}) {
  const { contractAddresses, deployBlock } = await deployContracts(client, transact, existing)
  const addresses: Record<string, Address> = { ...contractAddresses }
  for (const key of ['GHOST_VAULT_ADDRESS', 'PERSISTENT_KEY_VAULT_ADDRESS'] as const) {
    const { read } = getContract({ abi: GhostVault, address: contractAddresses[key], client })
    addresses[`commitment tree of ${key}`] = await read.commitmentTree()
    addresses[`nullifier registry of ${key}`] = await read.nullifierRegistry()
  }
  const forwarders = getContract({
    abi: ForwarderFactory,
    address: contractAddresses.FORWARDER_FACTORY_ADDRESS,
    client,
  })
  addresses['implementation of FORWARDER_FACTORY_ADDRESS'] = await forwarders.read.implementation()
  const creation = await vaultCreationCode(client, contractAddresses.COMMIT_REVEAL_VAULT_ADDRESS, deployBlock)
  return { contractAddresses, addresses, creation: creation as Hex }
}

async function fingerprintsOn(chainId: number): Promise<Fingerprints> {
  const anvil = await startAnvil([], chainId)
  try {
    const operator = await createOperator(anvil, `operator of ${chainId}`)
    const codeAt = async (address: Address) => (await anvil.client.getCode({ address })) as Hex
    const found: Fingerprints = {}
    function add(name: string, code: Hex, values: Values) {
      found[name] = [...(found[name] ?? []), fingerprintOf(code, values)]
    }
    async function addContract(name: string, addresses: Values) {
      const address = addresses[name] as Address
      add(name, await codeAt(address), { ...addresses, ...computedValues(chainId, address) })
    }

    const { contractAddresses, addresses, creation } = await deployAll(operator)
    add(VAULT_CREATION, creation, addresses)
    for (const name of Object.keys(addresses)) await addContract(name, addresses)

    // Keys for the first circuit alone get a vault without `spendMany`.
    const plain = await deployAll(operator, { ...contractAddresses, COMMIT_REVEAL_VAULT_ADDRESS: undefined })
    add(VAULT_CREATION, plain.creation, plain.addresses)
    await addContract('COMMIT_REVEAL_VAULT_ADDRESS', plain.addresses)

    // A devnet's verifiers are compiled with the development keys in them. `deploy` fills templates in instead.
    for (const circuit of CIRCUITS) {
      const names = VERIFIER_TEMPLATES[circuit].match(/(?<=\{)\w+/g) ?? []
      const numbers = Object.fromEntries(names.map((name) => [name, keccak256(toHex(name + chainId))]))
      add(VERIFIER_KEYS[circuit], await codeAt(await operator.deploy(verifierCode(numbers, circuit))), numbers)
    }
    return found
  } finally {
    await anvil.stop()
  }
}

/** Deploys twice, so that an immutable which the doctor could not check stops the build. */
export async function takeFingerprints(): Promise<Fingerprints> {
  const [first = {}, second = {}] = await Promise.all(CHAIN_IDS.map(fingerprintsOn))
  const unexplained = Object.keys(first).filter((name) => !isDeepStrictEqual(first[name], second[name]))
  if (unexplained.length > 0)
    throw new Error(
      `The code of ${unexplained.join(', ')} holds an unknown value that differs between deployments. Add it to computedValues or deployAll.`,
    )
  return first
}
