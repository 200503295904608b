import type { Address, Hex } from 'viem'
import type { Label } from './label.ts'

/** A reveal policy, as the vault takes it. */
export interface Policy {
  policyId: Address
  policyParams: Hex
}

/** What a tag was made from. */
export interface TagSource {
  /** With a label, its authority. */
  token: Address
  policy?: Policy
  label?: Label
}
