import { t } from '@lingui/core/macro'
import type { ReactNode } from 'react'
import { isMerge, isSpend, type Operation, type Status } from '../../sdk/client/internal/transfers.ts'
import { useContacts } from '../shared/account/contacts.ts'
import { chain } from '../shared/runtime.ts'
import { CopyWarning } from '../shared/tokens/token-line.tsx'
import type { AppToken } from '../shared/tokens/tokens.tsx'
import { Figure } from '../ui/headline.tsx'
import { Facts } from '../ui/layout.tsx'
import { amountText, shorten } from '../ui/values.tsx'
import { describe } from './describe.ts'
import { arrivedText } from './standing.ts'
import type { FlowViews } from './views.ts'

interface Props {
  operation: Operation
  status: Status
  token: AppToken
  views: FlowViews
  more?: Record<string, ReactNode>
}

function planText(operation: Operation, token: AppToken) {
  const count = operation.steps.length
  if (count < 2) return undefined
  const plain = t`${count} transactions`
  if (!isSpend(operation) || operation.kind === 'merge') return plain
  const merges = operation.steps.filter(isMerge).length
  if (merges > 0)
    return t`${count} transactions: ${merges} to merge your notes in private, then one that sends the whole amount`
  const parts = operation.steps.map((step) => amountText(step.delivers, token)).join(' + ')
  return describe(operation).category === 'reveal' ? t`${count} transactions: ${parts}` : plain
}

/** The address, under its contact's name if it has one. A private one is shortened only once it has been paid. */
function Recipient({ address, isDone }: { address: string; isDone: boolean }) {
  const name = useContacts().nameOf(address)
  return (
    <>
      {name && (
        <p>
          <strong>
            <bdi>{name}</bdi>
          </strong>
        </p>
      )}
      <code>{isDone && !address.startsWith('0x') ? shorten(address) : address}</code>
    </>
  )
}

/** It leads with the amount and the recipient. Every figure is exact. */
export function Summary({ operation, status, token, views, more }: Props) {
  const { amount, fee, gasDrop, isDone } = status
  const { source } = describe(operation)
  const total = amountText(amount + fee, token)
  const arriving = { ...token, ...views.arrivesAs?.(operation, token) }
  const subject = views.subject?.(operation)
  const amountLabel = fee === 0n || (isDone && operation.kind !== 'forward') ? t`Amount` : t`Arrives`
  return (
    <>
      <CopyWarning token={token} />
      <div className="lead">
        <Facts
          rows={{
            ...(subject ?? {
              [amountLabel]: <Figure>{amountText(amount, arriving)}</Figure>,
            }),
            [t`To`]:
              views.destination?.(operation) ??
              (isSpend(operation) ? <Recipient address={operation.to} isDone={isDone} /> : t`Your private account`),
          }}
        />
      </div>
      <Facts
        rows={{
          [t`Already arrived`]: !subject && arrivedText(status, arriving),
          [t`Unlisted token`]: !subject && !token.listed && <code>{token.address}</code>,
          // A forwarder's gas drop is the bridge's fee, and never reaches the recipient.
          [t`Gas drop`]: gasDrop > 0n && operation.kind !== 'forward' && amountText(gasDrop, chain.nativeCurrency),
          ...views.facts?.(operation, status),
          [t`Relayer’s fee`]: fee > 0n && amountText(fee, token),
          [t`In all`]: fee > 0n && operation.kind !== 'merge' && t`${total} from ${source}`,
          [t`Plan`]: !isDone && planText(operation, token),
          ...more,
        }}
      />
    </>
  )
}
