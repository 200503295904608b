import { notesIssuedBy } from '../../../sdk/client/internal/accounts.ts'
import { LINK, type Operation, SELF } from '../../../sdk/client/internal/transfers.ts'
import type { FlowViews } from '../../flow/views.ts'
import { NoteLink } from './holdings.tsx'
import { Hiding, kindOf, labelFacts } from './label-text.tsx'

function Holders({ holders }: { holders: string[] }) {
  if (holders[0] === SELF) return 'Your private account'
  if (holders[0] === LINK) return holders.length > 1 ? `${holders.length} links` : 'Whoever gets the link'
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
  standing: () => 'It has not been used or moved.',
}

export const issueViews: FlowViews = {
  subject,
  destination: (operation) => operation.kind === 'issue' && <Holders holders={operation.holders} />,
  privacy: (operation, { anonymitySet }) =>
    operation.kind === 'issue' && <Hiding label={operation.label} count={anonymitySet + operation.steps.length} />,
  standing: (operation, { delivered, amount }) =>
    operation.kind === 'issue' && kindOf(operation.label) === 'item'
      ? 'The item has not left your wallet.'
      : `${delivered} of ${amount} were issued.`,
  result: ({ account, status }) =>
    notesIssuedBy(status, account.view).map((note) => <NoteLink key={note.leaf} account={account} note={note} />),
}
