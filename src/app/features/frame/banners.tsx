import { t } from '@lingui/core/macro'
import { useQuery } from '@tanstack/react-query'
import { DEVELOPMENT_KEY_HASH, verifierHash } from '../../../sdk/client/internal/network.ts'
import { storageFailed } from '../../lib/stored.ts'
import { connection, devnet, network, services } from '../../shared/runtime.ts'
import { OpenProposals } from '../../shared/wallet/open-proposals.tsx'
import { ErrorNotice, Notice } from '../../ui/notice.tsx'

export function Banners() {
  const key = useQuery({
    queryKey: ['proving-key'],
    queryFn: () => services.prover.check().then(() => true),
    staleTime: Infinity,
  })
  // From the chain too, so that no setting can hide it.
  const { data: hasDevelopmentKey } = useQuery({
    queryKey: ['development-key'],
    queryFn: async () => (await verifierHash(connection, 'provingKeyHash')) === DEVELOPMENT_KEY_HASH,
    enabled: !devnet,
    staleTime: Infinity,
    retry: true,
  })
  const unsaved = storageFailed.useValue()
  return (
    <div className="banners stack tight">
      {!devnet && (hasDevelopmentKey || network.deployment.testnet) && (
        <Notice tone="warning">
          <p>
            <strong>{t`This is a test deployment. Do not put real money into it.`}</strong>{' '}
            {hasDevelopmentKey && t`It uses the development proving key, whose maker could take all that is committed.`}
          </p>
        </Notice>
      )}
      <ErrorNotice
        background
        error={key.error}
        money={t`Nothing can be committed or revealed until it loads.`}
        onRetry={key.refetch}
      />
      <OpenProposals />
      {unsaved && (
        <Notice tone="warning">
          <p>{t`This browser’s storage is full or blocked, so nothing is remembered after you close this tab. Your twelve words still bring back all your money.`}</p>
        </Notice>
      )}
    </div>
  )
}
