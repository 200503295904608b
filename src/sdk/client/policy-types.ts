// Money under a policy, its witnesses and its heirs. Times are Unix seconds, and periods are seconds.
import type { Address, Hex } from 'viem'
import type { CommitRequest, Idempotent, OrMax, Plan, Receipt, Sending, WithWallet } from './transfer-types.ts'
import type { CallOptions, KnownToken } from './types.ts'

/** A policy to commit under. Nobody can change or lift it afterwards. For a dead man's switch, see `heirs.commit`. */
export type NewPolicy =
  /** Whatever is not revealed by `notAfter` is destroyed. */
  | { kind: 'timelock'; notBefore?: number; notAfter?: number }
  | { kind: 'destinations'; allowed: readonly string[] }
  | { kind: 'witnesses'; threshold: number; witnesses: readonly string[] }
  /** Any contract that implements `IRevealPolicy`. If it never allows a reveal, the money is lost. */
  | { kind: 'custom'; policyId: string; policyParams?: string }

/** What a note's policy means. A `notAfter` of zero never comes. Later releases may add kinds. */
export type Policy =
  | { kind: 'timelock'; notBefore: number; notAfter: number }
  | { kind: 'destinations'; allowed: readonly Address[] }
  | { kind: 'witnesses'; threshold: number; witnesses: readonly Address[] }
  | { kind: 'switch'; owner: Address; start: number; period: number }
  | { kind: 'custom'; policyId: Address; policyParams: Hex }

export interface PolicyNote {
  /** After a partial reveal, the rest is a new note with a new id. */
  id: string
  token: KnownToken
  amount: bigint
  policy: Policy
  /** `held` does not promise a reveal: the policy may still want approvals, or another recipient. */
  status: 'held' | 'locked' | 'expired' | 'revealed'
  /** When a time lock or a dead man's switch opens. */
  opensAt?: number
  /** Whether someone else sent it. That is no payment until it is revealed, since its policy may never allow that. */
  received: boolean
}

export type PolicyCommitRequest = OrMax<CommitRequest> & { policy: NewPolicy }

export interface NoteRevealRequest extends Idempotent {
  /** The id of a `PolicyNote`. */
  note: string
  /** What arrives. The rest stays under the policy. */
  amount: bigint | 'max'
  to: string
}

export type PolicyRevealRequest = NoteRevealRequest & Sending & { gasDrop?: bigint }

export interface AccountPolicies {
  /**
   * Plans `commit`, and sends nothing. The plan's `warnings` name a lock of more than a year, an expiry and a custom policy.
   * @example
   * const { warnings, send } = await account.policies.planCommit({ wallet, token: 'gUSDC', amount, policy })
   */
  planCommit(request: PolicyCommitRequest, options?: CallOptions): Promise<Plan>
  /**
   * Moves tokens from a wallet into a note under a policy. The whole policy is public.
   * @throws GhostError `INVALID_POLICY` if a built-in policy could never allow a reveal, or a custom one is no contract.
   * @example
   * const policy = { kind: 'timelock', notBefore: Date.parse('2030-01-01T00:00Z') / 1000 } as const
   * await account.policies.commit({ wallet, token: 'gUSDC', amount: parseAmount('100', 6), policy })
   */
  commit(request: PolicyCommitRequest, options?: CallOptions): Promise<Receipt>
  /**
   * Lists the account's notes under a policy, oldest first.
   * @example
   * const locked = (await account.policies.list()).filter(({ status }) => status === 'locked')
   */
  list(options?: CallOptions): Promise<PolicyNote[]>
  /**
   * Returns one note, even if it has been revealed.
   * @throws GhostError `NOTE_UNAVAILABLE` if the account has no note under a policy with this id.
   * @example
   * const { status, token } = await account.policies.get(id)
   */
  get(id: string, options?: CallOptions): Promise<PolicyNote>
  /**
   * Plans `reveal`, and sends nothing.
   * @example
   * const { fee, send } = await account.policies.planReveal({ note: note.id, amount: 'max', to })
   */
  planReveal(request: PolicyRevealRequest, options?: CallOptions): Promise<Plan>
  /**
   * Reveals all or part of one note. For a note with witnesses, see `approvals.request`.
   * @throws GhostError `POLICY_REFUSED`, before any proving for a built-in policy.
   * @example
   * const [note] = await account.policies.list()
   * await account.policies.reveal({ note: note.id, amount: 'max', to: '0x7099…79C8' })
   */
  reveal(request: PolicyRevealRequest, options?: CallOptions): Promise<Receipt>
}

