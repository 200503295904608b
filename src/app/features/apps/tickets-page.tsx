import { plural, t } from '@lingui/core/macro'
import { useQuery } from '@tanstack/react-query'
import { useState } from 'react'
import { useAccount } from 'wagmi'
import { contractAddresses, deployment } from '../../../../config.ts'
import type { NoteClass } from '../../../sdk/client/internal/accounts.ts'
import { issuedTickets, ticketOf } from '../../../sdk/client/internal/applications.ts'
import { parseAddress } from '../../../sdk/client/internal/basics.ts'
import { check } from '../../lib/action.ts'
import { VaultSession } from '../../shared/account/vault-session.tsx'
import type { AccountState } from '../../shared/account/view.tsx'
import { POLL_MILLISECONDS, vaultServices } from '../../shared/runtime.ts'
import { countText } from '../../ui/amounts.ts'
import { Button, Field } from '../../ui/form.tsx'
import { Card, Page } from '../../ui/layout.tsx'
import { ErrorNotice, Notice, Skeleton } from '../../ui/notice.tsx'
import { ApplicationNotes } from './application-notes.tsx'
import { issueDrafts } from './drafts.ts'
import { LabelRow } from './holdings.tsx'
import { useIssuing } from './issue-wizard.tsx'
import { NamedIssueWizard } from './named-issue-wizard.tsx'
import { TicketActions } from './ticket-actions.tsx'

const TICKETS = contractAddresses.ACCESS_TICKETS_ADDRESS

function Door({ tag }: Pick<NoteClass, 'tag'>) {
  const [text, setText] = useState('')
  const { value: guest, error } = check(() => parseAddress(text))
  // A relayer's snapshot could misstate who was admitted.
  const pool = useQuery({
    queryKey: ['admissions'],
    queryFn: () => vaultServices('applications').scanner.confirmedPool(),
    enabled: !!guest,
    refetchInterval: POLL_MILLISECONDS,
    gcTime: 0,
    structuralSharing: false,
  })
  const recipients = pool.data?.classes.find((one) => one.tag === tag)?.recipients
  const used = recipients?.filter((recipient) => recipient === guest).length ?? 0
  const verdict =
    used > 0
      ? plural(used, {
          one: 'Admitted: # ticket was used for this address.',
          other: 'Admitted: # tickets were used for this address.',
        })
      : t`No ticket was used for this address.`
  return (
    <>
      <Field
        label={t`Check a guest’s address`}
        value={text}
        onChange={setText}
        error={error}
        hint={t`Addresses are public, so have the guest show that it is theirs.`}
      />
      {guest && <ErrorNotice background error={pool.error} onRetry={pool.refetch} />}
      {guest && pool.isPending && <Skeleton label={t`Reading the chain…`} />}
      {guest && recipients && (
        <Notice tone={used > 0 ? 'success' : 'warning'}>
          <p>{verdict}</p>
        </Notice>
      )}
    </>
  )
}

function usedText({ recipients, notes }: NoteClass) {
  const [used, issued] = [countText(recipients.length), countText(notes)]
  return t`${used} of ${issued} used`
}

/** The tickets of the connected wallet, and those that this account made with any wallet. */
function Issued({ account: { session, view } }: { account: AccountState }) {
  const { address } = useAccount()
  const tickets = issuedTickets(session, view, location.href)
  const issued = view.classes.filter(
    ({ tag, label }) =>
      tickets.some((ticket) => ticket.tag === tag) || (address && ticketOf(deployment, label)?.issuer === address),
  )
  if (issued.length === 0) return null
  const title = t`Issued by you`
  return (
    <Card title={title}>
      <ul className="list" aria-label={title}>
        {issued.map((one) => (
          <LabelRow
            key={one.tag}
            label={one.label}
            action={<span className="figure">{usedText(one)}</span>}
            tools={<TicketActions tickets={tickets.filter(({ tag }) => tag === one.tag)} />}
          >
            <Door tag={one.tag} />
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
      title={t`Your tickets`}
      empty={t`You hold no unused ticket. One that is sent to your private address appears here.`}
      verb={t`Use`}
    >
      <Button primary onClick={() => issueDrafts.ticket.update({ started: true })}>
        {t`Issue tickets`}
      </Button>
      <Issued account={account} />
    </ApplicationNotes>
  )
}

export const TicketsPage = () => (
  <Page title={t`Tickets`} lead={t`A ticket admits one address, once, without showing which ticket was used.`}>
    <VaultSession kind="applications" needs={TICKETS}>
      {(account) => <Tickets account={account} />}
    </VaultSession>
  </Page>
)
