import { t } from '@lingui/core/macro'
import { useQuery } from '@tanstack/react-query'
import { useAccount } from 'wagmi'
import { type ApprovalRequest, approvalState, approve, digestOf } from '../../../sdk/client/internal/policies.ts'
import { useAction } from '../../lib/action.ts'
import { network, POLL_MILLISECONDS, refresh, services } from '../../shared/runtime.ts'
import { currentWallet, WalletGate } from '../../shared/wallet/wallet.tsx'
import { Button } from '../../ui/form.tsx'
import { Task } from '../../ui/layout.tsx'
import { ErrorNotice, Loading, Notice } from '../../ui/notice.tsx'

type State = Awaited<ReturnType<typeof approvalState>>

export const useApprovals = (request: ApprovalRequest) =>
  useQuery({
    queryKey: ['private', 'approvals', digestOf(network, request)],
    queryFn: () => approvalState(services, request),
    refetchInterval: POLL_MILLISECONDS,
  })

export const approvalCount = ({ approved, needed }: State) => ({ given: Math.min(approved.length, needed), needed })

export function ApprovalList({ state }: { state: State }) {
  const { given, needed } = approvalCount(state)
  return (
    <section className="stack tight">
      <h3 role="status">{t`Approvals: ${given} of ${needed}`}</h3>
      <ul className="stack tight">
        {[...new Set(state.among)].map((address) => (
          <Task key={address} done={state.approved.includes(address)} active={false}>
            <code>{address}</code>
          </Task>
        ))}
      </ul>
    </section>
  )
}

export function ApproveButton({ request, state }: { request: ApprovalRequest; state: State }) {
  const { address } = useAccount()
  const approving = useAction(async (signal) =>
    approve(services, await currentWallet(), request, { signal }).then(refresh),
  )
  const isAsked = !!address && state.among.includes(address)
  return (
    <WalletGate why={t`Connect a wallet that is named above to approve.`}>
      {address && state.approved.includes(address) ? (
        <Notice tone="success">
          <p>{t`You have approved this.`}</p>
        </Notice>
      ) : isAsked ? (
        <>
          <p className="hint">{t`An approval is public, and cannot be taken back. It serves this one reveal only.`}</p>
          {approving.busy && <Loading>{t`Confirm it in your wallet, and wait for the network…`}</Loading>}
          <ErrorNotice error={approving.error} />
          <Button primary disabled={approving.busy} onClick={approving.run}>{t`Approve`}</Button>
        </>
      ) : (
        <Notice tone="warning">
          <p>{t`Your wallet is not one that is named above. Switch to one that is.`}</p>
        </Notice>
      )}
    </WalletGate>
  )
}
