import { poseidon1 } from 'poseidon-lite/poseidon1'
import { poseidon2 } from 'poseidon-lite/poseidon2'
import { poseidon3 } from 'poseidon-lite/poseidon3'
import { bytesToBigInt, type Hex, keccak256 } from 'viem'
import { randomBytes } from './bytes.ts'

/** The BN254 scalar field's order. */
export const FIELD = 21888242871839275222246405745257275088548364400416034343698204186575808495617n

export const hash1 = (a: bigint) => poseidon1([a])
export const hash2 = (a: bigint, b: bigint) => poseidon2([a, b])
export const hash3 = (a: bigint, b: bigint, c: bigint) => poseidon3([a, b, c])

export const keccakField = (data: Hex) => BigInt(keccak256(data)) % FIELD

/** Reducing 384 bits leaves a bias below 2^-128. */
export const randomField = () => bytesToBigInt(randomBytes(48)) % FIELD
