import { Navigate } from '@tanstack/react-router'
import { Page } from '../../ui/layout.tsx'
import { AccountGate } from '../account/gate.tsx'
import { type AccountState, Synced } from '../account/view.tsx'
import { useChosenNote } from '../notes/chosen-note.ts'
import { NoteReveal } from '../notes/note-reveal.tsx'

function Chosen({ account }: { account: AccountState }) {
  const note = useChosenNote(account)
  return note ? <NoteReveal account={account} note={note} /> : <Navigate to="/" replace />
}

export const RuledPage = () => (
  <Page title="Reveal under a rule" lead="What you do not reveal stays under the same rule.">
    <AccountGate spending>
      {(session) => <Synced session={session}>{(account) => <Chosen account={account} />}</Synced>}
    </AccountGate>
  </Page>
)
