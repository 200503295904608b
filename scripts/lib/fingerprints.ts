// For `npm run generate`: runs today's constructors on a scratch chain, and records the code that they leave.
import { isDeepStrictEqual } from 'node:util'
import { type Address, getContract, type Hex, keccak256, toHex } from 'viem'
import { startAnvil } from '../../src/devnet/anvil.ts'
import { createOperator, type Operator } from '../../src/devnet/operator.ts'
import { deployContracts } from '../../src/operator/deploy-contracts.ts'
import { computedValues, type Fingerprints, fingerprintOf, VAULT_CREATION } from '../../src/operator/fingerprint.ts'
import { verifierCode } from '../../src/operator/keys.ts'
import { vaultCreationCode } from '../../src/operator/vault-creation.ts'
import { ForwarderFactory, GhostVault } from '../../src/sdk/generated/abis.ts'
import { VERIFIER_TEMPLATE } from '../../src/sdk/generated/verifier.ts'

/** Too irregular to occur in code by chance. */
const CHAIN_IDS = [0x7c3a_91e5, 0x5d18_b6f3]

/** Every contract, also those that a constructor makes and the settings do not name. */
async function deployAll({ client, transact }: Operator) {
  const { contractAddresses, deployBlock } = await deployContracts(client, transact)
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
  return { addresses, creation: creation as Hex }
}

async function fingerprintsOn(chainId: number): Promise<Fingerprints> {
  const anvil = await startAnvil([], chainId)
  try {
    const operator = await createOperator(anvil, `operator of ${chainId}`)
    const codeAt = async (address: Address) => (await anvil.client.getCode({ address })) as Hex
    const { addresses, creation } = await deployAll(operator)
    const found: Fingerprints = { [VAULT_CREATION]: [fingerprintOf(creation, addresses)] }
    for (const [name, address] of Object.entries(addresses))
      found[name] = [fingerprintOf(await codeAt(address), { ...addresses, ...computedValues(chainId, address) })]

    // A devnet's verifier is compiled with the development key in it. `deploy` fills a template in instead.
    const names = VERIFIER_TEMPLATE.match(/(?<=\{)\w+/g) ?? []
    const numbers = Object.fromEntries(names.map((name) => [name, keccak256(toHex(name + chainId))]))
    const verifier = await codeAt(await operator.deploy(verifierCode(numbers)))
    found.GHOST_REDEMPTION_VERIFIER_ADDRESS?.push(fingerprintOf(verifier, numbers))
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
