import { t } from '@lingui/core/macro'
import { useQuery } from '@tanstack/react-query'
import { useState } from 'react'
import type { Address } from 'viem'
import { useAccount } from 'wagmi'
import { deployment } from '../../../../config.ts'
import {
  type Bridge,
  type Direction,
  endsOf,
  largestBridgeAmount,
  onSide,
  type WarpRoute,
} from '../../../sdk/client/internal/bridge.ts'
import { NATIVE } from '../../../sdk/client/internal/network.ts'
import { publicBalance } from '../../../sdk/client/internal/tokens.ts'
import { parseRecipient } from '../../../sdk/client/internal/transfers.ts'
import {
  type PlannedWalletTransfer,
  planWalletTransfer,
  type WalletTransferOf,
} from '../../../sdk/client/internal/wallet-transfers.ts'
import { RepeatWarning, WalletPlanFailure } from '../../flow/wallet-plan.tsx'
import { check } from '../../lib/action.ts'
import { chain, POLL_MILLISECONDS, services } from '../../shared/runtime.ts'
import { type Tokens, usePublicBalance } from '../../shared/tokens/tokens.tsx'
import { Faucet, WalletGate } from '../../shared/wallet/wallet.tsx'
import { AmountInput } from '../../ui/amount-input.tsx'
import { parseTypedAmount } from '../../ui/amounts.ts'
import { Button, Checkbox, Field, Form } from '../../ui/form.tsx'
import { Card } from '../../ui/layout.tsx'
import { ErrorNotice, Notice, Skeleton } from '../../ui/notice.tsx'
import { Steps } from '../../ui/steps.tsx'
import { amountText } from '../../ui/values.tsx'
import { transferDraft } from './drafts.ts'
import { chosenRoute, RouteFields } from './route-fields.tsx'
import { TransferSummary } from './transfer-summary.tsx'
import { useUnits } from './units.ts'

export type PlannedBridgeTransfer = PlannedWalletTransfer<WalletTransferOf<'bridge'>>

interface Props {
  bridge: Bridge
  routes: WarpRoute[]
  tokens: Tokens
  direction: Direction
  onConfirm(planned: PlannedBridgeTransfer, thenCommit: boolean): void
}

export const transferSteps = (thenCommit: boolean) => [
  t`Details`,
  t`Review`,
  t`Bridge`,
  ...(thenCommit ? [t`Commit`] : []),
]

interface ReviewProps extends Props {
  thenCommit: boolean
  plan(discardDamaged: boolean): Promise<PlannedBridgeTransfer>
}

function TransferReview({ bridge, tokens, onConfirm, thenCommit, plan }: ReviewProps) {
  const [discardDamaged, setDiscardDamaged] = useState(false)
  const { address } = useAccount()
  const {
    data: planned,
    error,
    refetch,
    isFetching,
  } = useQuery({
    queryKey: ['transfer-plan', address, discardDamaged],
    queryFn: () => plan(discardDamaged),
    gcTime: 0,
    refetchOnWindowFocus: false,
    structuralSharing: false,
  })
  const transfer = planned?.transfer
  const [coin, chainName] = [chain.nativeCurrency.symbol, chain.name]
  const homeCoin = usePublicBalance(NATIVE, true).data
  return (
    <Card
      title={t`Review`}
      action={<Button small onClick={() => transferDraft.update({ reviewing: false })}>{t`Back`}</Button>}
    >
      <WalletPlanFailure error={error} onRetry={refetch} onDiscard={() => setDiscardDamaged(true)} />
      {!transfer && !error && <Skeleton label={t`Checking the route…`} />}
      {planned && transfer && !error && (
        <>
          <RepeatWarning planned={planned} />
          <TransferSummary bridge={bridge} entry={{ transfer, thenCommit }} token={tokens.at(transfer.route.token)} />
          <p className="muted">{t`All of this is public, on both chains. The bridge’s validators are trusted with the money.`}</p>
          {transfer.direction === 'in' && transfer.to === address && homeCoin === 0n && (
            <Notice tone="warning">
              <p>
                {t`Your wallet has no ${coin} on ${chainName}. You will need a little to commit or move this once it arrives.`}
              </p>
            </Notice>
          )}
          <WalletGate
            why={t`Connect the wallet that holds the tokens.`}
            on={endsOf(bridge, transfer).origin.side.chain}
          >
            <Button
              primary
              disabled={isFetching}
              onClick={() => onConfirm(planned, thenCommit)}
            >{t`Confirm transfer`}</Button>
          </WalletGate>
        </>
      )}
    </Card>
  )
}

