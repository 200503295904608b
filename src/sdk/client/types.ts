// The SDK as its users see it. Amounts are in base units, and every failure is a GhostError.
import type { Address, Chain } from 'viem'
import type { KnownToken as ListedToken } from '../actions/token-list.ts'
import type { Deployment } from '../config/deployment.ts'
import type { Stage } from '../operations/progress.ts'
import type { Store } from '../storage/store.ts'
import type { PrivateAccount } from './account-types.ts'
import type { Passes, PassGate, Tickets } from './application-types.ts'
import type { Bridging } from './bridge-types.ts'
import type { Disclosed } from './disclosure-types.ts'
import type { Issuing, TokenControl } from './issuing-types.ts'
import type { Links } from './link-types.ts'
import type { Approvals, Heirs, Policies } from './policy-types.ts'
import type { Proposals } from './wallet-types.ts'
import type { Wrapping } from './wrap-types.ts'

export type * from './account-types.ts'
export type * from './application-types.ts'
export type * from './batch-types.ts'
export type * from './bridge-types.ts'
export type * from './contact-types.ts'
export type * from './disclosure-types.ts'
export type * from './issuing-types.ts'
export type * from './link-types.ts'
export type * from './policy-types.ts'
export type * from './transfer-types.ts'
export type * from './wallet-types.ts'
export type * from './wrap-types.ts'

export interface Progress {
  stage: Stage | 'reading' | 'scanning' | 'mining'
  /** Which of a transfer's transactions, from zero. */
  step?: number
  /** From 0 to 1, where it is known. While mining, the chance of having found a match by now. */
  fraction?: number
  /** While mining: the best address so far, and how many of the wanted digits it has. */
  best?: { address: Address; matched: number; wanted: number }
}

export interface CallOptions {
  /** Stops the call with CANCELLED. What was already sent may still land. */
  signal?: AbortSignal
  onProgress?(progress: Progress): void
}

export interface GhostlightOptions {
  /** The URL of a site or of its `deployment.json`, that file's content, or in Node its path. */
  deployment: string | URL | Deployment
  /** Any viem client for the chain. Without one, the deployment's RPC URLs are used. */
  publicClient?: { request(call: never): Promise<unknown> }
  /** The folder with `spend.zkey` and `spend.wasm`. By default it is `zk/` beside the `deployment.json`. */
  provingFiles?: string | URL
  /** For caches and unfinished transfers: a folder in Node, a database's name in a browser, or a store of your own. */
  storage?: string | Store
  /** The app's URL, for links. By default it is where the deployment was loaded from. */
  site?: string
  signal?: AbortSignal
}

/** A token, and whether the deployment or its registry lists it. */
export type KnownToken = ListedToken

/** One deployment, and the calls that need no private account. */
export interface Ghostlight extends Issuing, TokenControl, Bridging, Wrapping, Links {
  deployment: Deployment
  /** For your own viem clients. */
  chain: Chain
  /** Policies that others have written. */
  policies: Policies
  /** What a witness does. */
  approvals: Approvals
  /** What contract wallets were asked to send, and have not executed. */
  proposals: Proposals
  /** What the owner of money for an heir does with a wallet alone. */
  heirs: Heirs
  /** What an issuer or a door looks up. */
  tickets: Tickets
  /** What an issuer of passes does with a wallet alone. */
  passes: Passes
  /**
   * Opens an account from its twelve words or, to watch only, from its viewing key.
   * @throws GhostError `INVALID_PHRASE`.
   * @example
   * const account = await ghostlight.openAccount(process.env.GHOSTLIGHT_PHRASE)
   */
  openAccount(secret: string): Promise<PrivateAccount>
  /**
   * Returns every token of the deployment. Anyone can deploy an unlisted one, under any name.
   * @example
   * const listed = (await ghostlight.tokens()).filter((token) => token.listed)
   */
  tokens(options?: CallOptions): Promise<KnownToken[]>
  /**
   * Finds a token by a listed symbol, or by its address.
   * @throws GhostError `INVALID_INPUT` if there is none, or if several listed tokens have the symbol.
   * @example
   * const { address, decimals } = await ghostlight.token('gUSDC')
   */
  token(name: string, options?: CallOptions): Promise<KnownToken>
  /**
   * Checks a disclosure against the chain, and returns what it proves.
   * @throws GhostError `INVALID_DISCLOSURE`.
   * @example
   * const facts = await ghostlight.verifyDisclosure(await readFile('proof.json'))
   * if (facts.kind === 'payment') console.log(facts.to, facts.amount)
   */
  verifyDisclosure(file: string | Uint8Array, options?: CallOptions): Promise<Disclosed>
  /**
   * Makes a gate for a server at `origin` that lets in the holders of a pass. Make one for the process.
   * @throws GhostError `CONFIG_INVALID` without the server's URL, or without the app's (`site`).
   * @example
   * const gate = ghostlight.passGate({ origin: 'https://club.example', issuer: '0x7099…79C8', name: 'Members' })
   */
  passGate(pass: { origin: string; issuer: string; name: string }): PassGate
}
