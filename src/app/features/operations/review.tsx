import { useQuery } from '@tanstack/react-query'
import { useState } from 'react'
import { useAccount } from 'wagmi'
import type { Operation } from '../../../sdk/operations/journal.ts'
import { networkFeeOf, privacyOf } from '../../../sdk/operations/plan.ts'
import type { Session } from '../../../sdk/session.ts'
import { chain } from '../../runtime.ts'
import { Button } from '../../ui/form.tsx'
import { Card } from '../../ui/layout.tsx'
import { ErrorNotice, Loading } from '../../ui/notice.tsx'
import { amountText } from '../../ui/values.tsx'
import type { AppToken } from '../tokens/tokens.tsx'
import { WalletGate } from '../wallet/wallet.tsx'
import { OPERATION_NAMES, WHAT_IS_PUBLIC } from './describe.ts'
import { PrivacyMeter } from './privacy-meter.tsx'
import { Summary } from './summary.tsx'

/** A ceiling needs no more than two digits, and is raised to them, never lowered. */
function ceilingText(fee: bigint): string {
  const unit = 10n ** BigInt(Math.max(0, String(fee).length - 2))
  return `At most about ${amountText(((fee + unit - 1n) / unit) * unit, chain.nativeCurrency)} in all`
}

interface Props {
  session: Session
  token: AppToken
  plan(): Promise<Operation>
  onConfirm(operation: Operation): void
  onBack(): void
}

export function Review({ session, token, plan, onConfirm, onBack }: Props) {
  const { address } = useAccount()
  // A plan is for one review. One left over from an earlier review would be for another amount, or already done.
  const [reviewId] = useState(() => crypto.randomUUID())
  const { data, error, refetch, isFetching } = useQuery({
    queryKey: ['private', 'review', reviewId, address],
    async queryFn() {
      const operation = await plan()
      return {
        operation,
        fee: await networkFeeOf(session, operation),
        privacy: await privacyOf(session, operation, address),
      }
    },
    gcTime: 0,
    refetchOnWindowFocus: false,
    structuralSharing: false,
  })
  return (
    <Card
      title="Review"
      action={
        <Button small onClick={onBack}>
          Back
        </Button>
      }
    >
      <ErrorNotice error={error} money="Nothing was sent." onRetry={refetch} />
      {!data && !error && <Loading>Working out the details…</Loading>}
      {data && !error && (
        <>
          <Summary
            operation={data.operation}
            token={token}
            more={{
              [data.operation.kind === 'commit' ? 'From' : 'Sent by']: address && <code>{address}</code>,
              'Network fee': ceilingText(data.fee),
              'Becomes public': WHAT_IS_PUBLIC[data.operation.kind],
            }}
          />
          <PrivacyMeter report={data.privacy} committing={data.operation.kind === 'commit'} />
          <WalletGate why="A wallet sends the transaction and pays its network fee.">
            <Button primary disabled={isFetching} onClick={() => onConfirm(data.operation)}>
              Confirm {OPERATION_NAMES[data.operation.kind].toLowerCase()}
            </Button>
          </WalletGate>
        </>
      )}
    </Card>
  )
}
