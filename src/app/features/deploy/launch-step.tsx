import { useQuery } from '@tanstack/react-query'
import { Link } from '@tanstack/react-router'
import { isTransactionGone, withFreeLock } from '../../../sdk/client/internal/network.ts'
import { type Launch, type LaunchStep, launchStepsLeft, runLaunchStep } from '../../../sdk/client/internal/tokens.ts'
import { resumeLaunchMint } from '../../../sdk/client/internal/wallet-transfers.ts'
import { WalletTransferButton } from '../../flow/wallet-plan.tsx'
import { useAction } from '../../lib/action.ts'
import { connection, POLL_MILLISECONDS, refresh, services } from '../../shared/runtime.ts'
import { addToken } from '../../shared/tokens/tokens.tsx'
import { currentWallet, WalletGate } from '../../shared/wallet/wallet.tsx'
import { Button } from '../../ui/form.tsx'
import { Card, Facts, Task } from '../../ui/layout.tsx'
import { ErrorNotice, Notice } from '../../ui/notice.tsx'
import { amountText } from '../../ui/values.tsx'
import { draft } from './draft.ts'

export function LaunchSteps({ launch }: { launch: Launch }) {
  const { address } = launch
  const {
    data: left,
    error,
    refetch,
  } = useQuery({
    queryKey: ['launch', address],
    queryFn: () => launchStepsLeft(connection, launch),
    refetchInterval: POLL_MILLISECONDS,
    gcTime: 0,
  })
  const running = useAction((signal, step: Exclude<LaunchStep, 'mint'>) =>
    withFreeLock(`ghostlight/launch/${address}`, async () => {
      const { sent } = draft.get()
      addToken(address)
      try {
        await runLaunchStep(connection, await currentWallet(), launch, step, {
          signal,
          sent: sent?.step === step ? sent : undefined,
          onSent: (transaction) => draft.update({ sent: { ...transaction, step } }),
        })
      } catch (failure) {
        if (isTransactionGone(failure)) draft.update({ sent: undefined })
        throw failure
      }
      await refetch()
      refresh()
    }),
  )
  function planMint(discardDamaged: boolean) {
    // Only the first release kept a mint's transaction in the draft.
    const { sent } = draft.get()
    return resumeLaunchMint(services, launch, sent?.step === 'mint' ? sent : undefined, discardDamaged)
  }
  const names = {
    deploy: 'Deploy token',
    enable: 'Enable ghost mode',
    mint: `Mint ${amountText(launch.supply, launch)}`,
  }
  const steps: LaunchStep[] = launch.supply > 0n ? ['deploy', 'enable', 'mint'] : ['deploy', 'enable']
  const next = left?.[0]
  const deployed = left && next !== 'deploy'
  return (
    <Card title={left && !next ? `${launch.symbol} is ready` : `Deploy ${launch.symbol}`}>
      <Facts
        rows={{
          [deployed ? 'Address' : 'Predicted address']: <code>{address}</code>,
          Checked: deployed && 'The token is at the predicted address, and you own it.',
        }}
      />
      <ol className="stack tight">
        {steps.map((step) => (
          <Task key={step} done={!!left && !left.includes(step)} active={running.busy && step === next}>
            {names[step]}
          </Task>
        ))}
      </ol>
      {next === 'enable' && (
        <Notice tone="warning">
          <p>
            Ghost mode cannot be undone. Holders will always be able to commit and reveal this token, and you will not
            be able to stop them.
          </p>
        </Notice>
      )}
      <ErrorNotice error={running.error ?? error} money="The steps that are done stay done." />
      {next && (
        <WalletGate why="Connect the wallet that deploys this token.">
          {next === 'mint' ? (
            <WalletTransferButton primary label={names.mint} plan={planMint} />
          ) : (
            <Button primary disabled={running.busy} onClick={() => running.run(next)}>
              {running.busy ? 'Waiting for your wallet and the network…' : names[next]}
            </Button>
          )}
        </WalletGate>
      )}
      <div className="row">
        {running.busy && <Button onClick={running.cancel}>Stop waiting</Button>}
        {!running.busy && !deployed && (
          <Button onClick={() => draft.update({ launch: undefined, step: 1 })}>Back</Button>
        )}
        {!running.busy && deployed && (
          <Link
            to="/token/$address"
            params={{ address }}
            className={next ? 'button' : 'button primary'}
            onClick={draft.clear}
          >
            {next ? 'Finish later, on its page' : 'Open its page'}
          </Link>
        )}
        {left && !next && <Button onClick={draft.clear}>Deploy another</Button>}
      </div>
    </Card>
  )
}
