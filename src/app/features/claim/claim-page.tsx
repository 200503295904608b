import { t } from '@lingui/core/macro'
import { useQuery } from '@tanstack/react-query'
import { openLink } from '../../../sdk/client/internal/accounts.ts'
import { parseGiftLink, vaultInLink } from '../../../sdk/client/internal/transfers.ts'
import { type AccountState, Synced } from '../../shared/account/view.tsx'
import { network, services, vaultServices } from '../../shared/runtime.ts'
import { Page } from '../../ui/layout.tsx'
import { ErrorNotice, Notice } from '../../ui/notice.tsx'
import { ApplicationNotes } from '../apps/application-notes.tsx'
import { kindOf } from '../apps/label-text.tsx'
import { openedGift } from '../gifts/opened-link.ts'
import { Inheritance } from '../rules/inheritance.tsx'
import { ruleOf } from '../rules/rule-text.tsx'
import { GiftClaim } from './gift-claim.tsx'

/** A link holds a gift, an inheritance, an item or a ticket. Only its account on the chain says which. */
function Opened({ account }: { account: AccountState }) {
  const [note] = account.view.notes
  const rule = note?.policy && ruleOf(note.policy)
  if (rule?.kind === 'switch') return <Inheritance account={account} rule={rule} />
  if (!note?.label) return <GiftClaim gift={account} />
  const kind = kindOf(note.label)
  // An application that this app does not know.
  const application = kind === 'pass' ? undefined : note.token
  return (
    <ApplicationNotes
      account={account}
      application={application}
      title={t`This link holds`}
      empty={application ? t`Nothing any more: it has been used.` : t`Something that this app cannot open.`}
      verb={kind === 'ticket' ? t`Use` : t`Reveal`}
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
    <Page title={t`Claim`}>
      {!link && (
        <Notice>
          <p>{t`Open the link that you were sent to claim it.`}</p>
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
