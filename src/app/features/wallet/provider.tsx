import { connectorsForWallets, darkTheme, lightTheme, RainbowKitProvider } from '@rainbow-me/rainbowkit'
import { injectedWallet } from '@rainbow-me/rainbowkit/wallets'
import '@rainbow-me/rainbowkit/styles.css'
import { QueryClientProvider } from '@tanstack/react-query'
import type { ReactNode } from 'react'
import { createConfig, custom, WagmiProvider } from 'wagmi'
import { chain, devnet, links, queryClient } from '../../runtime.ts'
import { practiceWallet } from './practice-wallet.ts'

const groups = [
  ...(devnet ? [{ groupName: 'Devnet only', wallets: [practiceWallet] }] : []),
  { groupName: 'Browser', wallets: [injectedWallet] },
]

export const wagmiConfig = createConfig({
  chains: [chain, ...links.slice(1).map((link) => link.chain)],
  // Wallets that announce themselves are added by wagmi. None of these needs a WalletConnect id.
  connectors: connectorsForWallets(groups, { appName: 'Ghostlight', projectId: '' }),
  transports: Object.fromEntries(links.map((link) => [link.chain.id, custom(link.client, { retryCount: 0 })])),
})

const theme = {
  lightMode: lightTheme({ accentColor: '#0b6b62', fontStack: 'system' }),
  darkMode: darkTheme({ accentColor: '#62d3c3', accentColorForeground: '#06201c', fontStack: 'system' }),
}

export function WalletProvider({ children }: { children: ReactNode }) {
  return (
    <WagmiProvider config={wagmiConfig}>
      <QueryClientProvider client={queryClient}>
        <RainbowKitProvider theme={theme} modalSize="compact" locale="en-US" initialChain={chain}>
          {children}
        </RainbowKitProvider>
      </QueryClientProvider>
    </WagmiProvider>
  )
}
