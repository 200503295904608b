import {
  type Address,
  concatHex,
  encodeAbiParameters,
  getAddress,
  getCreate2Address,
  type Hex,
  keccak256,
  numberToHex,
  parseAbiParameters,
  slice,
} from 'viem'

const RESERVED_MARKER = '0x47485354'

export interface TokenDetails {
  name: string
  symbol: string
  decimals: number
}

/** A salt that only `deployer` may use, so nobody can take its address from the mempool. */
export function reservedSalt(deployer: Address, nonce: bigint): Hex {
  return concatHex([deployer.toLowerCase() as Hex, RESERVED_MARKER, numberToHex(nonce, { size: 8 })])
}

/** Undefined for a plain salt. */
export function saltReservedFor(salt: Hex): Address | undefined {
  return slice(salt, 20, 24) === RESERVED_MARKER ? getAddress(slice(salt, 0, 20)) : undefined
}

export function tokenInitCodeHash(creationCode: Hex, { name, symbol, decimals }: TokenDetails): Hex {
  const details = encodeAbiParameters(parseAbiParameters('string, string, uint8'), [name, symbol, decimals])
  return keccak256(concatHex([creationCode, details]))
}

export function tokenAddress(factory: Address, salt: Hex, initCodeHash: Hex): Address {
  return getCreate2Address({ from: factory, salt, bytecodeHash: initCodeHash })
}
