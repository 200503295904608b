import { useState } from 'react'
import { useAccount } from 'wagmi'
import { contractAddresses, deployment } from '../../../../config.ts'
import type { NoteClass } from '../../../sdk/client/internal/accounts.ts'
import { ticketOf } from '../../../sdk/client/internal/applications.ts'
import { parseAddress } from '../../../sdk/client/internal/basics.ts'
import { check } from '../../lib/action.ts'
import { VaultSession } from '../../shared/account/vault-session.tsx'
import type { AccountState } from '../../shared/account/view.tsx'
import { Button, Field } from '../../ui/form.tsx'
import { Card, Page } from '../../ui/layout.tsx'
import { ApplicationNotes } from './application-notes.tsx'
import { issueDrafts } from './drafts.ts'
import { LabelRow } from './holdings.tsx'
import { useIssuing } from './issue-wizard.tsx'
import { NamedIssueWizard } from './named-issue-wizard.tsx'

const TICKETS = contractAddresses.ACCESS_TICKETS_ADDRESS

function Door({ recipients }: Pick<NoteClass, 'recipients'>) {
  const [text, setText] = useState('')
  const { value: guest, error } = check(() => parseAddress(text))
  const used = recipients.filter((recipient) => recipient === guest).length
  const verdict =
    used > 0
      ? `Admitted: ${used} ${used === 1 ? 'ticket was' : 'tickets were'} used for this address.`
      : 'No ticket was used for this address.'
  return (
    <>
      <Field
        label="Check a guest’s address"
        value={text}
        onChange={setText}
        error={error}
        hint="Addresses are public, so have the guest show that it is theirs."
      />
      <p role="status">{guest && <strong>{verdict}</strong>}</p>
    </>
  )
}

function Issued({ account }: { account: AccountState }) {
  const { address } = useAccount()
  const issued = account.view.classes.filter(({ label }) => address && ticketOf(deployment, label)?.issuer === address)
  if (issued.length === 0) return null
  return (
    <Card title="Issued by your wallet">
      <ul className="list" aria-label="Issued by your wallet">
        {issued.map(({ tag, label, notes, recipients }) => (
          <LabelRow
            key={tag}
            label={label}
            action={
              <span className="figure">
                {recipients.length} of {notes} used
              </span>
            }
          >
            <Door recipients={recipients} />
          </LabelRow>
        ))}
      </ul>
    </Card>
  )
}

function Tickets({ account }: { account: AccountState }) {
  if (useIssuing('ticket', account).isIssuing) return <NamedIssueWizard kind="ticket" account={account} />
  return (
    <ApplicationNotes
      account={account}
      application={TICKETS}
      title="Your tickets"
      empty="You hold no unused ticket."
      verb="Use"
    >
      <Issued account={account} />
      <Button primary onClick={() => issueDrafts.ticket.update({ started: true })}>
        Issue tickets
      </Button>
    </ApplicationNotes>
  )
}

export const TicketsPage = () => (
  <Page title="Tickets" lead="A ticket admits one address, once, without showing which ticket was used.">
    <VaultSession kind="applications" needs={TICKETS}>
      {(account) => <Tickets account={account} />}
    </VaultSession>
  </Page>
)
