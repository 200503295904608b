import { t } from '@lingui/core/macro'
import { type Address, getAddress } from 'viem'
import { cancellable, GhostError, sleep } from '../../../sdk/client/internal/basics.ts'
import { chain, links } from '../runtime.ts'
import { startClient } from './wallet-connect-client.ts'

export interface WalletCall {
  method: string
  params?: unknown[]
}

/** What the app remembers of a session. `topic` is empty while there is none. */
export interface SessionState {
  topic: string
  address: Address | ''
  chainId: number
}

const BATCH_METHODS = ['wallet_getCapabilities', 'wallet_sendCalls', 'wallet_getCallsStatus']
const METHODS = [
  'eth_sendTransaction',
  'eth_signTypedData_v4',
  'wallet_switchEthereumChain',
  'wallet_addEthereumChain',
  'wallet_watchAsset',
  ...BATCH_METHODS,
]
const RELAY_MILLISECONDS = 15_000
const UPDATE_MILLISECONDS = 2000
const USER_DISCONNECTED = { code: 6000, message: 'User disconnected.' }

const caip = (chainId: number) => `eip155:${chainId}`

/** The client retries a silent relay for minutes. */
function withinRelayTime<T>(work: Promise<T>) {
  const late = async () => {
    await sleep(RELAY_MILLISECONDS)
    throw new Error('The relay did not answer in time.')
  }
  return Promise.race([work, late()]).catch((cause) => {
    const message = t`WalletConnect does not answer. Check your connection, then try again.`
    throw new GhostError('LOAD_FAILED', message, { retryable: true, cause })
  })
}

/** Kept after a timeout, because a second client would share the first one's storage and connection. */
let started: ReturnType<typeof startClient> | undefined

/** Keeps the state that `current` returns in step with the wallet's session, through `update`. */
export async function openSession(
  projectId: string,
  current: () => SessionState,
  update: (changes: Partial<SessionState>) => void,
) {
  started ??= startClient({ projectId })
  const client = await withinRelayTime(started)
  const session = () => client.session.getAll().find(({ topic }) => topic === current().topic)
  const accounts = () =>
    Object.values(session()?.namespaces ?? {})
      .flatMap((namespace) => namespace.accounts)
      .map((account) => account.split(':'))
      .map(([, chainId, address]) => ({ chainId: Number(chainId), address: getAddress(address as string) }))

  /** Selects an account of the session, on `chainId` if it has one there. Without a session, it disconnects. */
  function select(chainId: number) {
    const onChain = accounts().filter((account) => account.chainId === chainId)
    const chosen = onChain.find(({ address }) => address === current().address) ?? onChain[0] ?? accounts()[0]
    update(chosen ?? { topic: '', address: '' })
    return chosen?.chainId === chainId
  }

  for (const name of ['session_update', 'session_delete', 'session_expire'] as const)
    client.on(name, () => select(current().chainId))
  client.on('session_event', ({ topic, params: { event } }) => {
    if (topic !== current().topic) return
    // Wallets send these with or without the `eip155:` prefix.
    const value = String([event.data].flat()[0] ?? '').replace(/.*:/, '')
    if (event.name === 'chainChanged') select(Number(value))
    if (event.name === 'accountsChanged' && value) update({ address: getAddress(value) })
  })
  select(current().chainId)

  const end = (topic: string) => client.disconnect({ topic, reason: USER_DISCONNECTED }).catch(() => {})

  async function pair(signal: AbortSignal, showUri: (uri?: string) => void) {
    // With Ethereum among them, a wallet that does not know our chain can connect, and then add it.
    const chains = [...new Set([...links.map((link) => link.chain.id), 1])].map(caip)
    const optionalNamespaces = { eip155: { chains, methods: METHODS, events: ['accountsChanged', 'chainChanged'] } }
    const { uri, approval } = await cancellable(withinRelayTime(client.connect({ optionalNamespaces })), signal)
    showUri(uri)
    const approved = approval()
    // A wallet can still approve after the dialog was closed.
    approved.then(({ topic }) => (signal.aborted ? end(topic) : undefined)).catch(() => {})
    const { topic } = await cancellable(approved, signal)
    if (current().topic) void end(current().topic)
    update({ topic })
    select(chain.id)
  }

  async function request({ method, params = [] }: WalletCall) {
    const { topic, chainId } = current()
    if (!topic) throw Object.assign(new Error('The WalletConnect session has ended.'), { code: 4900 })
    // A wallet is free to leave optional methods out, and a session from before they were asked for has none.
    const approved = Object.values(session()?.namespaces ?? {}).flatMap(({ methods }) => methods)
    if (BATCH_METHODS.includes(method) && !BATCH_METHODS.every((one) => approved.includes(one)))
      throw Object.assign(new Error('The WalletConnect session takes no batches.'), { code: 4200 })
    const ask = () => client.request({ topic, chainId: caip(chainId), request: { method, params } })
    if (!method.endsWith('EthereumChain')) return ask()
    // Each request names its chain, so the wallet need not hear of a switch within the session's chains.
    const wanted = Number((params[0] as { chainId: string }).chainId)
    const isShared = () => accounts().some((account) => account.chainId === wanted)
    if (!isShared()) await ask()
    // A wallet may answer first, and add the chain to the session afterwards.
    if (!isShared()) await sleep(UPDATE_MILLISECONDS)
    if (select(wanted)) return null
    throw new GhostError(
      'WRONG_CHAIN',
      t`Your wallet does not share this network yet. Disconnect it, and connect again.`,
    )
  }

  return { pair, end, request }
}
