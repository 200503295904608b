import { t } from '@lingui/core/macro'
import { deployment } from '../../../../config.ts'
import { passLabel, ticketLabel } from '../../../sdk/client/internal/applications.ts'
import { MAX_TITLE_LENGTH, parseName } from '../../../sdk/client/internal/basics.ts'
import { check } from '../../lib/action.ts'
import type { AccountState } from '../../shared/account/view.tsx'
import { Field } from '../../ui/form.tsx'
import { issueDrafts } from './drafts.ts'
import { IssueWizard } from './issue-wizard.tsx'

export function NamedIssueWizard({ kind, account }: { kind: 'ticket' | 'pass'; account: AccountState }) {
  const typed = issueDrafts[kind].useValue()
  const parse = () => parseName(typed.name, 'name', MAX_TITLE_LENGTH)
  const { error } = check(parse)
  return (
    <IssueWizard
      kind={kind}
      account={account}
      isValid={!error}
      labelFor={(issuer) =>
        kind === 'pass' ? passLabel({ issuer, name: parse() }) : ticketLabel(deployment, { issuer, name: parse() })
      }
    >
      <Field
        label={t`Name`}
        value={typed.name}
        onChange={(name) => issueDrafts[kind].update({ name })}
        error={error}
        hint={t`It is public. Holders hide only among those with the very same name, letter case included.`}
      />
    </IssueWizard>
  )
}