export interface ListedPolicy {
  address: Address
  /** Anyone can list any contract under any name. */
  name: string
  /** Solidity types, such as `uint256 limit, address[] allowed`. */
  paramTypes: string
}

export interface Policies {
  /**
   * Returns the oldest 200 listings of the policy registry. A listing vouches for nothing.
   * @example
   * for (const { name, address } of await ghostlight.policies.listed()) console.log(name, address)
   */
  listed(options?: CallOptions): Promise<ListedPolicy[]>
  /**
   * Asks a custom policy about a made-up reveal. The answer is only a hint, and the RPC node sees the question.
   * @throws GhostError `INVALID_POLICY` if there is no contract at the address.
   * @example
   * const verdict = await ghostlight.policies.test({ token: 'gUSDC', policyId, policyParams: '0x' })
   */
  test(
    request: { token: string; policyId: string; policyParams?: string },
    options?: CallOptions,
  ): Promise<'allows' | 'refuses' | 'fails'>
}

/** A reveal that awaits approvals, as worked out from its link and the chain. */
export interface Approval {
  /** For the witnesses. It shows the amount and the recipient, and cannot move the money. */
  link: string
  /** `approved` means that it can be sent. `revealed` means that its note is spent, by this reveal or by another. */
  status: 'waiting' | 'approved' | 'lapsed' | 'revealed'
  token: KnownToken
  /** What arrives. */
  amount: bigint
  /** The zero address means a private payment, whose payee and amount the link does not show. */
  to: Address
  /** What `relayer` takes on top. It is zero in the requests that this SDK makes. */
  fee: bigint
  relayer: Address
  /** Whether a rest stays under the policy. Its amount and its holder cannot be seen. */
  leavesRest: boolean
  /** Undefined if the request never lapses. */
  expiresAt?: number
  /** What a witness's wallet shows when it approves. */
  digest: Hex
  witnesses: readonly Address[]
  threshold: number
  approvedBy: readonly Address[]
}

export interface OwnApproval extends Approval {
  /** The id of the unfinished transfer, for `finish` and `giveUp`. */
  id: string
}

/** `send` stores the request, sets its note aside, and sends no transaction. */
export type ApprovalPlan = Omit<Plan, 'send'> & { send(options?: CallOptions): Promise<OwnApproval> }

export interface AccountApprovals {
  /**
   * Plans `request`, and stores nothing.
   * @example
   * const { warnings, send } = await account.approvals.planRequest({ note: note.id, amount, to })
   */
  planRequest(request: NoteRevealRequest, options?: CallOptions): Promise<ApprovalPlan>
  /**
   * Starts the reveal of a note with witnesses, and returns the link to send them. The request is good for 30 days and
   * lives in this storage, so finish it here. Repeating it returns the same link.
   * @throws GhostError `INVALID_POLICY` if the note has no witnesses.
   * @example
   * const { id, link } = await account.approvals.request({ note: note.id, amount: 'max', to: '0x7099…79C8' })
   */
  request(request: NoteRevealRequest, options?: CallOptions): Promise<OwnApproval>
  /**
   * Lists the account's unfinished requests, with who has approved each.
   * @example
   * const ready = (await account.approvals.list()).filter(({ status }) => status === 'approved')
   */
  list(options?: CallOptions): Promise<OwnApproval[]>
  /**
   * Plans `finish`, and sends nothing.
   * @example
   * const { warnings, send } = await account.approvals.planFinish({ id, wallet })
   */
  planFinish(request: WithWallet & { id: string }, options?: CallOptions): Promise<Plan>
  /**
   * Sends an approved reveal from a wallet. No relayer can send it, because an approval fixes the fee and the deadline.
   * @throws GhostError `POLICY_REFUSED` if approvals are missing, or the request has lapsed.
   * @example
   * await account.approvals.finish({ id, wallet })
   */
  finish(request: WithWallet & { id: string }, options?: CallOptions): Promise<Receipt>
}

