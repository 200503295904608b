import type { WalletClient } from 'viem'
import { GhostError } from '../../protocol/error.ts'
import type { TrialDecrypt } from '../account/scan.ts'
import { createScanner, type Scanner } from '../account/scanner.ts'
import type { AccountView } from '../account/view.ts'
import { listTokens, type TokenList } from '../actions/token-list.ts'
import { type AppVaultKind, connect, type Network, vaultConnection } from '../chain/connection.ts'
import type { RpcRequest } from '../chain/rpc.ts'
import type { TransactOptions } from '../chain/transact.ts'
import type { Wallet } from '../chain/wallet.ts'
import { type Deployment, parseDeployment } from '../config/deployment.ts'
import { cancellable, createQueue, throwIfCancelled } from '../core/async.ts'
import { withGhostErrors } from '../core/errors.ts'
import type { Miner } from '../miner/mine.ts'
import { openSession, type Services, type Session, syncAccount } from '../operations/session.ts'
import { createProver, type FileLoader, type ProofBackend } from '../prover/prover.ts'
import { withProposals } from '../storage/proposal-book.ts'
import type { Store } from '../storage/store.ts'
import type { CallOptions, GhostlightOptions, WithWallet } from './types.ts'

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
  /** The scanner of the applications' or the passes' vault, which is made on first use. */
  scannerFor(network: Network): Scanner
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
  const store = (area: Parameters<Platform['store']>[0]) =>
    typeof storage === 'object' ? storage : platform.store(area, storage)
  const journalStore = store('journal')
  const connection = withProposals(await connect(deployment, { request }), journalStore)
  const folder = provingFiles ? asFolder(platform.locate(provingFiles)) : platform.provingFilesFor(url)
  const scanners = new Map<Network['kind'], Scanner>()
  function scannerFor(network: Network) {
    const scanner = scanners.get(network.kind) ?? createScanner(network, store('cache'), platform.trialDecrypt)
    scanners.set(network.kind, scanner)
    return scanner
  }
  return {
    connection,
    scanner: scannerFor(connection.network),
    scannerFor,
    prover: createProver(connection, folder, store('keys'), platform.prove, platform.load),
    journalStore,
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

/** The services of the applications' or the passes' vault. Nothing is read from it until they are used. */
export function vaultServices(context: Context, kind: AppVaultKind): Services {
  const connection = vaultConnection(context.connection, kind)
  return { ...context, connection, scanner: context.scannerFor(connection.network), tokenScanner: context.scanner }
}

/** The same account on the applications' or the passes' vault, where it has a journal of its own. */
export const openVault = (context: Context, { keys }: Session, kind: AppVaultKind) =>
  openSession(vaultServices(context, kind), keys)

/** Answers a question from a fresh view of the account. */
export const withSyncedView = <T>(
  session: Session,
  options: CallOptions | undefined,
  answer: (view: AccountView, tokens: TokenList) => T | Promise<T>,
) =>
  runCancellable(session, options, async () => {
    const view = await syncAccount(session, options)
    return answer(view, await listTokens(session, options, view))
  })

/** For a call that sends one transaction from a wallet. `reporting` passes its progress on. */
export const withWallet = <T>(
  { connection }: Services,
  request: WithWallet,
  { signal, onProgress }: CallOptions = {},
  work: (wallet: Wallet, reporting: TransactOptions) => Promise<T>,
) =>
  withGhostErrors(connection.chain.id, () => {
    throwIfCancelled(signal)
    const wallet = checkedWallet(request?.wallet)
    onProgress?.({ stage: 'signing' })
    return work(wallet, { signal, onProgress, onSent: () => onProgress?.({ stage: 'confirming' }) })
  })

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

/** Transfers take turns, since each may need the change of the last. */
export function createSendInTurn(services: Services): SendInTurn {
  const inTurn = createQueue()
  return async (plan, options) => {
    const turn = inTurn(async () => {})
    const receipt = inTurn(async () => (await plan()).send(options))
    // Only the wait is cut short from outside. A transfer that went on after its caller heard CANCELLED would be repeated.
    await runCancellable(services, options, () => turn)
    return receipt
  }
}
