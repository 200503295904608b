import type { OwnedNote } from '../../../sdk/account/notes.ts'
import { opensAt } from '../../../sdk/contracts/policies/judge.ts'
import type { Rule } from '../../../sdk/contracts/policies/rules.ts'
import { formatTime } from '../../../sdk/core/time.ts'
import { Button } from '../../ui/form.tsx'
import { Card, Facts } from '../../ui/layout.tsx'
import { Notice } from '../../ui/notice.tsx'
import { amountText } from '../../ui/values.tsx'
import type { AccountState } from '../account/view.tsx'
import { chooseNote, openRevealOf, useChosenNote } from '../notes/chosen-note.ts'
import { NoteReveal } from '../notes/note-reveal.tsx'
import { CopyWarning } from '../tokens/token-line.tsx'
import { useTokens } from '../tokens/tokens.tsx'
import { nowIn, RuleText } from './rule-text.tsx'

/** What a link under a dead man's switch holds: the note that funded it, or the change that came of that. */
function heldBy(notes: OwnedNote[], note: OwnedNote | undefined): OwnedNote | undefined {
  if (!note?.spend) return note
  return heldBy(
    notes,
    notes.find(({ parent, value }) => parent === note.leaf && value > 0n),
  )
}

export function Inheritance({ account, rule }: { account: AccountState; rule: Extract<Rule, { kind: 'switch' }> }) {
  const { view } = account
  const tokens = useTokens(view)
  const chosen = useChosenNote(account)
  const note = heldBy(view.notes, view.notes[0])
  if (chosen) return <NoteReveal account={account} note={chosen} />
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
