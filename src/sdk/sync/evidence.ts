import {
  type Address,
  concatHex,
  encodeAbiParameters,
  type Hex,
  keccak256,
  pad,
  parseAbiParameters,
  toEventSelector,
  zeroHash,
} from 'viem'
import type { EvidenceEvent, ForwardingEvent } from './events.ts'

const TOPICS = {
  approval: toEventSelector('Approved(address,bytes32)'),
  'check-in': toEventSelector('CheckedIn(address,uint256)'),
}

const FORWARDING = parseAbiParameters('bytes32, address, address, uint8, uint32, address, uint256, uint256, bytes32')

/** Approvals, check-ins and forwardings. The contracts that record them each keep a history hash, as the vault does. */
export class Evidence {
  /** Each list is oldest first, so a reorg only shortens it. */
  readonly #lists = new Map<string, Hex[]>()

  readonly #forwardings = new Map<Address, ForwardingEvent[]>()

  /** What the contract's own `history()` must be. */
  historyOf(policyId: Address): Hex {
    return this.#lists.get(policyId)?.at(-1) ?? zeroHash
  }

  approvalsOf(policyId: Address, digest: Hex): Address[] {
    return [...(this.#lists.get(`${policyId} ${digest}`) ?? [])]
  }

  lastCheckIn(policyId: Address, owner: Address): number {
    return Number(this.#lists.get(`${policyId} ${owner}`)?.at(-1) ?? 0)
  }

  forwardingsOf(forwarder: Address): ForwardingEvent[] {
    return this.#forwardings.get(forwarder) ?? []
  }

  add(event: EvidenceEvent | ForwardingEvent) {
    if (event.kind === 'forwarding') {
      const { factory, forwarder, token, action, domain, recipient, amount, fee, messageId } = event
      const fields = [
        this.historyOf(factory),
        forwarder,
        token,
        action,
        domain,
        recipient,
        amount,
        fee,
        messageId,
      ] as const
      this.#list(factory).push(keccak256(encodeAbiParameters(FORWARDING, fields)))
      this.#forwardings.set(forwarder, [...this.forwardingsOf(forwarder), event])
      return
    }
    const { policyId, act, by, value } = event
    const history = keccak256(concatHex([this.historyOf(policyId), TOPICS[act], pad(by), value]))
    this.#list(policyId).push(history)
    this.#listOf(event).push(act === 'approval' ? by : value)
  }

  remove(event: EvidenceEvent | ForwardingEvent) {
    if (event.kind === 'forwarding') {
      this.#list(event.factory).pop()
      this.#forwardings.set(event.forwarder, this.forwardingsOf(event.forwarder).slice(0, -1))
      return
    }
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
