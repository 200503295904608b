import type { Address, Hex } from 'viem'
import type { Token } from '../config/deployment.ts'
import type { CallOptions, Payment, WithWallet } from './types.ts'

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

export interface Issuing {
  /** A salt that only `deployer` can use, and that gives the token an address as wished. */
  mineSalt(
    request: NewToken & AddressWish & { deployer: string },
    options?: CallOptions,
  ): Promise<{ salt: Hex; address: Address; attempts: number }>
  /** With the same details, wallet and salt it goes on where it stopped. The salt is by default the wallet's first. */
  deployToken(
    request: NewToken & WithWallet & { salt?: string; supply?: bigint; enable?: boolean },
    options?: CallOptions,
  ): Promise<Token>
  /** Lets holders commit the token. It cannot be undone. */
  enableToken(request: WithWallet & { token: string }, options?: CallOptions): Promise<void>
  /** Each call mints anew. */
  mint(request: Payment & WithWallet & { to: string }, options?: CallOptions): Promise<void>
}
