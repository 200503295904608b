import { darkTheme, lightTheme, RainbowKitProvider, useAccountModal, useConnectModal } from '@rainbow-me/rainbowkit'
import { language } from '../../lib/language.ts'
import { chain } from '../runtime.ts'
import '@rainbow-me/rainbowkit/styles.css'
import { useEffect, useEffectEvent } from 'react'

const theme = {
  lightMode: lightTheme({ accentColor: '#5b46e5', fontStack: 'system' }),
  darkMode: darkTheme({ accentColor: '#a99bff', accentColorForeground: '#14102e', fontStack: 'system' }),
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
  <RainbowKitProvider theme={theme} modalSize="compact" locale={language} initialChain={chain}>
    <Opener request={request} />
  </RainbowKitProvider>
)
