import { useQuery } from '@tanstack/react-query'
import { Link } from '@tanstack/react-router'
import { useState } from 'react'
import { encodePrivateAddress, openLink, type Session } from '../../../sdk/client/internal/accounts.ts'
import {
  giftNote,
  type Operation,
  parseGiftLink,
  statusOf,
  vaultInLink,
} from '../../../sdk/client/internal/transfers.ts'
import { ReviewScreen } from '../../flow/review.tsx'
import { defaultRoute } from '../../flow/route.ts'
import { Run } from '../../flow/run.tsx'
import type { FlowViews } from '../../flow/views.ts'
import { check } from '../../lib/action.ts'
import { AccountGate } from '../../shared/account/gate.tsx'
import { type AccountState, Synced } from '../../shared/account/view.tsx'
import { network, services, vaultServices } from '../../shared/runtime.ts'
import { addPrivateToken, useTokens } from '../../shared/tokens/tokens.tsx'
import { Page } from '../../ui/layout.tsx'
import { ErrorNotice, Notice } from '../../ui/notice.tsx'
import { amountText } from '../../ui/values.tsx'
import { ApplicationNotes } from '../apps/application-notes.tsx'
import { kindOf } from '../apps/label-text.tsx'
import { openedGift } from '../gifts/opened-link.ts'
import { Inheritance } from '../rules/inheritance.tsx'
import { ruleOf } from '../rules/rule-text.tsx'

const claimViews: FlowViews = { destination: () => 'Your private account' }

function Claim({ gift, claimer }: { gift: AccountState; claimer: Session }) {
  const [confirmed, setConfirmed] = useState<Operation>()
  const [route, setRoute] = useState(defaultRoute)
  const token = useTokens(gift.view).at(giftNote(gift.view).token)
  const to = encodePrivateAddress(claimer.keys)
  const operation =
    gift.operations.find((stored) => stored.kind === 'claim' && stored.to === to && stored.closed !== 'stopped') ??
    confirmed
  function confirm(planned: Operation) {
    addPrivateToken(token.address)
    setConfirmed(planned)
  }
  if (!operation)
    return (
      <ReviewScreen
        session={gift.session}
        token={token}
        kind="claim"
        views={claimViews}
        route={route}
        onRoute={setRoute}
        request={() => ({ kind: 'claim', to })}
        onConfirm={confirm}
        onBack={openedGift.clear}
      />
    )
  return (
    <Run
      account={gift}
      operation={operation}
      confirmed={confirmed}
      views={claimViews}
      onStopped={() => setConfirmed(undefined)}
    >
      <Link to="/" className="button primary" onClick={openedGift.clear}>
        See it in your account
      </Link>
    </Run>
  )
}

function Gift({ gift }: { gift: AccountState }) {
  const tokens = useTokens(gift.view)
  const { value: note, error } = check(() => giftNote(gift.view))
  if (!note)
    return (
      <Notice tone="warning">
        <p>{error}</p>
      </Notice>
    )
  if (note.spend && !gift.operations.some((operation) => statusOf(operation, gift.view).isDone)) {
    return (
      <Notice tone="warning">
        <p>This gift has already been claimed, or its sender took it back.</p>
      </Notice>
    )
  }
  const token = tokens.at(note.token)
  return (
    <>
      {!note.spend && (
        <Notice tone="success">
          <p>
            This link holds <strong>{amountText(note.value, token)}</strong>
            {token.listed ? '' : ', an unlisted token that may copy another’s name'}. It is yours only once you have
            claimed it.
          </p>
        </Notice>
      )}
      <AccountGate spending>{(claimer) => <Claim gift={gift} claimer={claimer} />}</AccountGate>
    </>
  )
}

/** A link holds a gift, an inheritance, an item or a ticket. Only its account on the chain says which. */
function Opened({ account }: { account: AccountState }) {
  const [note] = account.view.notes
  const rule = note?.policy && ruleOf(note.policy)
  if (rule?.kind === 'switch') return <Inheritance account={account} rule={rule} />
  if (!note?.label) return <Gift gift={account} />
  const kind = kindOf(note.label)
  // An application that this app does not know.
  const application = kind === 'pass' ? undefined : note.token
  return (
    <ApplicationNotes
      account={account}
      application={application}
      title="This link holds"
      empty={application ? 'Nothing any more: it has been used.' : 'Something that this app cannot open.'}
      verb={kind === 'ticket' ? 'Use' : 'Reveal'}
    />
  )
}

function openSessionOf(link: string) {
  const isApplications = vaultInLink(link) === network.appVaults.applications?.vault.toLowerCase()
  const chosen = isApplications && network.appVaults.applications ? vaultServices('applications') : services
  return openLink(chosen, parseGiftLink(link, chosen.connection.network))
}

export function ClaimPage() {
  const { link } = openedGift.useValue()
  const { data: session, error } = useQuery({
    queryKey: ['gift', link],
    queryFn: async () => openSessionOf(link),
    enabled: !!link,
    gcTime: 0,
    structuralSharing: false,
  })
  return (
    <Page title="Claim">
      {!link && (
        <Notice>
          <p>Open the link that you were sent to claim it.</p>
        </Notice>
      )}
      <ErrorNotice error={error} />
      {session && (
        <Synced key={link} session={session}>
          {(account) => <Opened account={account} />}
        </Synced>
      )}
    </Page>
  )
}
