import { useQuery } from '@tanstack/react-query'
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
import { Card } from '../../ui/layout.tsx'
import { ErrorNotice, Loading } from '../../ui/notice.tsx'
import { amountText } from '../../ui/values.tsx'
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
    return error ? <ErrorNotice error={error} onRetry={refetch} /> : <Loading>Looking for wrappers…</Loading>
  // A token that the user has not added may be a stranger's bait, and is never the default.
  const shown = wrappings.filter(({ token }) => tokens.isShown(token))
  const wrapping =
    wrappings.find(({ token }) => token === typed.token) ?? shown.find(({ token }) => held.has(token)) ?? shown[0]
  if (!wrapping)
    return (
      <p className="muted">
        None of your tokens is a wrapped one. If you hold one that is not shown, add it on the home page.
      </p>
    )
  const token = tokens.at(wrapping.token)
  return (
    <ForwardWizard
      draft={draft}
      account={account}
      token={token}
      forwarding={{ ...PLAIN_TRANSFER, action: 'unwrap', via: wrapping.wrapper }}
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
      <p className="hint">
        The recipient gets the token at <code>{wrapping.underlying}</code>.
      </p>
    </ForwardWizard>
  )
}

/** On a token's page: what it wraps, and the way back for a public balance. */
export function WrapperCard({ token }: { token: AppToken }) {
  const wrapping = useWrappings().data?.find((other) => other.token === token.address)
  const held = usePublicBalance(token.address, !!wrapping).data
  const { address: sender } = useAccount()
  if (!wrapping) return null
  return (
    <Card title="A wrapped token">
      <p>
        It stands, one for one, for the token at <code>{wrapping.underlying}</code>.
      </p>
      {sender && (
        <WalletTransferButton
          label={held ? `Unwrap the ${amountText(held, token)} in my wallet` : undefined}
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
