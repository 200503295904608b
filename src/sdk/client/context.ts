import type { WalletClient } from 'viem'
import { GhostError } from '../../protocol/error.ts'
import type { TrialDecrypt } from '../account/scan.ts'
import { createScanner } from '../account/scanner.ts'
import { connect } from '../chain/connection.ts'
import type { RpcRequest } from '../chain/rpc.ts'
import type { Wallet } from '../chain/wallet.ts'
import { type Deployment, parseDeployment } from '../config/deployment.ts'
import { cancellable, throwIfCancelled } from '../core/async.ts'
import { withGhostErrors } from '../core/errors.ts'
import type { Miner } from '../miner/mine.ts'
import type { Services } from '../operations/session.ts'
import { createProver, type FileLoader, type ProofBackend } from '../prover/prover.ts'
import type { Store } from '../storage/store.ts'
import type { CallOptions, GhostlightOptions } from './types.ts'

/** What differs between Node and a browser. */
export interface Platform {
  /** Of a file or folder that the user named. */
  locate(place: string | URL): URL
  load: FileLoader
  /** For a deployment at this URL, or for one that was given as an object. */
  provingFilesFor(deployment: URL | undefined): URL
  store(area: 'cache' | 'journal' | 'keys', place: string | undefined): Store
  prove: ProofBackend
  mine: Miner
  trialDecrypt?: TrialDecrypt
}

export interface Context extends Services {
  mine: Miner
  /** Empty where it is unknown, which leaves a link without its start. */
  site: string
}

const asFolder = (url: URL) => (url.pathname.endsWith('/') ? url : new URL(`${url.pathname}/`, url))

/** Reads a deployment without a word to its chain. A URL that names no JSON file is a site's. */
export async function findDeployment({ locate, load }: Platform, source: GhostlightOptions['deployment']) {
  if (!source) throw new GhostError('CONFIG_INVALID', 'Name the deployment: a site’s URL, or its deployment.json.')
  if (typeof source !== 'string' && !(source instanceof URL))
    return { deployment: parseDeployment(JSON.stringify(source)) }
  if (/^\s*\{/.test(String(source))) return { deployment: parseDeployment(String(source)) }
  const given = locate(source)
  const named = given.pathname.endsWith('/index.html') ? new URL('.', given) : given
  const isSite = named.pathname.endsWith('/') || (named.protocol !== 'file:' && !/\.json$/i.test(named.pathname))
  const url = isSite ? new URL('deployment.json', asFolder(named)) : named
  const name = url.protocol === 'file:' ? 'deployment.json file' : `file ${url.origin}${url.pathname}`
  return { deployment: parseDeployment(await load(url, name)) as Deployment, url }
}

export async function openContext(platform: Platform, options: GhostlightOptions): Promise<Context> {
  const { publicClient, provingFiles, storage, site } = options
  const { deployment, url } = await findDeployment(platform, options.deployment)
  const request: RpcRequest | undefined = publicClient && ((call) => publicClient.request(call as never))
  const connection = await connect(deployment, { request })
  const store = (area: Parameters<Platform['store']>[0]) =>
    typeof storage === 'object' ? storage : platform.store(area, storage)
  const folder = provingFiles ? asFolder(platform.locate(provingFiles)) : platform.provingFilesFor(url)
  return {
    connection,
    scanner: createScanner(connection.network, store('cache'), platform.trialDecrypt),
    prover: createProver(connection, folder, store('keys'), platform.prove, platform.load),
    journalStore: store('journal'),
    mine: platform.mine,
    site: site ?? (url && url.protocol !== 'file:' ? new URL('.', url).href : ''),
  }
}

/** For work that is safe to leave running: stops waiting on an abort, and lets only a GhostError out. */
export function runCancellable<T>(
  { connection }: Services,
  options: CallOptions | undefined,
  work: () => Promise<T>,
): Promise<T> {
  return withGhostErrors(connection.chain.id, () => {
    throwIfCancelled(options?.signal)
    return cancellable(work(), options?.signal)
  })
}

export function checkedWallet(wallet: WalletClient | undefined): Wallet {
  if (!wallet?.account)
    throw new GhostError('WALLET_DISCONNECTED', 'This needs a viem wallet client that has an account.')
  return wallet as Wallet
}

/** A number could have been rounded already, and a string could mean tokens or base units. */
export function checkedAmount(amount: bigint, name = 'amount'): bigint {
  if (typeof amount === 'bigint' && amount >= 0n) return amount
  throw new GhostError(
    'INVALID_AMOUNT',
    `The ${name} must be a bigint of base units, and not negative. parseAmount makes one.`,
  )
}

/** Makes a plan and sends it, once the account's earlier transfers have ended. */
export type SendInTurn = <T>(
  plan: () => Promise<{ send(options?: CallOptions): Promise<T> }>,
  options?: CallOptions,
) => Promise<T>
