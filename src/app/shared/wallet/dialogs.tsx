import { darkTheme, lightTheme, RainbowKitProvider, useAccountModal, useConnectModal } from '@rainbow-me/rainbowkit'
import { chain } from '../runtime.ts'
import '@rainbow-me/rainbowkit/styles.css'
import { useEffect, useEffectEvent } from 'react'

const theme = {
  lightMode: lightTheme({ accentColor: '#0b6b62', fontStack: 'system' }),
  darkMode: darkTheme({ accentColor: '#62d3c3', accentColorForeground: '#06201c', fontStack: 'system' }),
}

function Opener({ request }: { request: object }) {
  const { openConnectModal } = useConnectModal()
  const { openAccountModal } = useAccountModal()
  const open = useEffectEvent(() => (openAccountModal ?? openConnectModal)?.())
  useEffect(() => void (request && open()), [request])
  return null
}

/** Each new `request` opens the dialog that fits: to connect a wallet, or of the connected one. */
export const RainbowKitDialogs = ({ request }: { request: object }) => (
  <RainbowKitProvider theme={theme} modalSize="compact" locale="en-US" initialChain={chain}>
    <Opener request={request} />
  </RainbowKitProvider>
)
