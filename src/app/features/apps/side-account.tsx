import { type ReactNode, useMemo } from 'react'
import type { SideKind } from '../../../sdk/chain/connection.ts'
import { openSession, type Session } from '../../../sdk/operations/session.ts'
import { sideServices } from '../../runtime.ts'
import { Notice } from '../../ui/notice.tsx'
import { AccountGate } from '../account/gate.tsx'
import { type AccountState, Synced } from '../account/view.tsx'

interface Props {
  kind: SideKind
  /** The contract without which the page has nothing to show. */
  needs: string | undefined
  children(account: AccountState): ReactNode
}

function OnSide({ session, kind, children }: Props & { session: Session }) {
  const side = useMemo(() => openSession(sideServices(kind), session.keys), [session, kind])
  return <Synced session={side}>{children}</Synced>
}

/** The unlocked account, as the applications' or the passes' vault knows it. */
export function SideAccount(props: Props) {
  if (!props.needs)
    return (
      <Notice>
        <p>This deployment does not have the contracts for this.</p>
      </Notice>
    )
  return <AccountGate>{(session) => <OnSide session={session} {...props} />}</AccountGate>
}
