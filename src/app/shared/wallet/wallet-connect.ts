import { t } from '@lingui/core/macro'
import { type EIP1193Provider, numberToHex } from 'viem'
import { type CreateConnectorFn, injected } from 'wagmi'
import { cancellable, GhostError, onceSuccessful } from '../../../sdk/client/internal/basics.ts'
import { chain, networkStored } from '../runtime.ts'
import { LINK_ICON } from './icon.ts'
import { closeDialog, openDialog, type Pairing } from './open-dialog.ts'
import type { SessionState, WalletCall } from './wallet-connect-session.ts'

export const WALLET_CONNECT_ID = 'walletConnect'

type Listener = (value: unknown) => void

/** Answers wagmi's start-up questions itself, so that WalletConnect's code loads only for a user who chose it. */
function createProvider(projectId: string) {
  const stored = networkStored<SessionState>('localStorage', 'wallet-connect-v1', {
    topic: '',
    address: '',
    chainId: chain.id,
  })
  const listeners = { accountsChanged: new Set<Listener>(), chainChanged: new Set<Listener>() }
  const accounts = () => [stored.get().address].filter(Boolean)
  const chainId = () => numberToHex(stored.get().chainId)

  function update(changes: Partial<SessionState>) {
    const before = stored.get()
    stored.update(changes)
    if (stored.get().chainId !== before.chainId) for (const listener of listeners.chainChanged) listener(chainId())
    // wagmi learns of a first account from `eth_requestAccounts`.
    if (before.address && stored.get().address !== before.address)
      for (const listener of listeners.accountsChanged) listener(accounts())
  }

  const session = onceSuccessful(async () => {
    const { openSession } = await import('./wallet-connect-session.ts').catch((cause) => {
      const message = t`WalletConnect could not be loaded. Check your connection, then reload the page.`
      throw new GhostError('LOAD_FAILED', message, { cause })
    })
    return openSession(projectId, stored.get, update)
  })
  // A stored session is followed in the background. The next request reports a failure.
  if (stored.get().topic) session().catch(() => {})

  async function pair() {
    const closed = new AbortController()
    function cancel() {
      closed.abort()
      closeDialog()
    }
    const show = (state: Partial<Pairing>) => openDialog.set({ kind: 'pairing', cancel, ...state })
    show({})
    try {
      await (await cancellable(session(), closed.signal)).pair(closed.signal, (uri) => show({ uri }))
    } catch (error) {
      if (!closed.signal.aborted) show({ error })
      throw error
    }
    closeDialog()
    return accounts()
  }

  /** The app forgets the session first, so that disconnecting works while the relay is down. */
  async function disconnect() {
    const { topic } = stored.get()
    update({ topic: '', address: '' })
    await (await session()).end(topic)
  }

  async function request(call: WalletCall) {
    switch (call.method) {
      case 'eth_accounts':
        return accounts()
      case 'eth_chainId':
        return chainId()
      case 'eth_requestAccounts':
        return pair()
      case 'wallet_revokePermissions':
        return disconnect()
      default:
        return (await session()).request(call)
    }
  }

  return {
    request,
    on: (name: keyof typeof listeners, listener: Listener) => listeners[name]?.add(listener),
    removeListener: (name: keyof typeof listeners, listener: Listener) => listeners[name]?.delete(listener),
  } as unknown as EIP1193Provider
}

/** Not wagmi's own connector, which loads WalletConnect as the page starts and cannot turn off all of its reports. */
export function walletConnect(projectId: string): CreateConnectorFn {
  const target = {
    id: WALLET_CONNECT_ID,
    name: 'WalletConnect',
    icon: LINK_ICON,
    provider: createProvider(projectId),
  }
  // Without these, RainbowKit would list it among the installed wallets.
  const rkDetails = { isRainbowKitConnector: true, groupName: 'Other', groupIndex: 1, iconUrl: LINK_ICON }
  return (config) => ({ ...injected({ target, shimDisconnect: false })(config), rkDetails })
}
