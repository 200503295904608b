import { plural, t } from '@lingui/core/macro'
import { useState } from 'react'
import { useAccount } from 'wagmi'
import { contractAddresses } from '../../../../config.ts'
import type { NoteClass } from '../../../sdk/client/internal/accounts.ts'
import { type Label, passOf, revokeClass } from '../../../sdk/client/internal/applications.ts'
import { useAction } from '../../lib/action.ts'
import { VaultSession } from '../../shared/account/vault-session.tsx'
import type { AccountState } from '../../shared/account/view.tsx'
import { connection, devnet, refresh } from '../../shared/runtime.ts'
import { currentWallet } from '../../shared/wallet/wallet.tsx'
import { Button, Checkbox } from '../../ui/form.tsx'
import { Card, Page } from '../../ui/layout.tsx'
import { ErrorNotice } from '../../ui/notice.tsx'
import { issueDrafts } from '../apps/drafts.ts'
import { Holdings, LabelRow } from '../apps/holdings.tsx'
import { useIssuing } from '../apps/issue-wizard.tsx'
import { NamedIssueWizard } from '../apps/named-issue-wizard.tsx'

const grantedText = (count: number) => plural(count, { one: '# granted', other: '# granted' })

function Revoke({ label, notes }: NoteClass) {
  const [isSure, setSure] = useState(false)
  const revoking = useAction(async (signal) =>
    revokeClass(connection, await currentWallet(), label, { signal }).then(refresh),
  )
  return (
    <>
      <p className="hint">{t`One holder cannot be shut out alone. Revoke the name, and grant a new one to the others.`}</p>
      <Checkbox checked={isSure} onChange={setSure}>
        {plural(notes, { one: 'Revoke this pass for good', other: 'Revoke all # passes for good' })}
      </Checkbox>
      <Button small danger disabled={!isSure || revoking.busy} onClick={revoking.run}>{t`Revoke`}</Button>
      <ErrorNotice error={revoking.error} />
    </>
  )
}

function Passes({ account }: { account: AccountState }) {
  const { address } = useAccount()
  if (useIssuing('pass', account).isIssuing) return <NamedIssueWizard kind="pass" account={account} />
  const { notes, classes } = account.view
  const issued = classes.filter(({ label }) => label.authority === address)
  return (
    <>
      <Holdings
        account={account}
        title={t`Your passes`}
        empty={t`You hold no pass. Give an issuer your private address to get one.`}
        notes={[...new Map(notes.map((note) => [note.tag, note])).values()]}
        action={({ label }) =>
          devnet &&
          label?.data && (
            <a href={`/members?${new URLSearchParams({ ...passOf(label as Label) })}`}>{t`Try it (devnet only)`}</a>
          )
        }
      />
      {issued.length > 0 && (
        <Card title={t`Issued by your wallet`}>
          <ul className="list" aria-label={t`Issued by your wallet`}>
            {issued.map((one) => (
              <LabelRow
                key={one.tag}
                label={one.label}
                tag={one.isRevoked && t`revoked`}
                action={<span className="figure">{grantedText(one.notes)}</span>}
              >
                {!one.isRevoked && <Revoke {...one} />}
              </LabelRow>
            ))}
          </ul>
        </Card>
      )}
      <Button primary onClick={() => issueDrafts.pass.update({ started: true })}>{t`Grant passes`}</Button>
    </>
  )
}

export const PassesPage = () => (
  <Page title={t`Passes`} lead={t`Show a pass to a site as often as you like. No two showings can be linked.`}>
    <VaultSession kind="passes" needs={contractAddresses.PERSISTENT_KEY_VAULT_ADDRESS}>
      {(account) => <Passes account={account} />}
    </VaultSession>
  </Page>
)
