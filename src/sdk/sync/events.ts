import type { Address, Hex } from 'viem'
import type { Label } from '../../protocol/label.ts'
import type { PublishedNote } from '../../protocol/memo.ts'
import type { Pair } from '../../protocol/spend.ts'
import type { Token } from '../config/deployment.ts'

/** Where an event happened. */
export interface Origin {
  block: number
  blockHash: Hex
  transaction: Hex
  /** Unix seconds, where the node gives them with its logs. Asking for a block would show which one we care about. */
  time?: number
}

export interface NoteEvent extends PublishedNote, Origin {
  kind: 'note'
  leafIndex: number
  /** Absent for the output of a spend. */
  commit?: { token: Address; amount: bigint; sender: Address }
  /** Present only for a commit. Snapshots leave it out. */
  commitment?: Hex
}

export interface SpendEvent extends Origin {
  kind: 'spend'
  nullifier: bigint
  outLeaves: Pair<bigint>
  token: Address
  /** All that left the pool, fee included. */
  amount: bigint
  recipient: Address
  relayer: Address
  fee: bigint
  gasDrop?: bigint
  /** Present only in the applications' vault. */
  tag?: bigint
}

export interface TokenEvent extends Token, Origin {
  kind: 'token'
  deployer: Address
  /** What its address was made from. The names are bytes, since they need not be valid text. */
  deployedAs?: { name: Hex; symbol: Hex; salt: Hex }
}

export interface PolicyEvent extends Origin {
  kind: 'policy'
  tag: bigint
  token: Address
  policyId: Address
  policyParams: Hex
}

/** An approval or a check-in that a built-in policy recorded. */
export interface EvidenceEvent extends Origin {
  kind: 'evidence'
  policyId: Address
  act: 'approval' | 'check-in'
  by: Address
  /** The digest, or the time as a word. */
  value: Hex
}

/** What a forwarder sent on. */
export interface ForwardingEvent extends Origin {
  kind: 'forwarding'
  factory: Address
  forwarder: Address
  token: Address
  /** A position in `FORWARD_ACTIONS`. */
  action: number
  domain: number
  recipient: Address
  amount: bigint
  fee: bigint
  messageId: Hex
}

export interface LabelEvent extends Label, Origin {
  kind: 'label'
  tag: bigint
}

export interface RevocationEvent extends Origin {
  kind: 'revocation'
  tag: bigint
}

export type LedgerEvent =
  NoteEvent | SpendEvent | TokenEvent | PolicyEvent | EvidenceEvent | ForwardingEvent | LabelEvent | RevocationEvent

/** Thrown when the logs contradict each other or the contracts' state. */
export class Mismatch extends Error {}