export interface Approvals {
  /**
   * Returns what a request's link asks for, and who has approved it. A link does not show who made it.
   * @throws GhostError `INVALID_INPUT` if the link is damaged, or is for another deployment.
   * @example
   * const { amount, to, status } = await ghostlight.approvals.get(link)
   */
  get(link: string, options?: CallOptions): Promise<Approval>
  /**
   * Checks that `approve` would work, and sends nothing.
   * @example
   * const { amount, to, send } = await ghostlight.approvals.planApprove({ link, wallet })
   */
  planApprove(
    request: WithWallet & { link: string },
    options?: CallOptions,
  ): Promise<Approval & { send(options?: CallOptions): Promise<Approval> }>
  /**
   * Approves a request from a witness's wallet, in public and for good. Repeating it sends nothing.
   * @throws GhostError `WRONG_WALLET` if the wallet is no witness, or `POLICY_REFUSED` if the request is over.
   * @example
   * const { approvedBy, threshold } = await ghostlight.approvals.approve({ link, wallet })
   */
  approve(request: WithWallet & { link: string }, options?: CallOptions): Promise<Approval>
}

/** The wallet owns the switch. `period` is how long it may go without checking in. */
export type HeirCommitRequest = OrMax<CommitRequest> & { period: number }

export interface Inheritance {
  id: string
  token: KnownToken
  /** What is left behind the link. */
  amount: bigint
  /** For the heir. Whoever has it can take the money from `opensAt` on. */
  link: string
  /** The wallet that checks in. */
  owner: Address
  period: number
  opensAt: number
}

export interface TakeBackRequest extends WithWallet, Idempotent {
  /** The id of an `Inheritance`. */
  id: string
  /** By default, all that is left. */
  amount?: bigint | 'max'
  /** By default, the wallet. */
  to?: string
}

export interface AccountHeirs {
  /**
   * Plans `commit`, and sends nothing.
   * @example
   * const { warnings, send } = await account.heirs.planCommit({ wallet, token: 'gUSDC', amount, period: 90 * 86_400 })
   */
  planCommit(request: HeirCommitRequest, options?: CallOptions): Promise<Plan>
  /**
   * Moves tokens from a wallet behind a link, which opens once that wallet has not checked in for `period`. The heir
   * uses `ghostlight.openLink`, and needs no account.
   * @throws GhostError `INVALID_POLICY` for a period of zero, or of more than a hundred years.
   * @example
   * const { link } = await account.heirs.commit({ wallet, token: 'gUSDC', amount, period: 90 * 86_400 })
   */
  commit(request: HeirCommitRequest, options?: CallOptions): Promise<Receipt>
  /**
   * Lists the money that the account has left for heirs and that nobody has revealed yet, oldest first.
   * @throws GhostError `WATCH_ONLY`, since a viewing key cannot open the links.
   * @example
   * for (const { opensAt } of await account.heirs.list()) console.log('Check in by', new Date(1000 * opensAt))
   */
  list(options?: CallOptions): Promise<Inheritance[]>
  /**
   * Returns one inheritance, even if nothing is left of it.
   * @throws GhostError `NOTE_UNAVAILABLE` if the account made none with this id.
   * @example
   * const { amount, link } = await account.heirs.get(id)
   */
  get(id: string, options?: CallOptions): Promise<Inheritance>
  /**
   * Returns a calendar file with a repeating reminder to check in. It names no amount, address or site.
   * @example
   * await writeFile('check-in.ics', await account.heirs.reminder(id))
   */
  reminder(id: string, options?: CallOptions): Promise<string>
  /**
   * Plans `takeBack`, and sends nothing.
   * @example
   * const { amount, send } = await account.heirs.planTakeBack({ id, wallet })
   */
  planTakeBack(request: TakeBackRequest, options?: CallOptions): Promise<Plan>
  /**
   * Reveals money that was left for an heir. While the switch is shut, the owner's wallet approves the reveal first, in a
   * transaction of its own.
   * @throws GhostError `WRONG_WALLET` if the switch is shut and the wallet is not its owner.
   * @example
   * const [{ id }] = await account.heirs.list()
   * await account.heirs.takeBack({ id, wallet })
   */
  takeBack(request: TakeBackRequest, options?: CallOptions): Promise<Receipt>
}

export interface Heirs {
  /**
   * Restarts the period of every switch that the wallet owns, in one public transaction.
   * @example
   * await ghostlight.heirs.checkIn({ wallet })
   */
  checkIn(request: WithWallet, options?: CallOptions): Promise<void>
}
