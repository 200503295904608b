import { t } from '@lingui/core/macro'
import { QueryClientProvider } from '@tanstack/react-query'
import type { ReactNode } from 'react'
import { createConfig, custom, injected, WagmiProvider } from 'wagmi'
import { walletConnectConfig } from '../../../../config.ts'
import { chain, devnet, links, queryClient } from '../runtime.ts'
import { WALLET_ICON } from './icon.ts'
import { practiceWallet } from './practice-wallet.ts'
import { walletConnect } from './wallet-connect.ts'

/** For a wallet that does not announce itself. */
const browserWallet = injected({
  target: { id: 'injected', name: t`Browser wallet`, icon: WALLET_ICON, provider: (window) => window?.ethereum },
})

export const wagmiConfig = createConfig({
  chains: [chain, ...links.slice(1).map((link) => link.chain)],
  // Wallets that announce themselves are added by wagmi.
  connectors: [
    ...(devnet ? [practiceWallet] : []),
    ...('ethereum' in window ? [browserWallet] : []),
    ...(walletConnectConfig ? [walletConnect(walletConnectConfig.projectId)] : []),
  ],
  transports: Object.fromEntries(links.map((link) => [link.chain.id, custom(link.client, { retryCount: 0 })])),
})

export function WalletProvider({ children }: { children: ReactNode }) {
  return (
    <WagmiProvider config={wagmiConfig}>
      <QueryClientProvider client={queryClient}>{children}</QueryClientProvider>
    </WagmiProvider>
  )
}
