import { unspentRestOf } from '../../../sdk/client/internal/accounts.ts'
import { formatTime } from '../../../sdk/client/internal/basics.ts'
import { opensAt, type Rule } from '../../../sdk/client/internal/policies.ts'
import { nowIn } from '../../lib/chain-time.ts'
import type { AccountState } from '../../shared/account/view.tsx'
import { CopyWarning } from '../../shared/tokens/token-line.tsx'
import { useTokens } from '../../shared/tokens/tokens.tsx'
import { Button } from '../../ui/form.tsx'
import { Card, Facts } from '../../ui/layout.tsx'
import { Notice } from '../../ui/notice.tsx'
import { amountText } from '../../ui/values.tsx'
import { chooseNote, openRevealOf, useChosenNote } from '../notes/chosen-note.ts'
import { ReleaseWizard } from './release-wizard.tsx'
import { RuleText } from './rule-text.tsx'

export function Inheritance({ account, rule }: { account: AccountState; rule: Extract<Rule, { kind: 'switch' }> }) {
  const { view } = account
  const tokens = useTokens(view)
  const chosen = useChosenNote(account)
  const note = unspentRestOf(view.notes, view.notes[0])
  if (chosen) return <ReleaseWizard account={account} note={chosen} />
  if (!note)
    return (
      <Notice tone="warning">
        <p>This money has been revealed already, by the heir or by its owner.</p>
      </Notice>
    )
  const token = tokens.at(note.token)
  const opening = opensAt(rule, view.checkIns[rule.owner])
  const isOpen = nowIn(view) >= opening
  return (
    <Card title={isOpen ? 'This is open' : 'This is not open yet'}>
      <CopyWarning token={token} />
      <Facts
        rows={{
          Amount: <strong>{amountText(note.value, token)}</strong>,
          'Unlisted token': !token.listed && <code>{token.address}</code>,
          [isOpen ? 'Open since' : 'Opens']:
            `${formatTime(opening)}${isOpen ? '' : ', unless its owner checks in again'}`,
          Rule: <RuleText rule={rule} />,
        }}
      />
      <p className="muted">
        Keep the link that you were given safe and private. The money is yours only once you have revealed it; until
        then its owner can take it back.
      </p>
      <Button primary={isOpen} onClick={() => chooseNote(note.leaf)}>
        {openRevealOf(account, note.leaf)
          ? 'Continue the reveal'
          : isOpen
            ? 'Reveal it'
            : 'I am the owner: take it back'}
      </Button>
    </Card>
  )
}
