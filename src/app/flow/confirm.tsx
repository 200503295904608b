import { t } from '@lingui/core/macro'
import { useState } from 'react'
import { WalletGate } from '../shared/wallet/wallet.tsx'
import { Button, Checkbox } from '../ui/form.tsx'
import { Notice } from '../ui/notice.tsx'
import type { Risk } from './views.ts'

interface Props {
  risks: Risk[]
  withWallet: boolean
  disabled: boolean
  label: string
  onConfirm(): void
}

/** The last button before money moves, with whatever must come first: a wallet, or an explicit yes. */
export function Confirm({ risks, withWallet, disabled, label, onConfirm }: Props) {
  // A yes is kept under its checkbox's text, so it lapses when the fee in that text changes.
  const [saidYesTo, setSaidYesTo] = useState<Record<string, boolean>>({})
  const button = (
    <Button primary disabled={disabled || risks.some(({ yes }) => !saidYesTo[yes])} onClick={onConfirm}>
      {label}
    </Button>
  )
  return (
    <>
      {risks.map(({ warning, yes }) => (
        <Notice key={yes} tone="warning">
          <p>{warning}</p>
          <Checkbox checked={!!saidYesTo[yes]} onChange={(checked) => setSaidYesTo({ ...saidYesTo, [yes]: checked })}>
            {yes}
          </Checkbox>
        </Notice>
      ))}
      {withWallet ? (
        <WalletGate why={t`A wallet sends the transaction and pays its network fee.`}>{button}</WalletGate>
      ) : (
        button
      )}
    </>
  )
}
