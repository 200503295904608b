// Recognises one build of a contract at any address and on any chain.
import { type Address, domainSeparator, encodeAbiParameters, type Hex, keccak256, parseAbiParameters } from 'viem'
import { bytesOf, hexOf, wordHex } from '../protocol/bytes.ts'
import { keccakField } from '../protocol/field.ts'

/** A slot holds a value that differs between deployments: an immutable, a library's address, or a number of the key. */
export interface Fingerprint {
  /** Keccak-256 of the code with zeros in every slot. */
  hash: string
  /** By the name of the value, its length and every position of it, in bytes. */
  slots: Record<string, { length: number; at: number[] }>
}

/** By a contract's name, the forms of its code. The name is its key in `contractAddresses`, where it has one. */
export type Fingerprints = Record<string, Fingerprint[]>

export type Values = Record<string, Hex>

/** The name under which the transaction that creates the vault is fingerprinted. */
export const VAULT_CREATION = 'creation of the vault'

/** What constructors compute from the chain and their own address. Released fingerprints rely on each name's formula. */
export const computedValues = (chainId: number, address: Address): Values => ({
  'chain id': wordHex(BigInt(chainId)),
  scope: wordHex(keccakField(encodeAbiParameters(parseAbiParameters('uint256, address'), [BigInt(chainId), address]))),
  'signing domain': domainSeparator({
    domain: { name: 'Ghostlight Forwarder', version: '1', chainId, verifyingContract: address },
  }),
})

function hashWithout(slots: Fingerprint['slots'], code: Hex) {
  const bytes = bytesOf(code)
  for (const { length, at } of Object.values(slots)) for (const start of at) bytes.fill(0, start, start + length)
  return keccak256(bytes)
}

/** Makes a slot of every place where the code holds one of `values`, which must be too irregular to occur by chance. */
export function fingerprintOf(code: Hex, values: Values): Fingerprint {
  const slots: Fingerprint['slots'] = {}
  for (const [name, value] of Object.entries(values)) {
    const at = [...code.slice(2).matchAll(new RegExp(value.slice(2), 'gi'))].map(({ index }) => index / 2)
    if (at.length > 0) slots[name] = { length: bytesOf(value).length, at }
  }
  return { hash: hashWithout(slots, code), slots }
}

/** What each slot holds, at each of its positions. Undefined if the rest of the code fits none of the fingerprints. */
export function readSlots(code: Hex, fingerprints: Fingerprint[]): [name: string, value: Hex][] | undefined {
  const bytes = bytesOf(code)
  const match = fingerprints.find(({ hash, slots }) => hashWithout(slots, code) === hash)
  return (
    match &&
    Object.entries(match.slots).flatMap(([name, { length, at }]) =>
      at.map((start): [string, Hex] => [name, hexOf(bytes.subarray(start, start + length))]),
    )
  )
}
