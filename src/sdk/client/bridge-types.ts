import type { Address, Chain, Hex, WalletClient } from 'viem'
import type { CallOptions, Idempotent, KnownToken, Plan, Receipt, Sending, WithWallet } from './types.ts'
import type { FromWallet, WalletPlan, WalletReceipt } from './wallet-types.ts'

/** An ERC-20 that is sent or arrives, on any chain. `listed` and `lookalikeOf` are those of its ghost token. */
export type Asset = Pick<KnownToken, 'address' | 'symbol' | 'decimals' | 'listed' | 'lookalikeOf'>

export interface Arriving {
  /** What the recipient gets, such as USDC for gUSDC. Its symbol is `tokens` if that cannot be learned. */
  arrivesAs: Asset
}

export interface BridgeRoute {
  /** `collateral`: the asset is locked on the other chain and minted here. `issuer`: it is locked here, and mirrored. */
  kind: 'collateral' | 'issuer'
  /** The ghost token. */
  token: KnownToken
  router: Address
  /** The other chain, for your own viem clients, and its Hyperlane domain. */
  chain: Chain
  domain: number
  remoteToken: Address
  remoteRouter: Address
}

/** A Hyperlane message. It is plain JSON, so it can be stored and followed later. */
export interface BridgeMessage {
  id: Hex
  stage: 'sent' | 'signed' | 'delivered'
  /** Each chain's Hyperlane domain, and a block from which to look for the message. */
  origin: { domain: number; fromBlock: number }
  destination: { domain: number; fromBlock: number }
  /** Whether it left a private account. It is then looked for in a window of blocks that everyone shares. */
  isPrivate?: boolean
}

export interface BridgeOptions extends CallOptions {
  /** Called when a message is first seen, and whenever its stage changes. */
  onMessage?(message: BridgeMessage): void
}

export interface BridgeRequest {
  /** The ghost token, by a listed symbol or its address. */
  token: string
  amount: bigint | 'max'
  /** The other chain's name, id or domain. It is needed only where the token has several routes. */
  chain?: string | number
  /** With `false`, the call returns once the message is sent. It is delivered either way. */
  wait?: boolean
}

/** The wallet is on the chain where the transfer starts. */
export type WalletBridgeRequest = BridgeRequest & FromWallet

export interface WalletBridgeDetails extends Arriving {
  /** What leaves the wallet. */
  paidWith: Asset
  origin: Chain
  destination: Chain
  /** The most that the bridge takes, in the coin of `origin`. */
  bridgeFee: bigint
  /** The route's own fee, in `paidWith`. It leaves the wallet on top of `amount`, all of which arrives. Most routes have none. */
  tokenFee: bigint
}

export interface WalletBridgeReceipt extends WalletReceipt {
  bridgeFee: bigint
  tokenFee: bigint
  message: BridgeMessage
}

export type WalletBridgePlan = WalletPlan<WalletBridgeReceipt, BridgeOptions> & WalletBridgeDetails

export type OpenRouteRequest = WithWallet & {
  token: string
  /** The other chain's name, id or domain. It is needed only where the deployment has several. */
  chain?: string | number
  /** A wallet on the other chain. It deploys the mirror, unless someone has done so. */
  remoteWallet?: WalletClient
  /**
   * The gas that each message pays for on the other chain, for good: a multiple of 50,000, from 150,000 to 5,000,000.
   * The default is 500,000. A factory of the first release has 150,000, and refuses any other with UNSUPPORTED.
   */
  deliveryGas?: bigint
  /** The same for each message that comes back to this chain. Each choice gives another mirror. */
  returnGas?: bigint
}

export interface RoutePlan {
  token: KnownToken
  chain: Chain
  /** What is still to do: `mirror` on the other chain, then `open` here. */
  steps: ('mirror' | 'open')[]
  /** The gas that a message pays for on the other chain, and on this one. */
  deliveryGas: bigint
  returnGas: bigint
  warnings: string[]
  /**
   * Sends the steps that are left, and returns the route. It is safe to call again after any failure.
   * @example
   * const route = await plan.send()
   */
  send(options?: CallOptions): Promise<BridgeRoute>
}

