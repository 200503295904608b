import type { Address, Hex } from 'viem'
import type { PoolStats } from '../account/pool-stats.ts'
import type { DistributionRow } from '../actions/distribution.ts'
import type { SupplyPoint } from '../actions/supply-history.ts'
import type { Minter } from '../actions/token-control.ts'
import type { Token } from '../config/deployment.ts'
import type { BatchRequest } from './batch-types.ts'
import type { CallOptions, KnownToken, Payment, Progress, WithWallet } from './types.ts'
import type { FromWallet, WalletPlan, WalletRetry } from './wallet-types.ts'

export type { DistributionRow, Minter, PoolStats, SupplyPoint }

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

export interface DeploymentEstimate {
  address: Address
  /** What is still to be done. */
  steps: ('deploy' | 'enable' | 'mint')[]
  /** How often the wallet would be asked. */
  confirmations: number
  gas: bigint
  /** In the native coin, at today's prices, with a rollup's fees. */
  fee: bigint
}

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
   * Estimates what `deployToken` would cost, and sends nothing.
   * @example
   * const { fee, confirmations } = await ghostlight.estimateDeployment({ wallet, name: 'Club', symbol: 'CLUB', decimals: 0 })
   */
  estimateDeployment(request: Parameters<Issuing['deployToken']>[0], options?: CallOptions): Promise<DeploymentEstimate>
  /**
   * Deploys a token, enables ghost mode and mints `supply`, in one request if the wallet supports EIP-5792. With the same
   * details, wallet and salt it goes on where it stopped. The salt is by default the wallet's first.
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

export interface TokenInfo {
  token: KnownToken
  /** Undefined once ownership is renounced. The owner can mint. */
  owner: Address | undefined
  /** Who else can mint. */
  minters: Minter[]
  ghostEnabled: boolean
  publicSupply: bigint
  /** What is in the pool. */
  privateSupply: bigint
}

export interface DistributionRequest
  extends WithWallet,
    Pick<WalletRetry, 'askAgain'>,
    Pick<BatchRequest, 'columns' | 'decimalComma'> {
  token: string
  /** Up to 500 rows of a `0x` address and an amount in tokens, as text or as a CSV file's bytes. */
  list: string | Uint8Array
  /** Whether the rows are paid from the wallet's balance, or minted. */
  source: 'wallet' | 'mint'
  /** No row is paid twice under one name, so give each round its own. By default it is `default`. */
  name?: string
}

export interface DistributionPlan {
  name: string
  token: KnownToken
  /** `send` updates these as it goes, so they are true after it has thrown too. */
  rows: DistributionRow[]
  /** What is still due. */
  total: bigint
  /** Rows that may pay someone a second time, in plain words. */
  warnings: string[]
  /**
   * Pays the due rows in turn, and stops at the first that fails. It is safe to call again.
   * @example
   * if (plan.warnings.length === 0) await plan.send({ onProgress: ({ line }) => console.log(line) })
   */
  send(options?: {
    signal?: AbortSignal
    onProgress?(progress: Progress & { line: number }): void
  }): Promise<DistributionRow[]>
}

export interface TokenControl {
  /**
   * Returns a token's supply, its owner and its minters. The node sees which token is asked about.
   * @throws GhostError `INVALID_INPUT` for the native coin.
   * @example
   * const { owner, minters } = await ghostlight.tokenInfo('gUSDC')
   */
  tokenInfo(token: string, options?: CallOptions): Promise<TokenInfo>
  /**
   * Returns the tokens that a wallet owns or has deployed. Anyone can hand a token to any address.
   * @example
   * const owned = (await ghostlight.tokensOf(wallet.account.address)).filter((token) => token.isOwner)
   */
  tokensOf(wallet: string, options?: CallOptions): Promise<(KnownToken & { isOwner: boolean; isDeployer: boolean })[]>
  /**
   * Returns a token's public and private supply at up to 61 evenly spaced blocks. The node sees which token is asked about.
   * @example
   * for (const { time, privateSupply } of await ghostlight.supplyHistory('gUSDC')) console.log(time, privateSupply)
   */
  supplyHistory(token: string, options?: CallOptions): Promise<SupplyPoint[]>
  /**
   * Describes the pool of a token or of the native coin, from the local ledger. No request names the token.
   * @example
   * const best = (await ghostlight.poolStats('gUSDC')).hiding.findLast(({ rating }) => rating !== 'weak')
   */
  poolStats(token: string, options?: CallOptions): Promise<PoolStats>
  /**
   * Lets an address mint without limit, or stops it. It takes the owner's wallet, except that a minter can remove itself.
   * @throws GhostError `WRONG_WALLET`.
   * @example
   * await ghostlight.setMinter({ wallet, token: token.address, minter, allowed: true })
   */
  setMinter(
    request: WithWallet & { token: string; minter: string; allowed: boolean },
    options?: CallOptions,
  ): Promise<void>
  /**
   * Makes `to` the token's owner at once. Only the new owner can undo it.
   * @throws GhostError `WRONG_WALLET`, or `INVALID_ADDRESS` for an address that could never act.
   * @example
   * await ghostlight.transferOwnership({ wallet, token: token.address, to: multisig })
   */
  transferOwnership(request: WithWallet & { token: string; to: string }, options?: CallOptions): Promise<void>
  /**
   * Leaves the token without an owner, for good. Its minters stay, and ghost mode can no longer be enabled.
   * @throws GhostError `WRONG_WALLET`.
   * @example
   * await ghostlight.renounceOwnership({ wallet, token: token.address })
   */
  renounceOwnership(request: WithWallet & { token: string }, options?: CallOptions): Promise<void>
  /**
   * Plans public payments to a list, one transaction each, and sends nothing. Rows that were paid under the same name, with
   * the same storage, are skipped.
   * @throws GhostError `INVALID_INPUT`, which names every bad line.
   * @example
   * const plan = await ghostlight.planDistribution({ wallet, token: token.address, list, source: 'mint', name: 'May' })
   * await plan.send()
   */
  planDistribution(request: DistributionRequest, options?: CallOptions): Promise<DistributionPlan>
}
