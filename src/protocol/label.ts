// The formulas of applications and passes.
import { type Address, encodeAbiParameters, type Hex, keccak256, parseAbiParameters, stringToHex } from 'viem'
import { keccakField } from './field.ts'

/** What a note of value 1 stands for. */
export interface Label {
  /** The application, or a pass's issuer. */
  authority: Address
  dataHash: Hex
  /** An application's data, or the name of a class of passes where it has one. */
  data?: Hex
}

export const labelTagOf = ({ authority, dataHash }: Label) =>
  keccakField(encodeAbiParameters(parseAbiParameters('address, bytes32'), [authority, dataHash]))

export function applicationContextOf(chainId: number, vault: Address, recipient: Address, data: Hex): bigint {
  const types = parseAbiParameters('uint256, address, address, bytes32')
  return keccakField(encodeAbiParameters(types, [BigInt(chainId), vault, recipient, keccak256(data)]))
}

export const audienceOf = (origin: string) => keccak256(stringToHex(origin))

export function presentationScopeOf(
  chainId: number,
  keyVault: Address,
  { audience, challenge, holderNonce }: { audience: Hex; challenge: Hex; holderNonce: Hex },
): bigint {
  const types = parseAbiParameters('uint256, address, bytes32, bytes32, bytes32')
  return keccakField(encodeAbiParameters(types, [BigInt(chainId), keyVault, audience, challenge, holderNonce]))
}

export const presentationContextOf = (presenter: Address) =>
  keccakField(encodeAbiParameters(parseAbiParameters('address'), [presenter]))
