import { t } from '@lingui/core/macro'
import { Link } from '@tanstack/react-router'
import { useState } from 'react'
import { useAccount } from 'wagmi'
import type { Operation } from '../../../sdk/client/internal/transfers.ts'
import type { WalletTransferOf } from '../../../sdk/client/internal/wallet-transfers.ts'
import { ReviewScreen } from '../../flow/review.tsx'
import { Run } from '../../flow/run.tsx'
import { AccountGate } from '../../shared/account/gate.tsx'
import { type AccountState, Synced } from '../../shared/account/view.tsx'
import { useTokens } from '../../shared/tokens/tokens.tsx'
import { updateEntry } from './transfers.ts'

function Commit({
  account,
  transfer: { id, route, amount },
}: {
  account: AccountState
  transfer: WalletTransferOf<'bridge'>
}) {
  const [confirmed, setConfirmed] = useState<Operation>()
  const token = useTokens(account.view).at(route.token)
  const { address: payer } = useAccount()
  // The first release stored the commit under the transfer's id.
  const operation = account.operations.find((stored) => stored.idempotencyKey === id || stored.id === id) ?? confirmed
  const close = () => updateEntry(id, { closed: true })
  if (operation) {
    return (
      <Run account={account} operation={operation} confirmed={confirmed} onStopped={close}>
        <Link to="/" className="button primary" onClick={close}>{t`Done`}</Link>
      </Run>
    )
  }
  return (
    <ReviewScreen
      session={account.session}
      kind="commit"
      token={token}
      // The key lets a reload or a second tab find this commit, and make no other.
      request={() => ({ kind: 'commit', token: route.token, amount, payer, idempotencyKey: id })}
      onConfirm={setConfirmed}
      onBack={close}
      backLabel={t`Leave it in my wallet`}
    />
  )
}

export const ArrivedCommit = ({ transfer }: { transfer: WalletTransferOf<'bridge'> }) => (
  <AccountGate spending>
    {(session) => <Synced session={session}>{(account) => <Commit account={account} transfer={transfer} />}</Synced>}
  </AccountGate>
)
