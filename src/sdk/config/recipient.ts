import { type Address, isAddressEqual } from 'viem'
import { GhostError } from '../../protocol/error.ts'
import { parseAddress } from '../core/address.ts'
import { bridgeContracts } from './bridge.ts'
import type { Deployment } from './deployment.ts'

/** Precompiles and burn addresses such as 0x…dEaD lie below this. */
const LOWEST_OWNED_ADDRESS = 0x10000n

export const lostThere = (what: string) =>
  new GhostError('INVALID_ADDRESS', `This is ${what}. Money sent there would be lost.`)

/**
 * Refuses a recipient at which funds would be lost, judging by the settings alone, which suits a form. `checkRecipient`
 * does the rest.
 */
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
