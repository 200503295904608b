import type { Address } from 'viem'
import type { Label } from '../../protocol/label.ts'
import type { TagSource } from '../../protocol/tag.ts'
import { median } from '../chain/calibration.ts'
import type { RecentSpend } from '../chain/gas-receipts.ts'
import type { Deployment, Token } from '../config/deployment.ts'
import { decodeRule } from '../contracts/policies/rules.ts'
import type { Ledger } from '../sync/ledger.ts'
import type { Activity } from './activity.ts'
import type { Delivery } from './deliveries.ts'
import type { Forwarded } from './forwarded.ts'
import type { IssuedNote } from './issued-notes.ts'
import type { OwnedNote } from './notes.ts'

/** The notes that share a label, and so hide among one another. */
export interface NoteClass {
  tag: bigint
  label: Label
  notes: number
  /** In the order of their commits. */
  leaves: bigint[]
  /** Whom they were revealed to. */
  recipients: Address[]
  isRevoked: boolean
}

/** What anyone can see, checked against the contracts at `block`. */
export interface PoolView {
  block: number
  /** That block's time, in Unix seconds. */
  time: number
  /** What is in a later block is still confirming: a reorg could undo it. */
  settledBlock: number
  treeSize: number
  /** Whether one spend can take up to four notes. A vault of the first release takes one. */
  canSpendMany: boolean
  /** Whether older senders, recipients, fees and times are the relayer's word. Notes and spends never are. */
  fromSnapshot: boolean
  /** Every token that the factory deployed. Anyone can deploy one, under any name. */
  tokens: (Token & { deployer: Address })[]
  /** In the applications' and passes' vaults: each kind of note. */
  classes: NoteClass[]
  /** The vault's newest spends, whose receipts show what one takes on this chain. */
  recentSpends: RecentSpend[]
}

export interface AccountView extends PoolView {
  /** Oldest first, spent ones included. */
  notes: OwnedNote[]
  /** Newest first. */
  activity: Activity[]
  issuedNotes: IssuedNote[]
  deliveries: Delivery[]
  /** Empty for a watch-only account, which cannot derive its forwarders. */
  forwarded: Forwarded[]
  /** What relayers have lately been paid for a spend of each token. Reading it tells nobody which token is held. */
  usualFees: Map<Address, bigint>
  /** When the owner of each switch above last checked in. */
  checkIns: Record<Address, number>
}

export function noteClasses(ledger: Ledger): NoteClass[] {
  const classes = new Map<bigint, NoteClass>()
  for (const { tag, leaf } of ledger.notes) {
    const known = classes.get(tag)
    const label = ledger.sourceOf(tag).label as Label
    if (known) known.notes = known.leaves.push(leaf)
    else classes.set(tag, { tag, label, notes: 1, leaves: [leaf], recipients: [], isRevoked: ledger.revoked.has(tag) })
  }
  for (const { tag, recipient } of ledger.spendsByNullifier.values()) classes.get(tag ?? 0n)?.recipients.push(recipient)
  return [...classes.values()]
}

const FEES_SAMPLED = { events: 2000, spends: 15 }

/** The median of each token's latest fees. */
export function usualFeesOf({ entries }: Ledger): AccountView['usualFees'] {
  const paid = new Map<Address, bigint[]>()
  for (const { event } of entries.slice(-FEES_SAMPLED.events))
    if (event.kind === 'spend' && event.fee > 0n)
      paid.set(event.token, [...(paid.get(event.token) ?? []), event.fee].slice(-FEES_SAMPLED.spends))
  return new Map([...paid].map(([token, fees]) => [token, median(fees) as bigint]))
}

const RECEIPTS_SAMPLED = { events: 50, spends: 3 }

/** Not those that are still a relayer's word: it could give each user a hash of their own to ask the node about. */
export function recentSpendsOf({ entries, joins, uncheckedBlocks }: Ledger): RecentSpend[] {
  const spends = new Map<string, RecentSpend>()
  for (const { event } of entries.slice(-RECEIPTS_SAMPLED.events)) {
    if (event.kind !== 'spend' || event.block <= (uncheckedBlocks?.to ?? -1)) continue
    const { transaction, nullifier, outLeaves } = event
    const inputs = joins.get(nullifier)?.filter(Boolean).length ?? 1
    spends.set(transaction, { transaction, inputs, outputs: outLeaves.filter(Boolean).length })
  }
  return [...spends.values()].slice(-RECEIPTS_SAMPLED.spends)
}

export function checkInsOf(
  { evidence }: Ledger,
  deployment: Deployment,
  sources: TagSource[],
): AccountView['checkIns'] {
  const entries = sources.flatMap(({ policy }) => {
    const rule = policy && decodeRule(deployment, policy)
    return policy && rule?.kind === 'switch' ? [[rule.owner, evidence.lastCheckIn(policy.policyId, rule.owner)]] : []
  })
  return Object.fromEntries(entries)
}

/** What is held under a policy. */
export const ruledNotes = ({ notes }: Pick<AccountView, 'notes'>) =>
  notes.filter((note) => !note.spend && note.policy && note.value > 0n)

/** Notes under a policy are left out, since they may be impossible to spend. */
export const plainNotes = ({ notes }: Pick<AccountView, 'notes'>) =>
  notes.filter((note) => !note.spend && !note.policy && note.value > 0n)

export function privateBalances(view: Pick<AccountView, 'notes'>): Map<Address, bigint> {
  const balances = new Map<Address, bigint>()
  for (const { token, value } of plainNotes(view)) balances.set(token, (balances.get(token) ?? 0n) + value)
  return balances
}
