import { t } from '@lingui/core/macro'
import { Trans } from '@lingui/react/macro'
import { useQuery } from '@tanstack/react-query'
import { Link } from '@tanstack/react-router'
import { PackageOpen } from 'lucide-react'
import type { Address } from 'viem'
import { useAccount } from 'wagmi'
import { contractAddresses } from '../../../../config.ts'
import { privateBalances } from '../../../sdk/client/internal/accounts.ts'
import { listWrappings } from '../../../sdk/client/internal/tokens.ts'
import { PLAIN_TRANSFER } from '../../../sdk/client/internal/transfers.ts'
import { planWalletTransfer } from '../../../sdk/client/internal/wallet-transfers.ts'
import { WalletTransferButton } from '../../flow/wallet-plan.tsx'
import type { AccountState } from '../../shared/account/view.tsx'
import { connection, services } from '../../shared/runtime.ts'
import { TokenPicker } from '../../shared/tokens/token-picker.tsx'
import { type AppToken, onlyTokens, usePublicBalance, useTokens } from '../../shared/tokens/tokens.tsx'
import { Card, Empty } from '../../ui/layout.tsx'
import { ErrorNotice, Skeleton } from '../../ui/notice.tsx'
import { amountText } from '../../ui/values.tsx'
import { arrivalUnit } from '../forward/assets.ts'
import { ForwardWizard } from '../forward/forward-wizard.tsx'
import { unwrapDraft } from './drafts.ts'

const useWrappings = () =>
  useQuery({
    queryKey: ['wrappings'],
    queryFn: () => listWrappings(connection),
    enabled: !!contractAddresses.WRAPPER_FACTORY_ADDRESS,
  })

/** Reveal and unwrap. */
export function UnwrapWizard({ account }: { account: AccountState }) {
  const draft = unwrapDraft
  const typed = draft.useValue()
  const tokens = useTokens(account.view)
  const held = privateBalances(account.view)
  const { data: wrappings, error, refetch } = useWrappings()
  if (!wrappings)
    return error ? <ErrorNotice error={error} onRetry={refetch} /> : <Skeleton label={t`Looking for wrappers…`} />
  // A token that the user has not added may be a stranger's bait, and is never the default.
  const shown = wrappings.filter(({ token }) => tokens.isShown(token))
  const wrapping =
    wrappings.find(({ token }) => token === typed.token) ?? shown.find(({ token }) => held.has(token)) ?? shown[0]
  if (!wrapping)
    return (
      <Empty icon={PackageOpen}>
        <p>{t`None of your tokens is a wrapped one. If you hold one that is not shown, add it on the home page.`}</p>
        <Link to="/wrap" className="button">{t`Wrap a token`}</Link>
      </Empty>
    )
  const token = tokens.at(wrapping.token)
  return (
    <ForwardWizard
      draft={draft}
      account={account}
      token={token}
      forwarding={{ ...PLAIN_TRANSFER, action: 'unwrap', via: wrapping.wrapper }}
      asset={wrapping.underlying}
    >
      <TokenPicker
        tokens={onlyTokens(
          tokens,
          wrappings.map((other) => other.token),
        )}
        token={token}
        held={held}
        onChange={(next: Address) => draft.update({ token: next, isMax: false })}
      />
    </ForwardWizard>
  )
}

/** On a token's page: what it wraps, and the way back for a public balance. */
export function WrapperCard({ token }: { token: AppToken }) {
  const wrapping = useWrappings().data?.find((other) => other.token === token.address)
  const held = usePublicBalance(token.address, !!wrapping).data
  const { address: sender } = useAccount()
  if (!wrapping) return null
  const asset = wrapping.underlying
  const { symbol } = arrivalUnit(token, { action: 'unwrap', domain: 0 })
  const amount = held ? amountText(held, token) : undefined
  return (
    <Card title={t`A wrapped token`}>
      <p>
        <Trans>
          It stands, one for one, for {symbol}, the token at <code>{asset}</code>.
        </Trans>
      </p>
      {sender && (
        <WalletTransferButton
          label={amount && t`Unwrap the ${amount} in my wallet`}
          plan={(discardDamaged) =>
            planWalletTransfer(services, {
              kind: 'unwrap',
              ...wrapping,
              sender,
              to: sender,
              amount: 'max',
              discardDamaged,
            })
          }
        />
      )}
    </Card>
  )
}