export interface Bridging {
  /**
   * Lists the deployment's routes, and then those that issuers have opened.
   * @example
   * const route = (await ghostlight.bridgeRoutes()).find(({ token }) => token.symbol === 'gUSDC')
   * const wallet = createWalletClient({ account, chain: route.chain, transport: http() })
   */
  bridgeRoutes(options?: CallOptions): Promise<BridgeRoute[]>
  /**
   * Plans `bridgeIn` or `bridgeOut`, with every check of the route, and sends nothing.
   * @example
   * const plan = await ghostlight.planBridge({ direction: 'in', wallet, token: 'gUSDC', amount: 'max' })
   * if (plan.bridgeFee < limit) await plan.send()
   */
  planBridge(
    request: WalletBridgeRequest & { direction: 'in' | 'out' },
    options?: CallOptions,
  ): Promise<WalletBridgePlan>
  /**
   * Brings tokens from a wallet on the other chain, and waits for their delivery. A retry does not send them twice.
   * @example
   * await ghostlight.bridgeIn({ wallet: remoteWallet, token: 'gUSDC', amount: 100_000_000n })
   */
  bridgeIn(request: WalletBridgeRequest, options?: BridgeOptions): Promise<WalletBridgeReceipt>
  /**
   * Takes a wallet's public tokens to the other chain. For private ones, see the account's `bridgeOut`.
   * @example
   * const { message } = await ghostlight.bridgeOut({ wallet, token: 'gUSDC', amount: 5_000_000n, wait: false })
   */
  bridgeOut(request: WalletBridgeRequest, options?: BridgeOptions): Promise<WalletBridgeReceipt>
  /**
   * Waits until a message is delivered or, with `wait: false`, reads its stage once.
   * @throws TRANSACTION_DROPPED if a reorg has removed the message.
   * @example
   * const { stage } = await ghostlight.followMessage(message, { wait: false })
   */
  followMessage(message: BridgeMessage, options?: BridgeOptions & { wait?: boolean }): Promise<BridgeMessage>
  /**
   * Plans `openRoute`, and sends nothing.
   * @example
   * const { steps } = await ghostlight.planRoute({ wallet, token: address })
   */
  planRoute(request: OpenRouteRequest, options?: CallOptions): Promise<RoutePlan>
  /**
   * Opens a route for a token that `wallet` owns. It cannot be undone. Repeating it goes on where it stopped.
   * @example
   * const { remoteToken } = await ghostlight.openRoute({ wallet, remoteWallet, token: address })
   */
  openRoute(request: OpenRouteRequest, options?: CallOptions): Promise<BridgeRoute>
}

export type PrivateBridgeRequest = BridgeRequest & Sending & Idempotent & { to: string }

export interface PrivateBridgeReceipt extends Receipt {
  /** One for each transaction. */
  messages: BridgeMessage[]
}

export interface PrivateBridgePlan extends Omit<Plan, 'send'>, Arriving {
  destination: Chain
  /** The coin that each message costs. A relayer includes it in `fee`, and a wallet pays it itself. */
  bridgeFee: bigint
  /**
   * Reveals the money to the other chain. It is safe to call again after any failure.
   * @example
   * const { messages } = await plan.send({ onMessage: ({ stage }) => console.log(stage) })
   */
  send(options?: BridgeOptions): Promise<PrivateBridgeReceipt>
}

/** Money that was revealed to one of the account's forwarders, but not yet bridged or unwrapped. */
export interface WaitingFunds {
  forwarder: Address
  token: KnownToken
  amount: bigint
  /** The reveal. */
  transaction: Hex
}

export interface SendOnRequest extends Sending {
  forwarder: string
  to: string
  /** `transfer` pays the ghost token itself, on this chain. */
  action: 'bridge' | 'unwrap' | 'transfer'
  /** For `bridge`, where the token has several routes. */
  chain?: string | number
  wait?: boolean
}

export interface SendOnTransfer {
  forwarder: Address
  action: SendOnRequest['action']
  token: KnownToken
  /** What arrives: all that waits, less the relayer's fee. */
  amount: bigint
  fee: bigint
  to: Address
  /** Whether it has gone there already, so that nothing more is sent. */
  resumed: boolean
}

export interface SendOnPlan extends SendOnTransfer, Arriving {
  destination: Chain
  relayer?: string
  /**
   * Sends the forwarder's money on. Only one attempt can land.
   * @example
   * const receipt = await plan.send()
   */
  send(options?: BridgeOptions): Promise<SendOnReceipt>
}

export interface SendOnReceipt extends SendOnTransfer {
  transaction: Hex
  /** Where it was bridged. */
  message?: BridgeMessage
}

export interface AccountBridging {
  /**
   * Plans `bridgeOut`, and sends nothing.
   * @example
   * const { amount, fee, warnings } = await account.planBridgeOut({ token: 'gUSDC', amount: 'max', to })
   */
  planBridgeOut(request: PrivateBridgeRequest, options?: CallOptions): Promise<PrivateBridgePlan>
  /**
   * Reveals private money to an address on another chain, and waits for its delivery. Its `kind` is `reveal`.
   * @throws ROUTE_UNSAFE with the reason `ROUTE_CHARGES_FEE`, before anything is spent, if the route takes a fee in the token.
   * @throws RELAY_FAILED with the reason `NOT_FORWARDED` if the money waits in a forwarder: see `sendOn`.
   * @example
   * await account.bridgeOut({ token: 'gUSDC', amount: 25_000_000n, to, idempotencyKey: 'invoice-7' })
   */
  bridgeOut(request: PrivateBridgeRequest, options?: BridgeOptions): Promise<PrivateBridgeReceipt>
  /**
   * Lists the money that waits in the account's forwarders, because a reveal was submitted without its instruction.
   * @example
   * for (const { forwarder, amount } of await account.waitingFunds()) console.log(forwarder, amount)
   */
  waitingFunds(options?: CallOptions): Promise<WaitingFunds[]>
  /**
   * Plans `sendOn`, and sends nothing.
   * @example
   * const { amount, fee } = await account.planSendOn({ forwarder, action: 'unwrap', to })
   */
  planSendOn(request: SendOnRequest, options?: CallOptions): Promise<SendOnPlan>
  /**
   * Sends on all that waits in a forwarder. Of several attempts, from any device, only one can land.
   * @example
   * const [{ forwarder }] = await account.waitingFunds()
   * await account.sendOn({ forwarder, action: 'bridge', to })
   */
  sendOn(request: SendOnRequest, options?: BridgeOptions): Promise<SendOnReceipt>
}
