import type { Address, Hex } from 'viem'
import type { Token } from '../config/deployment.ts'
import type { CallOptions, Payment, WithWallet } from './types.ts'
import type { FromWallet, WalletPlan, WalletRetry } from './wallet-types.ts'

export interface NewToken {
  name: string
  symbol: string
  decimals: number
}

export interface AddressWish {
  prefix?: string
  suffix?: string
  /** In hex digits, before the prefix. */
  leadingZeros?: number
  matchCase?: boolean
}

export type MintRequest = Payment & FromWallet

export interface Issuing {
  /**
   * Finds a salt that only `deployer` can use, and that gives the token an address as wished.
   * @example
   * const { salt } = await ghostlight.mineSalt({ name: 'Club', symbol: 'CLUB', decimals: 18, deployer, prefix: 'c1ab' })
   */
  mineSalt(
    request: NewToken & AddressWish & { deployer: string },
    options?: CallOptions,
  ): Promise<{ salt: Hex; address: Address; attempts: number }>
  /**
   * Deploys a token, enables ghost mode and mints `supply`. With the same details, wallet and salt it goes on where it
   * stopped. The salt is by default the wallet's first.
   * @example
   * const token = await ghostlight.deployToken({ wallet, name: 'Club', symbol: 'CLUB', decimals: 0, supply: 1000n })
   */
  deployToken(
    request: NewToken & WithWallet & WalletRetry & { salt?: string; supply?: bigint; enable?: boolean },
    options?: CallOptions,
  ): Promise<Token>
  /**
   * Lets holders commit the token. It cannot be undone.
   * @example
   * await ghostlight.enableToken({ wallet, token: token.address })
   */
  enableToken(request: WithWallet & { token: string }, options?: CallOptions): Promise<void>
  /**
   * Plans `mint`, and sends nothing.
   * @example
   * const plan = await ghostlight.planMint({ wallet, token: token.address, amount: 500n })
   * const { transaction } = await plan.send()
   */
  planMint(request: MintRequest, options?: CallOptions): Promise<WalletPlan>
  /**
   * Mints from the token's owner or one of its minters. A retry does not mint twice. Once a call has returned, an equal
   * one mints anew, unless it has an `idempotencyKey`.
   * @example
   * await ghostlight.mint({ wallet, token: token.address, amount: 500n, to, idempotencyKey: 'grant-12' })
   */
  mint(request: MintRequest, options?: CallOptions): Promise<void>
}
