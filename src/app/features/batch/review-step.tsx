import { plural, t } from '@lingui/core/macro'
import { useQuery } from '@tanstack/react-query'
import { Link } from '@tanstack/react-router'
import { useState } from 'react'
import { maxUint256 } from 'viem'
import { useAccount } from 'wagmi'
import { MAX_TITLE_LENGTH, normalizeError, parseName } from '../../../sdk/client/internal/basics.ts'
import { planPublicBatch } from '../../../sdk/client/internal/batch.ts'
import type { BatchPlan } from '../../../sdk/client/types.ts'
import { Confirm } from '../../flow/confirm.tsx'
import { defaultRoute, siteRelayer } from '../../flow/route.ts'
import { RouteChoice } from '../../flow/route-choice.tsx'
import { check } from '../../lib/action.ts'
import type { AccountState } from '../../shared/account/view.tsx'
import { chain } from '../../shared/runtime.ts'
import { currentWallet, WalletGate } from '../../shared/wallet/wallet.tsx'
import { Button, Field, Form } from '../../ui/form.tsx'
import { Card, Fold } from '../../ui/layout.tsx'
import { ErrorNotice, Skeleton } from '../../ui/notice.tsx'
import { type DraftProps, listOf, readingKey, STEP } from './draft.ts'
import { isPaid } from './figures.ts'
import { GiveUp } from './give-up.tsx'
import { Result } from './result.tsx'
import { ReviewFacts } from './review-facts.tsx'
import { batchRisks } from './risks.ts'
import { RowList } from './row-list.tsx'

function BatchName({ draft, edit }: DraftProps) {
  const [text, setText] = useState(draft.batch ?? '')
  const name = check(() => parseName(text, 'batch name', MAX_TITLE_LENGTH))
  return (
    <Form onSubmit={() => name.value && edit({ batch: name.value })}>
      <Field
        label={t`Batch name`}
        value={text}
        onChange={setText}
        error={name.error}
        hint={t`No row is paid twice under one name. To continue a batch from the command line, give its name.`}
        action={<Button type="submit" primary={false}>{t`Rename`}</Button>}
      />
    </Form>
  )
}

interface Props extends DraftProps {
  account: AccountState
  isBegun: boolean
  onConfirm(plan: BatchPlan, byWallet: boolean): void
  onClose(): void
}

export function ReviewStep({ account, draft, edit, isBegun, onConfirm, onClose }: Props) {
  const [route, setRoute] = useState(defaultRoute)
  const { address, chainId } = useAccount()
  const byWallet = route.by === 'wallet'
  const relayer = { relayer: siteRelayer, other: route.url, wallet: undefined }[route.by]
  const isReady = byWallet ? !!address && chainId === chain.id : !!relayer
  // A plan is for one screen: its rows change as it is paid.
  const [screenId] = useState(() => crypto.randomUUID())
  const planning = useQuery({
    queryKey: ['private', 'batch-plan', screenId, readingKey(draft), draft.batch, byWallet ? address : relayer],
    async queryFn({ signal }) {
      const sender = byWallet ? { wallet: await currentWallet() } : route.by === 'other' && { relayer }
      // A high fee is shown and needs a yes. The run then holds each row to what was shown.
      const request = { ...listOf(draft), ...sender, batch: draft.batch, maxFee: () => maxUint256 }
      return planPublicBatch(account.session, request, { signal })
    },
    enabled: isReady,
    gcTime: 0,
    refetchOnWindowFocus: false,
    refetchOnReconnect: false,
    structuralSharing: false,
  })
  const { error } = planning
  const plan = isReady && !error ? planning.data : undefined
  if (plan?.totals.length === 0) return <Result plan={plan} view={account.view} onClose={onClose} />
  const due = plan?.rows.filter((row) => !isPaid(row)).length ?? 0
  const isShort = !!error && normalizeError(error).code === 'INSUFFICIENT_BALANCE'
  return (
    <Card title={t`Review`} action={<Button small onClick={() => edit({ step: STEP.columns })}>{t`Back`}</Button>}>
      <div className="batch-error">
        <ErrorNotice error={error} onRetry={planning.refetch} />
      </div>
      {isShort && <Link to="/commit" className="button primary">{t`Commit more first`}</Link>}
      {isReady && !plan && !error && <Skeleton label={t`Checking every row…`} />}
      {plan && (
        <>
          <ReviewFacts rows={plan.rows} relayer={relayer} />
          <RowList rows={plan.rows} />
        </>
      )}
      <Fold title={t`Advanced`} open={route.by !== 'relayer' || (!!error && !isShort) || undefined}>
        <RouteChoice route={route} onChange={setRoute} />
        {!isBegun && <BatchName draft={draft} edit={edit} />}
      </Fold>
      {byWallet && !isReady && <WalletGate why={t`A wallet sends each row and pays its network fee.`} />}
      {plan && (
        <Confirm
          key={draft.batch}
          risks={batchRisks(plan, byWallet)}
          withWallet={byWallet}
          disabled={planning.isFetching}
          label={plural(due, { one: 'Confirm # payment', other: 'Confirm # payments' })}
          onConfirm={() => onConfirm(plan, byWallet)}
        />
      )}
      {isBegun && <GiveUp onConfirm={onClose} />}
    </Card>
  )
}
