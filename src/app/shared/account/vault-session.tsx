import { t } from '@lingui/core/macro'
import { type ReactNode, useMemo } from 'react'
import { openSession, type Session } from '../../../sdk/client/internal/accounts.ts'
import type { AppVaultKind } from '../../../sdk/client/internal/network.ts'
import { Notice } from '../../ui/notice.tsx'
import { vaultServices } from '../runtime.ts'
import { AccountGate } from './gate.tsx'
import { type AccountState, Synced } from './view.tsx'

interface Props {
  kind: AppVaultKind
  /** The contract without which the page has nothing to show. */
  needs: string | undefined
  children(account: AccountState): ReactNode
}

function OnVault({ session, kind, children }: Props & { session: Session }) {
  const onVault = useMemo(() => openSession(vaultServices(kind), session.keys), [session, kind])
  return <Synced session={onVault}>{children}</Synced>
}

/** The unlocked account, as the applications' or the passes' vault knows it. */
export function VaultSession(props: Props) {
  if (!props.needs)
    return (
      <Notice>
        <p>{t`This deployment does not have the contracts for this.`}</p>
      </Notice>
    )
  return <AccountGate>{(session) => <OnVault session={session} {...props} />}</AccountGate>
}
