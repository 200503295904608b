import type { ReactNode } from 'react'
import type { AccountView } from '../../../sdk/account/view.ts'
import { costOf } from '../../../sdk/operations/fees.ts'
import type { CommitOperation, Operation } from '../../../sdk/operations/journal.ts'
import { LINK } from '../../../sdk/operations/step.ts'
import { chain } from '../../runtime.ts'
import { Facts } from '../../ui/layout.tsx'
import { amountText } from '../../ui/values.tsx'
import { labelFacts } from '../apps/label-text.tsx'
import { remoteOf } from '../forward/status.tsx'
import { RuleText, ruleOf } from '../rules/rule-text.tsx'
import { CopyWarning } from '../tokens/token-line.tsx'
import type { AppToken } from '../tokens/tokens.tsx'
import { MONEY_SOURCES } from './describe.ts'

function holdersOf({ steps, policy }: CommitOperation) {
  const [{ holder }] = steps
  if (!holder) return 'Your private account'
  if (holder === LINK)
    return policy ? 'A link for your heir' : steps.length > 1 ? `${steps.length} links` : 'Whoever gets the link'
  return (
    <ul className="stack tight">
      {steps.map((step) => (
        <li key={step.note.leaf}>
          <code>{step.holder}</code>
        </li>
      ))}
    </ul>
  )
}

function destination(operation: Operation) {
  if (operation.kind === 'commit') return holdersOf(operation)
  if (operation.kind === 'claim') return 'Your private account'
  return operation.kind === 'gift' ? 'Whoever opens the link first' : <code>{operation.to}</code>
}

interface Props {
  operation: Operation
  token: AppToken
  /** With it, fees are those that were really paid. */
  view?: AccountView
  more?: Record<string, ReactNode>
}

export function Summary({ operation, token, view, more }: Props) {
  const { fee, gasDrop, arrives } =
    operation.kind === 'commit' ? { fee: 0n, gasDrop: 0n, arrives: operation.amount } : costOf(operation, view)
  const onward = operation.kind === 'commit' ? undefined : operation.onward
  const parts =
    operation.kind === 'reveal'
      ? `: ${operation.steps.map((step) => amountText(step.revealed - (step.fee ?? 0n), token)).join(' + ')}`
      : ''
  return (
    <>
      <CopyWarning token={token} />
      <Facts
        rows={{
          ...(operation.label
            ? labelFacts(operation.label)
            : {
                [fee > 0n ? 'Arrives' : 'Amount']: <strong>{amountText(arrives, token)}</strong>,
                'Unlisted token': !token.listed && <code>{token.address}</code>,
              }),
          'Gas drop': gasDrop > 0n && !onward && amountText(gasDrop, chain.nativeCurrency),
          To: destination(operation),
          'On the chain': onward?.action === 'bridge' && remoteOf(onward.domain)?.chain.name,
          'Paid as': onward?.action === 'unwrap' && 'The token that it wraps',
          Wraps: operation.kind === 'commit' && operation.wrap && <code>{operation.wrap.underlying}</code>,
          'Bridge’s fee':
            !!onward?.coin &&
            `${amountText(onward.coin * BigInt(operation.steps.length), chain.nativeCurrency)}, ${gasDrop > 0n ? 'within the relayer’s fee' : 'from your wallet'}`,
          Rule: operation.policy && <RuleText rule={ruleOf(operation.policy)} />,
          'Relayer’s fee': fee > 0n && amountText(fee, token),
          'In all': fee > 0n && `${amountText(arrives + fee, token)} from ${MONEY_SOURCES[operation.kind]}`,
          Plan: operation.steps.length > 1 && `${operation.steps.length} transactions${parts}`,
          ...more,
        }}
      />
    </>
  )
}
