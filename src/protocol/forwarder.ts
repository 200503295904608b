import { type Address, bytesToBigInt, concatHex, getContractAddress, type Hex, pad } from 'viem'
import { privateKeyToAccount } from 'viem/accounts'
import { deriveBytes, wordBytes, wordHex } from './bytes.ts'

const SECP256K1_ORDER = 0xfffffffffffffffffffffffffffffffebaaedce6af48a03bbfd25e8cd0364141n

/** In the order of the factory's enum. */
export const FORWARD_ACTIONS = ['transfer', 'bridge', 'unwrap'] as const
export type ForwardAction = (typeof FORWARD_ACTIONS)[number]

export interface Instruction {
  token: Address
  action: number
  via: Address
  domain: number
  recipient: Address
  amount: bigint
  relayer: Address
  fee: bigint
  nonce: bigint
  deadline: bigint
}

export interface SignedInstruction {
  owner: Address
  instruction: Instruction
  signature: Hex
}

const TYPES = {
  Instruction: [
    { name: 'token', type: 'address' },
    { name: 'action', type: 'uint8' },
    { name: 'via', type: 'address' },
    { name: 'domain', type: 'uint32' },
    { name: 'recipient', type: 'address' },
    { name: 'amount', type: 'uint256' },
    { name: 'relayer', type: 'address' },
    { name: 'fee', type: 'uint256' },
    { name: 'nonce', type: 'uint256' },
    { name: 'deadline', type: 'uint256' },
  ],
} as const

/** The key that the forwarder of one spend obeys. The twelve words and the chain give it again. */
export function forwarderKey(entropy: Uint8Array, nullifier: bigint) {
  const seed = bytesToBigInt(deriveBytes(entropy, 'ghostlight/forwarder/v1', 48, wordBytes(nullifier)))
  return privateKeyToAccount(wordHex((seed % (SECP256K1_ORDER - 1n)) + 1n))
}

/** An ERC-1167 proxy of the first contract that the factory made. */
export function forwarderAddress(factory: Address, owner: Address): Address {
  const implementation = getContractAddress({ from: factory, nonce: 1n })
  const bytecode = concatHex([
    '0x3d602d80600a3d3981f3363d3d373d3d3d363d73',
    implementation,
    '0x5af43d82803e903d91602b57fd5bf3',
  ])
  return getContractAddress({ opcode: 'CREATE2', from: factory, salt: pad(owner), bytecode })
}

export async function signInstruction(
  key: ReturnType<typeof forwarderKey>,
  { chainId, factory }: { chainId: number; factory: Address },
  instruction: Instruction,
): Promise<SignedInstruction> {
  const domain = { name: 'Ghostlight Forwarder', version: '1', chainId, verifyingContract: factory }
  const signature = await key.signTypedData({ domain, types: TYPES, primaryType: 'Instruction', message: instruction })
  return { owner: key.address, instruction, signature }
}
