import type { TransferJournal } from './account-types.ts'
import type { Item, Ticket } from './application-types.ts'
import type { Policy } from './policy-types.ts'
import type { Idempotent, Plan, Receipt, Sending } from './transfer-types.ts'
import type { CallOptions, KnownToken } from './types.ts'

/** An item or a ticket is revealed whole, and needs `wallet`. */
export interface LinkRevealRequest extends Sending, Idempotent {
  to: string
  /** Of an inheritance. By default, all that is left after the fee. */
  amount?: bigint | 'max'
  gasDrop?: bigint
}

/** What a secret link held when it was opened. */
export interface OpenedLink extends TransferJournal {
  /** `reveal` sends any of them to a public address. A gift can instead be claimed in private, with `account.claim`. */
  kind: 'gift' | 'inheritance' | 'item' | 'ticket'
  token: KnownToken
  /** What is left, which is zero once the link has been used. */
  amount: bigint
  /** An inheritance's switch, and when it opens unless its owner checks in again, in Unix seconds. */
  policy?: Policy
  opensAt?: number
  item?: Item
  ticket?: Ticket
  /**
   * Plans `reveal`, and sends nothing.
   * @example
   * const { amount, fee, send } = await opened.planReveal({ to })
   */
  planReveal(request: LinkRevealRequest, options?: CallOptions): Promise<Plan>
  /**
   * Sends a gift, an inheritance or an item to a public address, or uses a ticket for it. Money needs no wallet.
   * @throws GhostError `POLICY_REFUSED` while the switch is shut, or `NOTE_UNAVAILABLE` if the link has been used.
   * @example
   * await (await ghostlight.openLink(link)).reveal({ to: '0x7099…79C8' })
   */
  reveal(request: LinkRevealRequest, options?: CallOptions): Promise<Receipt>
}

export interface RequestedPayment {
  /** A `ghost1…` address. */
  to: string
  token?: KnownToken
  amount?: bigint
  /** Pass it on to `account.pay`, so that the payee sees the request as paid. */
  reference?: string
}

export interface Recipient extends RequestedPayment {
  /** `pay` for a `ghost1…` address, and `reveal` for a public one. */
  kind: 'pay' | 'reveal'
  /** In its canonical form. */
  to: string
}

export interface Links {
  /**
   * Reads a `0x` or `ghost1` address, a request link, or an `ethereum:` URI (EIP-681), as the app's Send page does.
   * @throws GhostError `INVALID_ADDRESS`, or `INVALID_INPUT` for a link of another chain, token or purpose.
   * @example
   * const { kind, to, token, amount, reference } = await ghostlight.readRecipient(scanned)
   * if (token?.listed && amount) await account[kind]({ to, token: token.address, amount, reference })
   */
  readRecipient(text: string, options?: CallOptions): Promise<Recipient>
  /**
   * Opens the link of a gift, an inheritance, an item or a ticket, without an account. Keep such a link secret.
   * @throws GhostError `INVALID_INPUT` if the link is damaged, or `NOTE_UNAVAILABLE` if nothing was ever behind it.
   * @example
   * const { kind, amount, token, opensAt } = await ghostlight.openLink(link)
   */
  openLink(link: string, options?: CallOptions): Promise<OpenedLink>
  /**
   * Reads a link from `account.requestPayment`, or from the app's Receive page. It does not show who made it.
   * @throws GhostError `INVALID_INPUT` if the link is damaged, or names a token that the deployment does not have.
   * @example
   * const { to, token, amount, reference } = await ghostlight.readPaymentRequest(link)
   * if (token?.listed && amount) await account.pay({ to, token: token.address, amount, reference })
   */
  readPaymentRequest(link: string, options?: CallOptions): Promise<RequestedPayment>
}
