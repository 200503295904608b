import { type Address, getAddress, isAddressEqual } from 'viem'
import { GhostError } from '../../protocol/error.ts'
import { bridgeContracts } from '../bridge/config.ts'
import type { Deployment } from '../deployment.ts'
import { tidy } from './text.ts'

const invalid = (message: string) => new GhostError('INVALID_ADDRESS', message)

/** A public address, checksummed. One letter case throughout carries no checksum, and is accepted. */
export function parseAddress(input: string): Address {
  const text = tidy(input)
  if (text === '') throw invalid('Enter an address.')
  if (/^ghost/i.test(text)) throw invalid('This is a private address. A public one, starting with 0x, is needed here.')
  const digits = /^0x([0-9a-f]{40})$/i.exec(text)?.[1]
  if (!digits) throw invalid('An address is 0x followed by 40 characters, each 0–9 or a–f.')
  const address = getAddress(`0x${digits.toLowerCase()}`)
  if (digits !== digits.toLowerCase() && digits !== digits.toUpperCase() && address !== `0x${digits}`) {
    throw invalid('This address fails its checksum, so it probably has a typing mistake. Copy it again.')
  }
  return address
}

/** Precompiles and burn addresses such as 0x…dEaD lie below this. */
const LOWEST_OWNED_ADDRESS = 0x10000n

export const lostThere = (what: string) => invalid(`This is ${what}. Money sent there would be lost.`)

/** Refuses what the deployment's settings show to be a loss, at once, as for a form. `checkRecipient` does the rest. */
export function parseRecipient(input: string, deployment: Deployment, token: Address): Address {
  const address = parseAddress(input)
  const among = (addresses: Address[]) => addresses.some((other) => isAddressEqual(other, address))
  const { plainToken, demoItems = {} } = deployment.devnet ?? {}
  if (BigInt(address) === 0n) throw lostThere('the zero address')
  if (BigInt(address) < LOWEST_OWNED_ADDRESS) throw lostThere('an address that nobody owns')
  if (among([token])) throw lostThere('the token’s own contract')
  if (among([deployment.contractAddresses.COMMIT_REVEAL_VAULT_ADDRESS])) throw lostThere('the vault')
  if (among(Object.values(deployment.contractAddresses))) throw lostThere('one of Ghostlight’s contracts')
  if (among(Object.values(deployment.tokenConfigs).map((config) => config.address)))
    throw lostThere('a token’s contract')
  if (address === plainToken) throw lostThere('a token’s contract')
  if (among(Object.values(demoItems))) throw lostThere('a collection’s contract')
  if (among(bridgeContracts(deployment.bridgeConfig))) throw lostThere('one of the bridge’s tokens or contracts')
  return address
}
