import type { Address } from 'viem'
import type { Token } from '../config/deployment.ts'
import type {
  Arriving,
  Asset,
  CallOptions,
  Idempotent,
  KnownToken,
  Plan,
  Receipt,
  Sending,
  WithWallet,
} from './types.ts'
import type { FromWallet, WalletPlan, WalletReceipt } from './wallet-types.ts'

export interface Wrapper {
  address: Address
  /** The ordinary ERC-20. */
  underlying: Address
  /** Its ghost token, which has the same decimals. */
  token: KnownToken
}

export interface WrappedAmount {
  /** The ordinary ERC-20's address, or its ghost token's address or listed symbol. */
  token: string
  amount: bigint | 'max'
}

export type PublicUnwrapRequest = WrappedAmount & FromWallet
export type WrapRequest = WrappedAmount & WithWallet & Idempotent
export type UnwrapRequest = WrappedAmount & Sending & Idempotent & { to: string }

export interface Wrapping {
  /**
   * Lists every wrapper. Anyone can create one, for any token.
   * @example
   * const wrapped = (await ghostlight.wrappers()).map(({ underlying }) => underlying)
   */
  wrappers(options?: CallOptions): Promise<Wrapper[]>
  /**
   * Reads an ordinary ERC-20, and finds its wrapper if it has one. The node sees which token you ask about.
   * @throws INVALID_ADDRESS if no ERC-20 is there, or if it is a ghost token.
   * @example
   * const { underlying, wrapper } = await ghostlight.findWrapper(dai)
   */
  findWrapper(underlying: string, options?: CallOptions): Promise<{ underlying: Token; wrapper?: Wrapper }>
  /**
   * Creates an ERC-20's one wrapper, unless it exists. Do not wrap a token that rebases.
   * @example
   * const { token } = await ghostlight.createWrapper({ wallet, underlying: dai })
   */
  createWrapper(request: WithWallet & { underlying: string }, options?: CallOptions): Promise<Wrapper>
  /**
   * Plans `unwrap`, and sends nothing.
   * @example
   * const { amount } = await ghostlight.planUnwrap({ wallet, token: dai, amount: 'max' })
   */
  planUnwrap(request: PublicUnwrapRequest, options?: CallOptions): Promise<WalletPlan & Arriving>
  /**
   * Turns a wallet's public ghost tokens back into the ERC-20. For private ones, see the account's `unwrap`.
   * @example
   * await ghostlight.unwrap({ wallet, token: dai, amount: 'max' })
   */
  unwrap(request: PublicUnwrapRequest, options?: CallOptions): Promise<WalletReceipt>
}

export interface AccountWrapping {
  /**
   * Plans `wrap`, and sends nothing.
   * @example
   * const { amount, paidWith } = await account.planWrap({ wallet, token: dai, amount: 'max' })
   */
  planWrap(request: WrapRequest, options?: CallOptions): Promise<Plan & { paidWith: Asset }>
  /**
   * Takes an ordinary ERC-20 from a wallet, and commits its ghost token. Its `kind` is `commit`.
   * @example
   * await account.wrap({ wallet, token: dai, amount: parseAmount('100', 18) })
   */
  wrap(request: WrapRequest, options?: CallOptions): Promise<Receipt>
  /**
   * Plans `unwrap`, and sends nothing.
   * @example
   * const { arrivesAs, fee, warnings } = await account.planUnwrap({ token: dai, amount: 'max', to })
   */
  planUnwrap(request: UnwrapRequest, options?: CallOptions): Promise<Plan & Arriving>
  /**
   * Reveals private money, and pays it to `to` as the ordinary ERC-20. Its `kind` is `reveal`.
   * @throws RELAY_FAILED with the reason `NOT_FORWARDED` if the money waits in a forwarder: see `sendOn`.
   * @example
   * await account.unwrap({ token: dai, amount: parseAmount('40', 18), to })
   */
  unwrap(request: UnwrapRequest, options?: CallOptions): Promise<Receipt>
}
