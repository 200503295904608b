import { t } from '@lingui/core/macro'
import { useQuery } from '@tanstack/react-query'
import type { ReactNode } from 'react'
import { type AccountView, readAccount, type Session, storageId } from '../../../sdk/client/internal/accounts.ts'
import type { Operation } from '../../../sdk/client/internal/transfers.ts'
import { ErrorNotice, Skeleton } from '../../ui/notice.tsx'
import { pollUnlessIdle, queryClient, syncProgress } from '../runtime.ts'
import { DamagedJournal } from './damaged-journal.tsx'

export interface AccountState {
  session: Session
  view: AccountView
  /** Empty while the journal is damaged. */
  operations: Operation[]
  /** Whether the last reading of the chain failed, so that `view` and `operations` may be out of date. */
  isStale: boolean
}

const accountKey = (session: Session) => ['private', storageId(session.keys.viewKey), session.connection.network.kind]

export const reloadAccount = (session: Session) => queryClient.refetchQueries({ queryKey: accountKey(session) })

export function SyncStatus() {
  const progress = syncProgress.useValue()
  const label = progress?.stage === 'scanning' ? t`Looking for your money…` : t`Reading the chain…`
  return (
    <div className="stack tight">
      <Skeleton label={label} />
      <progress aria-label={label} value={progress?.fraction ?? 0} />
      <p className="hint">{label}</p>
    </div>
  )
}

/** Gives its children the account as last checked against the chain, and says so when that is out of date. */
export function Synced({ session, children }: { session: Session; children(state: AccountState): ReactNode }) {
  const { data, error, refetch } = useQuery({
    queryKey: accountKey(session),
    queryFn: () => readAccount(session),
    // A failure stays on screen until the user retries, and does not flicker back to "loading".
    refetchInterval: ({ state }) => (state.data ? pollUnlessIdle() : false),
    structuralSharing: false,
  })
  const block = data?.view.block ?? 0
  return (
    <>
      <ErrorNotice
        background
        error={error}
        money={data && t`What you see was last checked at block ${block}, and may be out of date.`}
        onRetry={refetch}
      />
      {data?.isJournalDamaged && <DamagedJournal session={session} view={data.view} />}
      {data
        ? children({ session, view: data.view, operations: data.operations, isStale: !!error })
        : !error && <SyncStatus />}
    </>
  )
}
