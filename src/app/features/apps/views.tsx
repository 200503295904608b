import { plural, t } from '@lingui/core/macro'
import { notesIssuedBy } from '../../../sdk/client/internal/accounts.ts'
import { LINK, type Operation, SELF } from '../../../sdk/client/internal/transfers.ts'
import type { FlowViews } from '../../flow/views.ts'
import { NewLinks } from './holdings.tsx'
import { Hiding, kindOf, labelFacts } from './label-text.tsx'

function Holders({ holders }: { holders: string[] }) {
  if (holders[0] === SELF) return t`Your private account`
  if (holders[0] === LINK) return plural(holders.length, { one: 'Whoever gets the link', other: '# links' })
  return (
    <ul className="stack tight">
      {holders.map((holder) => (
        <li key={holder}>
          <code>{holder}</code>
        </li>
      ))}
    </ul>
  )
}

const subject = (operation: Operation) => ('label' in operation ? labelFacts(operation.label) : undefined)

export const redeemViews: FlowViews = {
  subject,
  privacy: (operation, { anonymitySet }) =>
    operation.kind === 'redeem' && <Hiding label={operation.label} count={anonymitySet} />,
  standing: () => t`It has not been used or moved.`,
}

export const issueViews: FlowViews = {
  subject,
  destination: (operation) => operation.kind === 'issue' && <Holders holders={operation.holders} />,
  privacy: (operation, { anonymitySet }) =>
    operation.kind === 'issue' && <Hiding label={operation.label} count={anonymitySet + operation.steps.length} />,
  standing(operation, status) {
    if (operation.kind === 'issue' && kindOf(operation.label) === 'item') return t`The item has not left your wallet.`
    const [issued, count] = [Number(status.delivered), Number(status.amount)]
    return t`Issued so far: ${issued} of ${count}.`
  },
  result: ({ account, status }) => <NewLinks account={account} notes={notesIssuedBy(status, account.view)} />,
}
