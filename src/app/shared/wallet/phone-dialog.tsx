import { t } from '@lingui/core/macro'
import { type Connector, useAccountEffect, useConnectors } from 'wagmi'
import { connect } from 'wagmi/actions'
import { useAction } from '../../lib/action.ts'
import { Modal } from '../../ui/dialog.tsx'
import { Button } from '../../ui/form.tsx'
import { ErrorNotice, Loading } from '../../ui/notice.tsx'
import { chain } from '../runtime.ts'
import { browseLinks } from './deep-links.ts'
import { closeDialog } from './open-dialog.ts'
import { PRACTICE_WALLET_ID } from './practice-wallet.ts'
import { wagmiConfig } from './provider.tsx'
import { WALLET_CONNECT_ID } from './wallet-connect.ts'
import { WalletLinks } from './wallet-links.tsx'

const isInstalled = ({ id }: Connector) => id !== PRACTICE_WALLET_ID && id !== WALLET_CONNECT_ID

/** On a phone, RainbowKit's dialog leaves out every injected and EIP-6963 wallet, so this one replaces it there. */
export function PhoneDialog() {
  const connectors = useConnectors()
  const installed = connectors.filter(isInstalled)
  const connecting = useAction((_, connector: Connector) => connect(wagmiConfig, { connector, chainId: chain.id }))
  useAccountEffect({ onConnect: closeDialog })
  return (
    <Modal title={t`Connect a wallet`} onClose={closeDialog}>
      {connectors.length > 0 && (
        <ul className="wallet-list stack tight">
          {[...new Set([...installed, ...connectors])].map((connector) => (
            <li key={connector.uid}>
              <Button disabled={connecting.busy} onClick={() => connecting.run(connector)}>
                <img src={connector.icon} alt="" width={24} height={24} /> {connector.name}
              </Button>
            </li>
          ))}
        </ul>
      )}
      {connecting.busy && <Loading>{t`Confirm the connection in your wallet.`}</Loading>}
      <ErrorNotice error={connecting.error} />
      {installed.length === 0 && (
        <>
          <p>{t`This browser has no wallet. You can open Ghostlight in your wallet app’s own browser.`}</p>
          <WalletLinks links={browseLinks(location)} />
          <p className="hint">{t`The wallet’s browser has its own storage. If you already have a private account, restore it there from its twelve words.`}</p>
        </>
      )}
    </Modal>
  )
}
