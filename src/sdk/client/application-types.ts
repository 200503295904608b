// Items, tickets and passes.
import type { Address, Hex } from 'viem'
import type { Idempotent, Plan, Receipt, WithWallet } from './transfer-types.ts'
import type { CallOptions } from './types.ts'

export interface Item {
  standard: 721 | 1155
  collection: Address
  tokenId: bigint
  /** Always 1 for an ERC-721 item. */
  amount: bigint
}

/** A kind of ticket or pass. Anyone can use any name, so check the issuer. */
export interface Title {
  issuer: Address
  name: string
}

export interface Ticket extends Title {
  /** Its place, from 1, among all that its issuer has made under this name. Whoever learns it knows which ticket it is. */
  number: number
}

/** The account itself, a new link, or a `ghost1…` address. */
export type Holder = 'self' | 'link' | (string & {})

export interface HeldNote {
  id: string
  /** How many equal notes were ever made, this one included. It hides among those and no others. */
  anonymitySet: number
}

export interface UnusedLink {
  /** Whoever has it can reveal the note, with `ghostlight.openLink`. */
  link: string
}

export interface ItemCommitRequest extends WithWallet, Idempotent {
  collection: string
  tokenId: bigint
  /** How many of an ERC-1155 item. By default it is 1. */
  amount?: bigint
  /** By default, the account itself. A note cannot be passed on afterwards. */
  holder?: Holder
}

/** The wallet is public as the sender, so use one with no tie to you. */
export interface RedeemRequest extends WithWallet, Idempotent {
  /** The id of a `HeldNote`. */
  note: string
  to: string
}

/** The wallet is the issuer, and sends one transaction for each of up to 32 holders. */
export interface IssueRequest extends WithWallet, Idempotent {
  /** It is public. Holders hide only among those with the very same name, letter case included. */
  name: string
  holders: readonly Holder[]
}

export interface AccountItems {
  /**
   * Plans `commit`, and sends nothing.
   * @example
   * const { item, send } = await account.items.planCommit({ wallet, collection, tokenId: 42n })
   */
  planCommit(request: ItemCommitRequest, options?: CallOptions): Promise<Plan>
  /**
   * Moves an ERC-721 or ERC-1155 item from a wallet into the escrow, which the wallet approves first.
   * @throws GhostError `INSUFFICIENT_BALANCE` if the wallet does not hold the item.
   * @example
   * const { links } = await account.items.commit({ wallet, collection, tokenId: 42n, holder: 'link' })
   */
  commit(request: ItemCommitRequest, options?: CallOptions): Promise<Receipt>
  /**
   * Lists the items that the account holds, oldest first.
   * @example
   * for (const { id, collection, tokenId } of await account.items.list()) console.log(id, collection, tokenId)
   */
  list(options?: CallOptions): Promise<(HeldNote & Item)[]>
  /**
   * Lists the links that the account made for items, and that nobody has used yet.
   * @example
   * const [{ link }] = await account.items.links()
   */
  links(options?: CallOptions): Promise<(UnusedLink & Item)[]>
  /**
   * Plans `reveal`, and sends nothing.
   * @example
   * const { warnings, send } = await account.items.planReveal({ wallet, note: item.id, to })
   */
  planReveal(request: RedeemRequest, options?: CallOptions): Promise<Plan>
  /**
   * Sends an item from the escrow to a public address.
   * @throws GhostError `NOTE_UNAVAILABLE` if the account does not hold it.
   * @example
   * const [item] = await account.items.list()
   * await account.items.reveal({ wallet, note: item.id, to: '0x7099…79C8' })
   */
  reveal(request: RedeemRequest, options?: CallOptions): Promise<Receipt>
}

export interface AccountTickets {
  /**
   * Plans `issue`, and sends nothing.
   * @example
   * const { steps, send } = await account.tickets.planIssue({ wallet, name: 'Opening night', holders })
   */
  planIssue(request: IssueRequest, options?: CallOptions): Promise<Plan>
  /**
   * Issues one ticket to each holder.
   * @example
   * const { links } = await account.tickets.issue({ wallet, name: 'Opening night', holders: ['ghost1…', 'link'] })
   */
  issue(request: IssueRequest, options?: CallOptions): Promise<Receipt>
  /**
   * Lists the account's unused tickets, oldest first.
   * @example
   * const ticket = (await account.tickets.list()).find(({ issuer }) => issuer === theatre)
   */
  list(options?: CallOptions): Promise<(HeldNote & Ticket)[]>
  /**
   * Lists the links that the account made for tickets, and that nobody has used yet.
   * @example
   * for (const { name, link } of await account.tickets.links()) await sendPrivately(name, link)
   */
  links(options?: CallOptions): Promise<(UnusedLink & Ticket)[]>
  /**
   * Returns a CSV file of the tickets that the account has issued, or of those with one name. It holds the unused
   * links, so keep it secret.
   * @throws GhostError `INVALID_INPUT` if the account has issued none with that name.
   * @example
   * await writeFile('tickets.csv', await account.tickets.exportCsv({ name: 'Opening night' }))
   */
  exportCsv(request?: { name?: string }, options?: CallOptions): Promise<string>
  /**
   * Plans `use`, and sends nothing.
   * @example
   * const { warnings, send } = await account.tickets.planUse({ wallet, note: ticket.id, to })
   */
  planUse(request: RedeemRequest, options?: CallOptions): Promise<Plan>
  /**
   * Uses a ticket up to admit the address `to`, without showing which ticket it was.
   * @throws GhostError `NOTE_UNAVAILABLE` if the account does not hold it.
   * @example
   * await account.tickets.use({ wallet, note: ticket.id, to: '0x7099…79C8' })
   */
  use(request: RedeemRequest, options?: CallOptions): Promise<Receipt>
}

