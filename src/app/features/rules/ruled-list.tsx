import { t } from '@lingui/core/macro'
import { useNavigate } from '@tanstack/react-router'
import {
  type AccountView,
  type IssuedNote,
  isFromOwnCommit,
  type OwnedNote,
  ruledNotes,
} from '../../../sdk/client/internal/accounts.ts'
import { DAY } from '../../../sdk/client/internal/basics.ts'
import {
  type ApprovalRequest,
  approvalRequestOf,
  opensAt,
  type Policy,
  reminderLead,
} from '../../../sdk/client/internal/policies.ts'
import { nowIn } from '../../lib/chain-time.ts'
import { timeText } from '../../lib/times.ts'
import type { AccountState } from '../../shared/account/view.tsx'
import type { Tokens } from '../../shared/tokens/tokens.tsx'
import { Button } from '../../ui/form.tsx'
import { Card } from '../../ui/layout.tsx'
import { Notice } from '../../ui/notice.tsx'
import { amountText, ShortAmount } from '../../ui/values.tsx'
import { chooseNote, openRevealOf } from '../notes/chosen-note.ts'
import { approvalCount, useApprovals } from './approval-state.tsx'
import { RuleText, ruleOf, ruleState } from './rule-text.tsx'
import { CheckIn, HeirLink } from './switch-controls.tsx'

const EXPIRY_WARNING_SECONDS = 14 * DAY

const legacies = ({ issuedNotes }: AccountView) => issuedNotes.filter(({ link, policy }) => policy && link?.left)

function Awaiting({ request }: { request: ApprovalRequest }) {
  const { data } = useApprovals(request)
  if (!data) return t`Awaiting approvals`
  const { given, needed } = approvalCount(data)
  return data.isEnough ? t`Approved, and ready to send` : t`Awaiting approvals: ${given} of ${needed}`
}

function Row({ account, held, tokens }: { account: AccountState; held: OwnedNote | IssuedNote; tokens: Tokens }) {
  const navigate = useNavigate()
  const { view } = account
  const rule = ruleOf(held.policy as Policy)
  const state = ruleState(rule, nowIn(view), view.checkIns)
  const legacy = 'to' in held ? held : undefined
  const open = openRevealOf(account, held.leaf)
  const request = open && approvalRequestOf(open)
  const isMine = !!legacy || isFromOwnCommit(view, held as OwnedNote)
  function reveal() {
    chooseNote(held.leaf)
    navigate({ to: '/ruled' })
  }
  return (
    <li>
      <div>
        <strong>
          <ShortAmount amount={legacy?.link?.left ?? held.value} token={tokens.at(held.token)} />
        </strong>{' '}
        {legacy && <span className="tag plain">{t`for your heir`}</span>}{' '}
        {!isMine && <span className="tag">{t`sent to you`}</span>}
        <p className="hint">{request ? <Awaiting request={request} /> : state.text}</p>
      </div>
      {!legacy && (
        <Button small disabled={state.isShut && !open} onClick={reveal}>
          {open ? t`Continue` : t`Reveal`}
        </Button>
      )}
      {rule.kind === 'switch' && isMine && (
        <div className="stack tight whole">
          <CheckIn owner={rule.owner} opensAt={opensAt(rule, view.checkIns[rule.owner])} period={rule.period} />
        </div>
      )}
      <details>
        <summary className="hint">{legacy ? t`Rule and link` : t`Rule`}</summary>
        <div className="stack tight">
          <div>
            <RuleText rule={rule} />
          </div>
          {legacy && <HeirLink note={legacy} />}
          {!isMine && (
            <p className="hint">{t`It is no payment until you have revealed it: its rule may never let you.`}</p>
          )}
        </div>
      </details>
    </li>
  )
}

export function RuledList({ account, tokens }: { account: AccountState; tokens: Tokens }) {
  const { view } = account
  const held = [
    ...legacies(view),
    ...ruledNotes(view).filter((note) => tokens.isShown(note.token) || isFromOwnCommit(view, note)),
  ]
  if (held.length === 0) return null
  return (
    <Card title={t`Under a rule`}>
      <ul className="list" aria-label={t`Under a rule`}>
        {held.map((one) => (
          <Row key={one.leaf} account={account} held={one} tokens={tokens} />
        ))}
      </ul>
    </Card>
  )
}

/** What needs the user before a date. */
export function Reminders({ view, tokens }: { view: AccountView; tokens: Tokens }) {
  const now = nowIn(view)
  return [...legacies(view), ...ruledNotes(view).filter((note) => isFromOwnCommit(view, note))].map((held) => {
    const rule = ruleOf(held.policy as Policy)
    const amount = amountText(('to' in held && held.link?.left) || held.value, tokens.at(held.token))
    let text: string | undefined
    if (rule.kind === 'switch' && 'to' in held) {
      const opening = opensAt(rule, view.checkIns[rule.owner])
      const time = timeText(opening)
      if (now >= opening) text = t`Your heir can take ${amount} now. Check in below to shut the switch again.`
      else if (now >= opening - reminderLead(rule.period))
        text = t`Check in by ${time}, or your heir can take ${amount}.`
    }
    if (rule.kind === 'timelock' && now <= rule.notAfter && rule.notAfter - now < EXPIRY_WARNING_SECONDS) {
      const time = timeText(rule.notAfter)
      text = t`${amount} is destroyed unless you reveal it by ${time}.`
    }
    return (
      text && (
        <Notice key={held.leaf} tone="warning">
          <p>{text}</p>
        </Notice>
      )
    )
  })
}
