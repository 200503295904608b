import { type ReactNode, useMemo } from 'react'
import type { AppVaultKind } from '../../../sdk/chain/connection.ts'
import { openSession, type Session } from '../../../sdk/operations/session.ts'
import { vaultServices } from '../../runtime.ts'
import { Notice } from '../../ui/notice.tsx'
import { AccountGate } from '../account/gate.tsx'
import { type AccountState, Synced } from '../account/view.tsx'

interface Props {
  kind: AppVaultKind
  /** The contract without which the page has nothing to show. */
  needs: string | undefined
  children(account: AccountState): ReactNode
}

function OnSide({ session, kind, children }: Props & { session: Session }) {
  const side = useMemo(() => openSession(vaultServices(kind), session.keys), [session, kind])
  return <Synced session={side}>{children}</Synced>
}

/** The unlocked account, as the applications' or the passes' vault knows it. */
export function VaultSession(props: Props) {
  if (!props.needs)
    return (
      <Notice>
        <p>This deployment does not have the contracts for this.</p>
      </Notice>
    )
  return <AccountGate>{(session) => <OnSide session={session} {...props} />}</AccountGate>
}
