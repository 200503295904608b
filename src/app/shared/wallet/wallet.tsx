import { t } from '@lingui/core/macro'
import { Droplets, Wallet as WalletIcon } from 'lucide-react'
import { type ReactNode, Suspense } from 'react'
import type { Chain } from 'viem'
import { useAccount } from 'wagmi'
import { connect, getAccount, getWalletClient, switchChain } from 'wagmi/actions'
import type { Wallet } from '../../../sdk/client/internal/network.ts'
import { useAction } from '../../lib/action.ts'
import { lazyPart } from '../../lib/lazy.ts'
import { Button } from '../../ui/form.tsx'
import { ErrorNotice, Notice } from '../../ui/notice.tsx'
import { devnet, chain as home, links } from '../runtime.ts'
import { openDialog } from './open-dialog.ts'
import { isPhone } from './phone.ts'
import { askFaucet, PRACTICE_WALLET_ID } from './practice-wallet.ts'
import { wagmiConfig } from './provider.tsx'

/** Taken at the moment of use, since the account and the chain can change at any time. */
export const currentWallet = (chain: Chain = home): Promise<Wallet> =>
  getWalletClient(wagmiConfig, { chainId: chain.id })

const isOurs = (chainId: number | undefined) => links.some(({ chain }) => chain.id === chainId)

function useSwitchChain(chain: Chain) {
  return useAction(() =>
    switchChain(wagmiConfig, {
      chainId: chain.id,
      addEthereumChainParameter: { rpcUrls: [...chain.rpcUrls.default.http] },
    }),
  )
}

/** RainbowKit is a fifth of the app's code, so it is loaded when it is first asked for. */
const RainbowKitDialogs = lazyPart(() => import('./dialogs.tsx'), 'RainbowKitDialogs')
const PhoneDialog = lazyPart(() => import('./phone-dialog.tsx'), 'PhoneDialog')
const PairingDialog = lazyPart(() => import('./pairing-dialog.tsx'), 'PairingDialog')

const showWallets = () =>
  openDialog.set({ kind: isPhone() && !getAccount(wagmiConfig).address ? 'phone' : 'rainbowKit' })

export function WalletDialogs() {
  const dialog = openDialog.useValue()
  return (
    <Suspense>
      {dialog?.kind === 'rainbowKit' && <RainbowKitDialogs request={dialog} />}
      {dialog?.kind === 'phone' && <PhoneDialog />}
      {dialog?.kind === 'pairing' && <PairingDialog {...dialog} />}
    </Suspense>
  )
}

export function WalletButton() {
  const { address, chainId, connector } = useAccount()
  const switching = useSwitchChain(home)
  if (address && !isOurs(chainId)) return <Button small onClick={switching.run}>{t`Wrong network`}</Button>
  const name =
    connector?.id === PRACTICE_WALLET_ID ? t`Practice wallet` : `${address?.slice(0, 6)}…${address?.slice(-4)}`
  return (
    <Button small onClick={showWallets}>
      <WalletIcon size={15} aria-hidden />
      {address ? name : t`Connect wallet`}
    </Button>
  )
}

/** Shows its children only while a wallet is connected and on the chain `on`, and otherwise the way there. */
export function WalletGate({ why, on = home, children }: { why: string; on?: Chain | 'any'; children?: ReactNode }) {
  const chain = on === 'any' ? home : on
  const { address, chainId } = useAccount()
  const switching = useSwitchChain(chain)
  const practice = wagmiConfig.connectors.find(({ id }) => id === PRACTICE_WALLET_ID)
  const practising = useAction(async () => practice && connect(wagmiConfig, { connector: practice }))
  if (address && (on === 'any' || chainId === chain.id)) return children
  const chainName = chain.name
  return (
    <>
      <Notice tone={address ? 'warning' : 'info'}>
        <p>{address ? t`Your wallet is on another network. Nothing is sent until it is on ${chainName}.` : why}</p>
        <div className="row">
          {address && (
            <Button primary disabled={switching.busy} onClick={switching.run}>
              {t`Switch to ${chainName}`}
            </Button>
          )}
          {!address && <Button primary onClick={showWallets}>{t`Connect a wallet`}</Button>}
          {!address && practice && (
            <Button
              disabled={practising.busy}
              onClick={practising.run}
            >{t`Use the practice wallet (devnet only)`}</Button>
          )}
        </div>
      </Notice>
      <ErrorNotice error={address ? switching.error : practising.error} />
    </>
  )
}

export function Faucet() {
  const { address } = useAccount()
  const asking = useAction(() => askFaucet(address ?? ''))
  if (!devnet || !address) return null
  return (
    <div className="stack tight">
      <Button small disabled={asking.busy} onClick={asking.run}>
        <Droplets size={15} aria-hidden /> {t`Get test money (devnet only)`}
      </Button>
      <ErrorNotice error={asking.error} />
    </div>
  )
}
