// Whether each contract is, byte for byte, what `deploy` would have put at its address.
import type { Hex, PublicClient } from 'viem'
import { GhostError } from '../protocol/error.ts'
import type { Check } from '../sdk/chain/checks.ts'
import type { Deployment } from '../sdk/config/deployment.ts'
import { computedValues, type Fingerprints, readSlots, VAULT_CREATION, type Values } from './fingerprint.ts'
import { vaultCreationCode } from './vault-creation.ts'
import { Warning } from './warning.ts'

export interface Expected {
  /** The builds that count as genuine. */
  builds: Fingerprints[]
  /** The contracts to check, by name. One that is left out is checked wherever another's code points to it. */
  addresses: Values
  /** By a verifier's name, its key's constants, from the site's files. Absent where those cannot be trusted. */
  keyNumbers: Record<string, Values | undefined>
}

const mismatch = (message: string) => new GhostError('CONFIG_INVALID', message)

export function codeChecks(
  client: PublicClient,
  { chainConfig: { chainId, deployBlock } }: Deployment,
  { builds, addresses, keyNumbers }: Expected,
): Check[] {
  const fingerprintsOf = (name: string) => builds.flatMap((build) => build[name] ?? [])

  /** No slot goes unchecked: it holds a known value, or the address of a contract that is then checked in turn. */
  async function checkCode(name: string, subject: string, code: Hex, contracts: Values, computed: Values = {}) {
    const slots = readSlots(code, fingerprintsOf(name))
    if (!slots)
      throw mismatch(`${subject} is not code that Ghostlight deploys there, in this release or an earlier one.`)
    const known = { ...contracts, ...computed, ...keyNumbers[name] }
    const unknown = Object.fromEntries(slots.filter(([slot]) => !known[slot]))
    for (const [slot, value] of slots) {
      const expected = known[slot] ?? unknown[slot]
      if (value !== expected?.toLowerCase())
        throw mismatch(`${subject} has ${value} as its ${slot}, and not ${expected}.`)
    }
    for (const slot of Object.keys(unknown)) {
      if (fingerprintsOf(slot).length === 0)
        throw new Warning('Its key was not checked, since the site’s proving files are missing or not its own.')
      await checkContract(slot, { ...contracts, ...unknown })
    }
  }

  async function checkContract(name: string, contracts: Values) {
    const address = contracts[name] as Hex
    const code = (await client.getCode({ address })) ?? '0x'
    await checkCode(name, `The code at ${address} (${name})`, code, contracts, computedValues(chainId, address))
  }

  /** Checks the creation code too: another constructor could leave the right code but store a forged root. */
  async function checkCreation(vault: Hex) {
    const code = await vaultCreationCode(client, vault, deployBlock).catch(() => undefined)
    if (!code)
      throw new Warning(
        `The nodes show no transaction that created the vault in deployBlock (${deployBlock}), so its storage could have been forged.`,
      )
    await checkCode(VAULT_CREATION, 'The transaction that created the vault', code, addresses)
  }

  const vault = addresses.COMMIT_REVEAL_VAULT_ADDRESS
  return [
    ...Object.keys(addresses).map((name) => ({ name, run: () => checkContract(name, addresses) })),
    ...(vault ? [{ name: VAULT_CREATION, run: () => checkCreation(vault) }] : []),
  ]
}
