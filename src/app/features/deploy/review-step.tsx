import { t } from '@lingui/core/macro'
import { useQuery } from '@tanstack/react-query'
import { GhostError } from '../../../sdk/client/internal/basics.ts'
import { launchBatchSupport, launchCost } from '../../../sdk/client/internal/issuing.ts'
import { NATIVE } from '../../../sdk/client/internal/network.ts'
import { type Launch, tokenState } from '../../../sdk/client/internal/tokens.ts'
import { useAction } from '../../lib/action.ts'
import { chain, connection, services } from '../../shared/runtime.ts'
import { usePublicBalance } from '../../shared/tokens/tokens.tsx'
import { currentWallet } from '../../shared/wallet/wallet.tsx'
import { roundUp } from '../../ui/amounts.ts'
import { Button } from '../../ui/form.tsx'
import { Figure } from '../../ui/headline.tsx'
import { Facts, Fold } from '../../ui/layout.tsx'
import { ErrorNotice, Notice } from '../../ui/notice.tsx'
import { amountText } from '../../ui/values.tsx'
import { draft, stepsOf } from './draft.ts'
import { PatternAddress } from './pattern-address.tsx'
import { patternOf } from './use-address.ts'

const COST_MILLISECONDS = 15_000

export function ReviewStep({ launch, onConfirm }: { launch: Launch; onConfirm(): void }) {
  const steps = stepsOf(launch)
  const cost = useQuery({
    queryKey: ['launch-cost', launch.address, steps],
    queryFn: () => launchCost(connection, launch, steps),
    refetchInterval: COST_MILLISECONDS,
  })
  const { data: confirmations } = useQuery({
    queryKey: ['launch-confirmations', launch.address, steps],
    queryFn: async () =>
      (await launchBatchSupport(services, await currentWallet(), launch, steps)) ? 1 : steps.length,
    gcTime: 0,
  })
  const coins = usePublicBalance(NATIVE, true).data
  const starting = useAction(async () => {
    if (await tokenState(connection, launch.address))
      throw new GhostError(
        'CONTRACT_REFUSED',
        t`A token already exists at this address. Go back, and choose another salt.`,
      )
    onConfirm()
  })
  const fee = cost.data && amountText(roundUp(cost.data.fee, 2), chain.nativeCurrency)
  const unknownFee = cost.error ? t`Unknown. Your wallet will show it.` : t`Estimating…`
  const isShort = cost.data && coins !== undefined && coins < cost.data.fee
  const coin = chain.nativeCurrency.symbol
  return (
    <>
      <div className="lead">
        <Facts
          rows={{
            [t`Name`]: <strong>{launch.name}</strong>,
            [t`First supply`]: <Figure>{amountText(launch.supply, launch)}</Figure>,
            [t`Predicted address`]: <PatternAddress address={launch.address} pattern={patternOf(draft.useValue())} />,
          }}
        />
      </div>
      <Facts
        rows={{
          [t`Decimals`]: String(launch.decimals),
          [t`Owner`]: <code>{launch.deployer}</code>,
          [t`Network fee`]: fee ? t`About ${fee}` : unknownFee,
          // A row that came late would move the button from under the pointer.
          [t`Wallet confirmations`]: confirmations ?? '…',
        }}
      />
      <Fold title={t`Advanced`}>
        <Facts rows={{ [t`Salt`]: <code>{launch.salt}</code> }} />
      </Fold>
      <p className="hint">{t`All of this becomes public, and the name, symbol and decimals are final. Ghost mode cannot be undone: holders will always be able to make this token private.`}</p>
      {isShort && !starting.error && (
        <Notice tone="warning">
          <p>{t`Your wallet has too little ${coin} for the network fee.`}</p>
        </Notice>
      )}
      <ErrorNotice error={starting.error} />
      <Button primary disabled={starting.busy} onClick={starting.run}>{t`Deploy token`}</Button>
    </>
  )
}
