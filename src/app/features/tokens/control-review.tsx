import { t } from '@lingui/core/macro'
import { type ReactNode, useState } from 'react'
import type { Address } from 'viem'
import { type ControlChange, changeControl } from '../../../sdk/client/internal/issuing.ts'
import { useAction } from '../../lib/action.ts'
import { connection, refresh } from '../../shared/runtime.ts'
import { currentWallet, WalletGate } from '../../shared/wallet/wallet.tsx'
import { Modal } from '../../ui/dialog.tsx'
import { Button, Checkbox } from '../../ui/form.tsx'
import { Facts } from '../../ui/layout.tsx'
import { ErrorNotice, Loading, Notice } from '../../ui/notice.tsx'

interface Props {
  token: Address
  change: ControlChange
  title: string
  facts: Record<string, ReactNode>
  /** Each is a whole sentence. */
  consequences: (string | false)[]
  /** What the user must agree to, where the change cannot be undone. */
  pledge?: string
  /** The button's text. */
  action: string
  onClose(isDone: boolean): void
}

/** The review of a change to who controls a token. Asking twice is harmless: a change that is in force is not sent. */
export function ControlReview({ token, change, title, facts, consequences, pledge, action, onClose }: Props) {
  const [hasAgreed, setAgreed] = useState(false)
  const sending = useAction(async (signal) => {
    await changeControl(connection, await currentWallet(), token, change, { signal })
    refresh()
    onClose(true)
  })
  return (
    <Modal title={title} onClose={() => onClose(false)}>
      <div className="lead">
        <Facts rows={facts} />
      </div>
      <Notice tone={pledge ? 'warning' : 'info'}>
        {consequences.map((sentence) => sentence && <p key={sentence}>{sentence}</p>)}
      </Notice>
      {pledge && (
        <Checkbox checked={hasAgreed} onChange={setAgreed}>
          {pledge}
        </Checkbox>
      )}
      <ErrorNotice error={sending.error} />
      {sending.busy ? (
        <Loading>{t`Waiting for your wallet and the network…`}</Loading>
      ) : (
        <WalletGate why={t`Connect your wallet to go on.`}>
          <Button primary={!pledge} danger={!!pledge} disabled={!!pledge && !hasAgreed} onClick={sending.run}>
            {action}
          </Button>
        </WalletGate>
      )}
    </Modal>
  )
}
