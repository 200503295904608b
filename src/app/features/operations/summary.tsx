import type { ReactNode } from 'react'
import { LINK, SELF } from '../../../sdk/operations/notes.ts'
import type { CommitOperation, Operation } from '../../../sdk/operations/operation.ts'
import { isSpend } from '../../../sdk/operations/operation.ts'
import type { Status } from '../../../sdk/operations/status.ts'
import { chain } from '../../runtime.ts'
import { Facts } from '../../ui/layout.tsx'
import { amountText } from '../../ui/values.tsx'
import { labelFacts } from '../apps/label-text.tsx'
import { remoteOf } from '../forward/status.tsx'
import { RuleText, ruleOf } from '../rules/rule-text.tsx'
import { CopyWarning } from '../tokens/token-line.tsx'
import type { AppToken } from '../tokens/tokens.tsx'
import { describe } from './describe.ts'

function holdersOf(operation: CommitOperation) {
  if (operation.kind === 'commit' && operation.forHeir) return 'A link for your heir'
  if (operation.kind !== 'issue' || operation.holders[0] === SELF) return 'Your private account'
  const { holders } = operation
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

function destination(operation: Operation) {
  if (!isSpend(operation)) return holdersOf(operation)
  if (operation.kind === 'claim') return 'Your private account'
  return operation.kind === 'gift' ? 'Whoever opens the link first' : <code>{operation.to}</code>
}

interface Props {
  operation: Operation
  token: AppToken
  status: Status
  more?: Record<string, ReactNode>
}

export function Summary({ operation, token, status, more }: Props) {
  const { fee, gasDrop, amount: arrives } = status
  const { category, source } = describe(operation)
  const forwarding = operation.kind === 'forward' ? operation.forwarding : undefined
  const parts =
    category === 'reveal' && isSpend(operation)
      ? `: ${operation.steps.map((step) => amountText(step.delivers, token)).join(' + ')}`
      : ''
  return (
    <>
      <CopyWarning token={token} />
      <Facts
        rows={{
          ...('label' in operation
            ? labelFacts(operation.label)
            : {
                [fee > 0n ? 'Arrives' : 'Amount']: <strong>{amountText(arrives, token)}</strong>,
                'Unlisted token': !token.listed && <code>{token.address}</code>,
              }),
          'Gas drop': gasDrop > 0n && !forwarding && amountText(gasDrop, chain.nativeCurrency),
          To: destination(operation),
          'On the chain': forwarding?.action === 'bridge' && remoteOf(forwarding.domain)?.chain.name,
          'Paid as': forwarding?.action === 'unwrap' && 'The token that it wraps',
          Wraps: operation.kind === 'wrap' && <code>{operation.wrapping.underlying}</code>,
          'Bridge’s fee':
            !!forwarding?.coin &&
            `${amountText(forwarding.coin * BigInt(operation.steps.length), chain.nativeCurrency)}, ${gasDrop > 0n ? 'within the relayer’s fee' : 'from your wallet'}`,
          Rule: 'policy' in operation && operation.policy && <RuleText rule={ruleOf(operation.policy)} />,
          'Relayer’s fee': fee > 0n && amountText(fee, token),
          'In all': fee > 0n && `${amountText(arrives + fee, token)} from ${source}`,
          Plan: operation.steps.length > 1 && `${operation.steps.length} transactions${parts}`,
          ...more,
        }}
      />
    </>
  )
}
