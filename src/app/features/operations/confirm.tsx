import { useState } from 'react'
import type { Rule } from '../../../sdk/contracts/policies/rules.ts'
import { formatTime, formatWait, YEAR } from '../../../sdk/core/time.ts'
import { HIGH_FEE_PERCENT, isHighFee } from '../../../sdk/operations/fees.ts'
import type { Operation } from '../../../sdk/operations/operation.ts'
import { isSpend, quoteOf } from '../../../sdk/operations/operation.ts'
import { type Status, sumOf } from '../../../sdk/operations/status.ts'
import { Button, Checkbox } from '../../ui/form.tsx'
import { Notice } from '../../ui/notice.tsx'
import { amountText } from '../../ui/values.tsx'
import { ruleOf, secondsUntil } from '../rules/rule-text.tsx'
import type { AppToken } from '../tokens/tokens.tsx'
import { WalletGate } from '../wallet/wallet.tsx'

interface Risk {
  warning: string
  yes: string
}

function risksOfRule(rule: Rule): Risk[] {
  if (rule.kind === 'custom')
    return [
      {
        warning: 'This app cannot tell what this policy allows. If it never says yes, the money is lost.',
        yes: 'I have checked this policy myself',
      },
    ]
  if (rule.kind !== 'timelock') return []
  const wait = secondsUntil(rule.notBefore)
  const longLock = wait > YEAR && {
    warning: `This money unlocks ${formatWait(wait)}. Nobody can release it sooner, not even you.`,
    yes: `Lock it until ${formatTime(rule.notBefore)}`,
  }
  const expiry = rule.notAfter > 0 && {
    warning:
      'An expiry destroys whatever has not been revealed. It does not come back to you, and nobody can recover it.',
    yes: `Destroy it after ${formatTime(rule.notAfter)}`,
  }
  return [longLock, expiry].filter((risk) => risk !== false)
}

/** What the user must say yes to before `operation` is sent, unless they already did for `agreed`. */
function risksOf(operation: Operation, status: Status, agreed: Operation | undefined, token: AppToken): Risk[] {
  if (!isSpend(operation))
    return operation.kind === 'commit' && operation.policy && !agreed ? risksOfRule(ruleOf(operation.policy)) : []
  if (!operation.quote) {
    if (agreed && !quoteOf(agreed)) return []
    const warning = 'Your wallet will be shown in public as the sender, which links it to this transfer.'
    return [{ warning, yes: 'Send it from my wallet anyway' }]
  }
  const { fee, amount: arrives } = status
  const isHigh = isHighFee(fee, arrives)
  const before = agreed && isSpend(agreed) ? sumOf(agreed.steps, (step) => step.fee) : undefined
  if (before === undefined ? !isHigh : fee <= before) return []
  const warning = isHigh
    ? `The fee is more than ${HIGH_FEE_PERCENT}% of the ${amountText(arrives, token)} that arrives.`
    : `The fee is higher than the ${amountText(before ?? 0n, token)} that you agreed to.`
  return [{ warning, yes: `Pay a fee of ${amountText(fee, token)}` }]
}

interface Props {
  operation: Operation
  status: Status
  agreed?: Operation
  token: AppToken
  disabled: boolean
  label: string
  onConfirm(): void
}

/** The last button before money moves, with whatever must come first: a wallet, or an explicit yes. */
export function Confirm({ operation, status, agreed, token, disabled, label, onConfirm }: Props) {
  // The yes is to these very words, so it lapses when the fee changes.
  const [saidYesTo, setSaidYesTo] = useState<Record<string, boolean>>({})
  const risks = risksOf(operation, status, agreed, token)
  const button = (
    <Button primary disabled={disabled || risks.some(({ yes }) => !saidYesTo[yes])} onClick={onConfirm}>
      {label}
    </Button>
  )
  return (
    <>
      {risks.map(({ warning, yes }) => (
        <Notice key={yes} tone="warning">
          <p>{warning}</p>
          <Checkbox checked={!!saidYesTo[yes]} onChange={(checked) => setSaidYesTo({ ...saidYesTo, [yes]: checked })}>
            {yes}
          </Checkbox>
        </Notice>
      ))}
      {quoteOf(operation) || 'approval' in operation ? (
        button
      ) : (
        <WalletGate why="A wallet sends the transaction and pays its network fee.">{button}</WalletGate>
      )}
    </>
  )
}
