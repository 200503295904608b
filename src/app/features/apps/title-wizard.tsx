import { deployment } from '../../../../config.ts'
import { passLabel } from '../../../sdk/contracts/passes.ts'
import { ticketLabel } from '../../../sdk/contracts/tickets.ts'
import { MAX_TITLE_LENGTH, parseName } from '../../../sdk/core/text.ts'
import { check } from '../../lib/action.ts'
import { Field } from '../../ui/form.tsx'
import type { AccountState } from '../account/view.tsx'
import { drafts } from '../operations/drafts.ts'
import { IssueWizard } from './issue-wizard.tsx'

export function TitleWizard({ kind, account }: { kind: 'ticket' | 'pass'; account: AccountState }) {
  const typed = drafts[kind].useValue()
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
        label="Name"
        value={typed.name}
        onChange={(name) => drafts[kind].update({ name })}
        error={error}
        hint="It is public. Give everyone the very same name, letter case included: holders hide only among those who share it."
      />
    </IssueWizard>
  )
}
