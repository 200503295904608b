import { useQuery } from '@tanstack/react-query'
import type { ReactNode } from 'react'
import { type AccountView, readAccount, type Session, storageId } from '../../../sdk/client/internal/accounts.ts'
import type { Operation } from '../../../sdk/client/internal/transfers.ts'
import { ErrorNotice, Loading } from '../../ui/notice.tsx'
import { POLL_MILLISECONDS, queryClient, syncProgress } from '../runtime.ts'
import { DamagedJournal } from './damaged-journal.tsx'

export interface AccountState {
  session: Session
  view: AccountView
  /** Empty while the journal is damaged. */
  operations: Operation[]
}

const accountKey = (session: Session) => ['private', storageId(session.keys.viewKey), session.connection.network.kind]

export const reloadAccount = (session: Session) => queryClient.refetchQueries({ queryKey: accountKey(session) })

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
    queryFn: () => readAccount(session),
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
      {data?.isJournalDamaged && <DamagedJournal session={session} view={data.view} />}
      {data ? children({ session, view: data.view, operations: data.operations }) : !error && <SyncStatus />}
    </>
  )
}