/** A transfer from the user's wallet, in either direction, up to its confirmation. */
export function TransferWizard(props: Props) {
  const { bridge, routes, tokens, direction } = props
  const draft = transferDraft
  const typed = draft.useValue()
  const { address } = useAccount()
  const route = chosenRoute(routes, typed)
  const token = tokens.at(route.token)
  const { origin } = endsOf(bridge, { route, direction })
  const thenCommit = direction === 'in' && typed.commit
  const held = useQuery({
    queryKey: ['bridge-balance', origin.side.domain, origin.token, address],
    queryFn: () => onSide(origin.side, () => publicBalance(origin.side, origin.token, address as Address)),
    enabled: !!address,
    refetchInterval: ({ state }) => (state.error ? false : POLL_MILLISECONDS),
  })
  const sender = address as Address
  // A route's fee comes on top of the amount. Nothing that is typed goes to the node before the review.
  const most = useQuery({
    queryKey: ['bridge-most', origin.side.domain, origin.router, route.domain, address, String(held.data)],
    queryFn: () => largestBridgeAmount(bridge, { route, direction, sender }),
    enabled: !!held.data,
  })
  const request = () => ({
    route,
    direction,
    amount: parseTypedAmount(typed.amount, token.decimals),
    sender,
  })
  const recipient = () => parseRecipient((!thenCommit && typed.to.trim()) || (address ?? ''), deployment, route.token)
  const [amountError, toError] = [check(request).error, check(recipient).error]
  const edit = (changes: Partial<typeof typed>) =>
    draft.update({ token: route.token, domain: route.domain, ...changes })
  const isReviewing = typed.reviewing && !!address
  const review = () => !amountError && !toError && edit({ reviewing: true })
  const { sent, arriving } = useUnits({ route, direction }, token)
  const [chainName, available] = [origin.side.chain.name, held.data !== undefined && amountText(held.data, sent)]
  const [sentSymbol, arrivingSymbol] = [sent.symbol, arriving.symbol]

  return (
    <Steps
      names={transferSteps(thenCommit)}
      current={Number(isReviewing)}
      onStep={(step) => (step === 0 ? draft.update({ reviewing: false }) : review())}
    >
      {isReviewing ? (
        <TransferReview
          {...props}
          thenCommit={thenCommit}
          plan={async (discardDamaged) =>
            planWalletTransfer(services, { kind: 'bridge', ...request(), to: recipient(), discardDamaged })
          }
        />
      ) : (
        <Card>
          <WalletGate why={t`Connect the wallet that holds the tokens.`} on="any">
            <Form onSubmit={review}>
              <RouteFields {...props} route={route} label={direction === 'in' ? t`From` : t`To`} onChange={edit} />
              {sentSymbol !== arrivingSymbol && (
                <p className="hint">{t`You send ${sentSymbol}, and it arrives as ${arrivingSymbol}.`}</p>
              )}
              <AmountInput
                large
                token={sent}
                value={typed.amount}
                onChange={(amount) => edit({ amount })}
                error={amountError}
                hint={available && t`Available on ${chainName}: ${available}`}
                max={(most.isError ? held.data : most.data) ?? 0n}
              />
              <ErrorNotice
                background
                error={held.error}
                money={t`The rest of the app is not affected.`}
                onRetry={held.refetch}
              />
              {held.data === 0n && <Faucet />}
              {direction === 'in' && (
                <Checkbox
                  checked={typed.commit}
                  onChange={(commit) => edit({ commit })}
                >{t`Commit it to my private account when it arrives`}</Checkbox>
              )}
              {!thenCommit && (
                <Field
                  label={t`Recipient`}
                  placeholder={t`Your own address`}
                  value={typed.to}
                  onChange={(to) => edit({ to })}
                  error={toError}
                  hint={t`A contract wallet’s address may be someone else’s on another chain.`}
                />
              )}
              <Button type="submit">{t`Review`}</Button>
            </Form>
          </WalletGate>
        </Card>
      )}
    </Steps>
  )
}
