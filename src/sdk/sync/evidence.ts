import { type Address, concatHex, type Hex, keccak256, pad, toEventSelector, zeroHash } from 'viem'
import type { EvidenceEvent } from './events.ts'

const TOPICS = {
  approval: toEventSelector('Approved(address,bytes32)'),
  'check-in': toEventSelector('CheckedIn(address,uint256)'),
}

/** The approvals and check-ins that the built-in policies hold. */
export class Evidence {
  /** Each list is oldest first, so a reorg only shortens it. */
  readonly #lists = new Map<string, Hex[]>()

  /** What the policy's own `history()` must be. */
  historyOf(policyId: Address): Hex {
    return this.#lists.get(policyId)?.at(-1) ?? zeroHash
  }

  approvalsOf(policyId: Address, digest: Hex): Address[] {
    return [...(this.#lists.get(`${policyId} ${digest}`) ?? [])]
  }

  lastCheckIn(policyId: Address, owner: Address): number {
    return Number(this.#lists.get(`${policyId} ${owner}`)?.at(-1) ?? 0)
  }

  add(event: EvidenceEvent) {
    const { policyId, act, by, value } = event
    const history = keccak256(concatHex([this.historyOf(policyId), TOPICS[act], pad(by), value]))
    this.#list(policyId).push(history)
    this.#listOf(event).push(act === 'approval' ? by : value)
  }

  remove(event: EvidenceEvent) {
    this.#list(event.policyId).pop()
    this.#listOf(event).pop()
  }

  #listOf({ policyId, act, by, value }: EvidenceEvent) {
    return this.#list(`${policyId} ${act === 'approval' ? value : by}`)
  }

  #list(name: string): Hex[] {
    const list = this.#lists.get(name) ?? []
    this.#lists.set(name, list)
    return list
  }
}