export interface IssuedTickets extends Title {
  issued: number
  /** One address for each ticket that was used. */
  admitted: Address[]
}

export interface Tickets {
  /**
   * Lists each kind of ticket that a wallet has issued, with the addresses that were admitted.
   * @example
   * for (const { name, issued, admitted } of await ghostlight.tickets.issuedBy(issuer))
   *   console.log(`${name}: ${admitted.length} of ${issued} used`)
   */
  issuedBy(issuer: string, options?: CallOptions): Promise<IssuedTickets[]>
  /**
   * Returns how many tickets were used for a guest's address. Addresses are public, so have the guest prove theirs.
   * @example
   * const isAdmitted = (await ghostlight.tickets.admissions({ issuer, name: 'Opening night', guest })) > 0
   */
  admissions(request: { issuer: string; name: string; guest: string }, options?: CallOptions): Promise<number>
}

export interface IssuedPasses extends Title {
  /** How many were granted. A holder hides among those and no others. */
  granted: number
  revoked: boolean
}

export interface Presentation {
  /** What the site's `gate.check` takes. It is good once, and for that site only. */
  presentation: string
  /** The site's page, with the presentation after its `#`. Open it in the browser that got the invitation. */
  url: string
}

export interface PresentationPlan {
  /** The origin that asks. Check that it is the site that you came from. */
  site: string
  pass: IssuedPasses
  warnings: string[]
  /**
   * Makes the proof. Nothing goes on chain, and nothing is sent to the site.
   * @example
   * location.assign((await plan.present()).url)
   */
  present(options?: CallOptions): Promise<Presentation>
}

export interface AccountPasses {
  /**
   * Plans `grant`, and sends nothing.
   * @example
   * const { steps, send } = await account.passes.planGrant({ wallet, name: 'Members', holders })
   */
  planGrant(request: IssueRequest, options?: CallOptions): Promise<Plan>
  /**
   * Grants a pass to each holder. A holder cannot be `'link'`.
   * @throws GhostError `ACCESS_DENIED` if the wallet has revoked this name.
   * @example
   * await account.passes.grant({ wallet, name: 'Members', holders: ['self', 'ghost1…'] })
   */
  grant(request: IssueRequest, options?: CallOptions): Promise<Receipt>
  /**
   * Lists each kind of pass that the account holds, revoked ones included.
   * @example
   * const valid = (await account.passes.list()).filter(({ revoked }) => !revoked)
   */
  list(options?: CallOptions): Promise<IssuedPasses[]>
  /**
   * Reads a site's invitation, and proves nothing yet.
   * @example
   * const { site, pass, present } = await account.passes.planPresent({ link })
   */
  planPresent(request: { link: string }, options?: CallOptions): Promise<PresentationPlan>
  /**
   * Answers the link from a site's `gate.invite` with a proof that the account holds the pass, but not which one.
   * @throws GhostError `NOTE_UNAVAILABLE` without such a pass, or `ACCESS_DENIED` if it was revoked.
   * @example
   * const { presentation } = await account.passes.present({ link })
   */
  present(request: { link: string }, options?: CallOptions): Promise<Presentation>
}

export interface Passes {
  /**
   * Lists each kind of pass that a wallet has granted.
   * @example
   * for (const { name, granted } of await ghostlight.passes.issuedBy(issuer)) console.log(name, granted)
   */
  issuedBy(issuer: string, options?: CallOptions): Promise<IssuedPasses[]>
  /**
   * Finds the passes that `revoke` would revoke, and sends nothing.
   * @example
   * const { granted, send } = await ghostlight.passes.planRevoke({ wallet, name: 'Members' })
   */
  planRevoke(
    request: WithWallet & { name: string },
    options?: CallOptions,
  ): Promise<IssuedPasses & { send(options?: CallOptions): Promise<void> }>
  /**
   * Revokes all of the wallet's passes with this name, for good. One holder cannot be shut out alone.
   * @throws GhostError `INVALID_INPUT` if the wallet has granted none with this name.
   * @example
   * await ghostlight.passes.revoke({ wallet, name: 'Members' })
   */
  revoke(request: WithWallet & { name: string }, options?: CallOptions): Promise<void>
}

export interface PassGate {
  /**
   * Starts a visit. Keep `challenge` in the visitor's cookie, and send them to `link`.
   * @example
   * const { challenge, link } = gate.invite('https://club.example/members')
   */
  invite(returnTo: string): { challenge: Hex; link: string }
  /**
   * Checks the presentation that a visitor came back with, and returns the challenge that it answers.
   * @throws GhostError `ACCESS_DENIED`.
   * @example
   * const isMember = (await gate.check(showing)) === cookies.challenge
   */
  check(showing: string): Promise<Hex>
}
