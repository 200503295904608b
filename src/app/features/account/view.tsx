import { useQuery } from '@tanstack/react-query'
import type { ReactNode } from 'react'
import type { AccountView } from '../../../sdk/account/view.ts'
import type { Operation } from '../../../sdk/operations/operation.ts'
import { type Session, syncAccount } from '../../../sdk/operations/session.ts'
import { storageId } from '../../../sdk/storage/sealed.ts'
import { POLL_MILLISECONDS, syncProgress } from '../../runtime.ts'
import { ErrorNotice, Loading } from '../../ui/notice.tsx'

export interface AccountState {
  session: Session
  view: AccountView
  operations: Operation[]
}

export const accountKey = (session: Session) => [
  'private',
  storageId(session.keys.viewKey),
  session.connection.network.kind,
]

export function SyncStatus() {
  const progress = syncProgress.useValue()
  const label = progress?.stage === 'scanning' ? 'Looking for your money…' : 'Reading the chain…'
  return (
    <div className="stack tight">
      <Loading>{label}</Loading>
      <progress aria-label={label} value={progress?.fraction ?? 0} />
    </div>
  )
}

/** Gives its children the account as last checked against the chain, and says so when that is out of date. */
export function Synced({ session, children }: { session: Session; children(state: AccountState): ReactNode }) {
  const { data, error, refetch } = useQuery({
    queryKey: accountKey(session),
    queryFn: async () => ({ view: await syncAccount(session), operations: await session.journal.list() }),
    // A failure stays on screen until the user retries, and does not flicker back to "loading".
    refetchInterval: ({ state }) => (state.data ? POLL_MILLISECONDS : false),
    structuralSharing: false,
  })
  return (
    <>
      <ErrorNotice
        error={error}
        money={data && `What you see was last checked at block ${data.view.block}, and may be out of date.`}
        onRetry={refetch}
      />
      {data ? children({ session, ...data }) : !error && <SyncStatus />}
    </>
  )
}
