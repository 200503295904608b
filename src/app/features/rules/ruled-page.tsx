import { t } from '@lingui/core/macro'
import { Navigate } from '@tanstack/react-router'
import { AccountGate } from '../../shared/account/gate.tsx'
import { type AccountState, Synced } from '../../shared/account/view.tsx'
import { Page } from '../../ui/layout.tsx'
import { useChosenNote } from '../notes/chosen-note.ts'
import { ReleaseWizard } from './release-wizard.tsx'

function Chosen({ account }: { account: AccountState }) {
  const note = useChosenNote(account)
  return note ? <ReleaseWizard account={account} note={note} /> : <Navigate to="/" replace />
}

export const RuledPage = () => (
  <Page title={t`Reveal under a rule`} lead={t`What you do not reveal stays under the same rule.`}>
    <AccountGate spending>
      {(session) => <Synced session={session}>{(account) => <Chosen account={account} />}</Synced>}
    </AccountGate>
  </Page>
)
