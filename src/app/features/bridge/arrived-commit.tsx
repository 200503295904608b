import { Link } from '@tanstack/react-router'
import { useState } from 'react'
import type { Operation } from '../../../sdk/operations/journal.ts'
import { planCommit } from '../../../sdk/operations/plan.ts'
import { AccountGate } from '../account/gate.tsx'
import { type AccountState, Synced } from '../account/view.tsx'
import { Review } from '../operations/review.tsx'
import { Run } from '../operations/run.tsx'
import { defaultRoute } from '../relayer/route.ts'
import { useTokens } from '../tokens/tokens.tsx'
import { type StoredTransfer, saveTransfer } from './transfers.ts'

function Commit({ account, transfer: { id, route, amount } }: { account: AccountState; transfer: StoredTransfer }) {
  const [confirmed, setConfirmed] = useState<Operation>()
  const token = useTokens(account.view).at(route.token)
  const operation = account.operations.find((stored) => stored.id === id) ?? confirmed
  const close = () => saveTransfer({ id, closed: true })
  if (operation) {
    return (
      <Run account={account} operation={operation} confirmed={!!confirmed} onStopped={close}>
        <Link to="/" className="button primary" onClick={close}>
          Done
        </Link>
      </Run>
    )
  }
  // With the transfer's id, so that a reload or a second tab finds this commit and makes no other.
  const plan = async () => ({ ...(await planCommit(account.session, route.token, amount)), id })
  return (
    <Review
      session={account.session}
      kind="commit"
      token={token}
      route={defaultRoute()}
      onRoute={() => {}}
      plan={plan}
      onConfirm={setConfirmed}
      onBack={close}
      backLabel="Leave it in my wallet"
    />
  )
}

export const ArrivedCommit = ({ transfer }: { transfer: StoredTransfer }) => (
  <AccountGate spending>
    {(session) => <Synced session={session}>{(account) => <Commit account={account} transfer={transfer} />}</Synced>}
  </AccountGate>
)
