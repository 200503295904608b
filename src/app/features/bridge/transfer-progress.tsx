import { t } from '@lingui/core/macro'
import { useQuery } from '@tanstack/react-query'
import { useEffect, useEffectEvent } from 'react'
import { type Bridge, bridgeStage, endsOf } from '../../../sdk/client/internal/bridge.ts'
import type { Landed, Sendable } from '../../../sdk/client/internal/wallet-transfers.ts'
import { useWalletRun } from '../../flow/use-wallet-run.ts'
import { WalletSending } from '../../flow/wallet-sending.tsx'
import type { AppToken } from '../../shared/tokens/tokens.tsx'
import { Button } from '../../ui/form.tsx'
import { Success } from '../../ui/headline.tsx'
import { Card } from '../../ui/layout.tsx'
import { ErrorNotice, Loading, Notice } from '../../ui/notice.tsx'
import { Steps } from '../../ui/steps.tsx'
import { Stages } from '../forward/stages.tsx'
import { ArrivedCommit } from './arrived-commit.tsx'
import { TransferSummary } from './transfer-summary.tsx'
import { transferSteps } from './transfer-wizard.tsx'
import { type BridgeEntry, forgetEntry, updateEntry } from './transfers.ts'

const POLL_MILLISECONDS = 1500

interface Props {
  bridge: Bridge
  entry: BridgeEntry
  token: AppToken
  /** The plan that the user has just confirmed. Without one, nothing is sent until they say so. */
  confirmed: Sendable | undefined
  onLeft(): void
}

/** Follows a transfer from the wallet to the other chain, and keeps its entry up to date. */
function useBridgeRun({ bridge, entry: { transfer, delivered, dispatchedAt }, confirmed }: Props) {
  const { chain } = endsOf(bridge, transfer).origin.side
  const run = useWalletRun({ planned: confirmed ?? { transfer }, confirmed: !!confirmed, chain, isOver: delivered })
  const { progress } = run
  const landed = progress?.state === 'landed' ? progress.landed : undefined
  const stored = progress?.transfer as BridgeEntry['transfer'] | undefined
  // The SDK's record can expire or be discarded. With its attempts in the entry, a transfer is never taken for unsent.
  useEffect(() => stored && updateEntry(stored.id, { transfer: stored }), [stored])
  const message = useQuery({
    queryKey: ['bridge-stage', transfer.id, landed?.messageId],
    async queryFn() {
      if (!dispatchedAt) updateEntry(transfer.id, { dispatchedAt: Date.now() })
      const stage = (await bridgeStage(bridge, transfer, landed as Landed)) ?? 'sent'
      if (stage === 'delivered') updateEntry(transfer.id, { delivered: true })
      return stage
    },
    enabled: !!landed,
    refetchInterval: ({ state }) => state.data !== 'delivered' && POLL_MILLISECONDS,
  })
  return { run, messageId: landed?.messageId, message }
}

export function TransferProgress(props: Props) {
  const { bridge, entry, token, onLeft } = props
  const { transfer, thenCommit, delivered, dispatchedAt } = entry
  const { origin, destination } = endsOf(bridge, transfer)
  const { run, messageId, message } = useBridgeRun(props)
  // Opening the entry again must not count as confirming it again.
  const leave = useEffectEvent(onLeft)
  useEffect(() => () => leave(), [])
  const isCommitting = thenCommit && delivered
  if (isCommitting) {
    const chainName = destination.side.chain.name
    return (
      <Steps names={transferSteps(thenCommit)} current={3}>
        <Notice tone="success">
          <p>{t`It has arrived in your wallet on ${chainName}.`}</p>
        </Notice>
        <ArrivedCommit transfer={transfer} />
      </Steps>
    )
  }
  const close = () => updateEntry(transfer.id, { closed: true })
  const isUnasked = !run.pollError && run.progress?.transfer.attempts.length === 0
  // It was seen on the chain before, and the chain has not been read yet or does not answer.
  const isUnchecked = !!dispatchedAt && !run.progress
  const isSent = !!messageId || isUnchecked
  const unsentTitle = isUnasked ? t`Transfer not sent yet` : t`Transfer not confirmed`
  const Frame = delivered ? Success : Card
  return (
    <Steps names={transferSteps(thenCommit)} current={2}>
      <Frame title={delivered ? t`Transfer complete` : isSent ? t`Transfer under way` : unsentTitle}>
        <TransferSummary bridge={bridge} entry={entry} token={token} />
        {isSent && (
          <ErrorNotice
            background
            error={message.error ?? run.pollError}
            money={t`That does not affect the transfer, and this page keeps trying.`}
          />
        )}
        {messageId && (
          <Stages
            id={messageId}
            stage={message.data ?? 'sent'}
            origin={origin.side}
            destination={destination.side}
            // Reading `dataUpdatedAt` redraws this after each poll, so that a delay is noticed.
            since={message.dataUpdatedAt && dispatchedAt ? dispatchedAt : Infinity}
          />
        )}
        {isUnchecked && !run.pollError && <Loading>{t`Looking for its message…`}</Loading>}
        {isSent ? (
          <Button primary={delivered} onClick={close}>
            {delivered ? t`Done` : t`Start another meanwhile`}
          </Button>
        ) : (
          <WalletSending run={run} onGiveUp={isUnasked ? () => forgetEntry(transfer.id) : close} />
        )}
      </Frame>
    </Steps>
  )
}
