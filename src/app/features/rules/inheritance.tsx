import { t } from '@lingui/core/macro'
import { unspentRestOf } from '../../../sdk/client/internal/accounts.ts'
import { opensAt, type Rule } from '../../../sdk/client/internal/policies.ts'
import { nowIn } from '../../lib/chain-time.ts'
import { timeText } from '../../lib/times.ts'
import type { AccountState } from '../../shared/account/view.tsx'
import { CopyWarning } from '../../shared/tokens/token-line.tsx'
import { useTokens } from '../../shared/tokens/tokens.tsx'
import { Button } from '../../ui/form.tsx'
import { Figure } from '../../ui/headline.tsx'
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
        <p>{t`This money has been revealed already, by the heir or by its owner.`}</p>
      </Notice>
    )
  const token = tokens.at(note.token)
  const opening = opensAt(rule, view.checkIns[rule.owner])
  const isOpen = nowIn(view) >= opening
  const time = timeText(opening)
  return (
    <Card title={isOpen ? t`This is open` : t`This is not open yet`}>
      <CopyWarning token={token} />
      <div className="lead">
        <Facts rows={{ [t`Amount`]: <Figure>{amountText(note.value, token)}</Figure> }} />
      </div>
      <Facts
        rows={{
          [t`Unlisted token`]: !token.listed && <code>{token.address}</code>,
          [isOpen ? t`Open since` : t`Opens`]: isOpen ? time : t`${time}, unless its owner checks in again`,
          [t`Rule`]: <RuleText rule={rule} />,
        }}
      />
      <p className="muted">{t`Keep the link that you were given safe and private. The money is yours only once you have revealed it; until then its owner can take it back.`}</p>
      <Button primary={isOpen} onClick={() => chooseNote(note.leaf)}>
        {openRevealOf(account, note.leaf)
          ? t`Continue the reveal`
          : isOpen
            ? t`Reveal it`
            : t`I am the owner: take it back`}
      </Button>
    </Card>
  )
}
