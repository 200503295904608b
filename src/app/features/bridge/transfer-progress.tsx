import { useQuery } from '@tanstack/react-query'
import { useEffect, useEffectEvent, useState } from 'react'
import {
  type Bridge,
  endsOf,
  type SendOptions,
  sendTransfer,
  transferStatus,
} from '../../../sdk/client/internal/bridge.ts'
import { withFreeLock } from '../../../sdk/client/internal/network.ts'
import { useAction } from '../../lib/action.ts'
import { refresh } from '../../shared/runtime.ts'
import type { AppToken } from '../../shared/tokens/tokens.tsx'
import { currentWallet, WalletGate } from '../../shared/wallet/wallet.tsx'
import { Button, Checkbox } from '../../ui/form.tsx'
import { Card, Steps } from '../../ui/layout.tsx'
import { ErrorNotice, Loading, Notice } from '../../ui/notice.tsx'
import { Stages } from '../forward/stages.tsx'
import { ArrivedCommit } from './arrived-commit.tsx'
import { TransferSummary } from './transfer-summary.tsx'
import { transferSteps } from './transfer-wizard.tsx'
import { forgetTransfer, type StoredTransfer, saveTransfer, transfers } from './transfers.ts'

const POLL_MILLISECONDS = 1500
const STAGE_NAMES = {
  checking: 'Checking the route…',
  approving: 'Approve the exact amount in your wallet…',
  signing: 'Confirm the transfer in your wallet…',
  confirming: 'Waiting for the network to confirm…',
}

interface Props {
  bridge: Bridge
  transfer: StoredTransfer
  token: AppToken
  /** Whether the user has just confirmed it. Otherwise nothing is sent until they say so. */
  confirmed: boolean
}

function Sending({ bridge, transfer, confirmed }: Props) {
  const { id, offered, sent } = transfer
  const { chain } = endsOf(bridge, transfer).origin.side
  const [stage, setStage] = useState<Parameters<NonNullable<SendOptions['onStage']>>[0]>('checking')
  const [isSure, setSure] = useState(false)
  const sending = useAction((signal) =>
    withFreeLock(`ghostlight/transfer/${id}`, async () => {
      setSure(false)
      const latest = transfers.get().list.find((other) => other.id === id) ?? transfer
      await sendTransfer(bridge, latest, await currentWallet(chain), {
        signal,
        save: saveTransfer,
        onStage: setStage,
      }).then(refresh)
    }),
  )
  const begin = useEffectEvent(() => confirmed && sending.run())
  useEffect(() => void begin(), [])

  if (sending.busy) {
    return (
      <>
        <Loading>{STAGE_NAMES[stage]}</Loading>
        <Button onClick={sending.cancel}>{stage === 'confirming' ? 'Stop waiting' : 'Cancel'}</Button>
      </>
    )
  }
  const inDoubt = offered && !sent
  return (
    <>
      <ErrorNotice error={sending.error} money={offered ? undefined : 'The money has not left your wallet.'} />
      {sent && <Loading>{STAGE_NAMES.confirming}</Loading>}
      {inDoubt && (
        <Notice tone="warning">
          <p>
            Your wallet was asked to send this, and the chain does not show it. If the wallet still has that request,
            answer it there: asking again could send it twice.
          </p>
          <Checkbox checked={isSure} onChange={setSure}>
            My wallet has no such request, open or pending
          </Checkbox>
        </Notice>
      )}
      <WalletGate why="Connect your wallet to go on." on={chain}>
        <Button primary disabled={inDoubt && !isSure} onClick={sending.run}>
          {sent ? 'Check on it' : 'Continue'}
        </Button>
      </WalletGate>
      <Button onClick={() => (offered ? saveTransfer({ id, closed: true }) : forgetTransfer(id))}>Give up</Button>
    </>
  )
}

export function TransferProgress(props: Props) {
  const { bridge, transfer, token } = props
  const { id, thenCommit, delivered } = transfer
  const { origin, destination } = endsOf(bridge, transfer)
  const {
    data: status,
    error,
    dataUpdatedAt,
  } = useQuery({
    queryKey: ['transfer', id, transfer.offered],
    async queryFn() {
      const found = await transferStatus(bridge, transfer)
      if (found && !transfer.dispatchedAt) saveTransfer({ id, dispatchedAt: Date.now() })
      if (found?.stage === 'delivered' && !delivered) saveTransfer({ id, delivered: true })
      return found ?? null
    },
    refetchInterval: ({ state }) => state.data?.stage !== 'delivered' && POLL_MILLISECONDS,
  })
  const isCommitting = thenCommit && delivered && !transfer.closed
  const steps = <Steps names={transferSteps(thenCommit)} current={isCommitting ? 3 : 2} />
  if (isCommitting) {
    return (
      <>
        {steps}
        <Notice tone="success">
          <p>It has arrived in your wallet on {destination.side.chain.name}.</p>
        </Notice>
        <ArrivedCommit transfer={transfer} />
      </>
    )
  }
  const close = () => saveTransfer({ id, closed: true })
  return (
    <>
      {steps}
      <Card title={delivered ? 'Transfer complete' : status ? 'Transfer under way' : 'Transfer not sent yet'}>
        <TransferSummary bridge={bridge} transfer={transfer} token={token} />
        <ErrorNotice error={error} money="That does not affect the transfer, and this page keeps trying." />
        {status && (
          <Stages
            {...status}
            origin={origin.side}
            destination={destination.side}
            since={transfer.dispatchedAt ?? dataUpdatedAt}
          />
        )}
        {status === undefined && transfer.dispatchedAt && !error && <Loading>Looking for its message…</Loading>}
        {!status && (status === null || !transfer.dispatchedAt) && <Sending {...props} />}
        {(status || (error && transfer.dispatchedAt)) && (
          <Button primary={delivered} onClick={close}>
            {delivered ? 'Done' : 'Start another meanwhile'}
          </Button>
        )}
      </Card>
    </>
  )
}
