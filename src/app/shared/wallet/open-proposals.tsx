import { t } from '@lingui/core/macro'
import { useQuery } from '@tanstack/react-query'
import { useState } from 'react'
import { formatTime, normalizeError } from '../../../sdk/client/internal/basics.ts'
import { type Proposal, proposals } from '../../../sdk/client/internal/network.ts'
import { useAction } from '../../lib/action.ts'
import { Button, Checkbox } from '../../ui/form.tsx'
import { Fold } from '../../ui/layout.tsx'
import { ErrorNotice, Notice } from '../../ui/notice.tsx'
import { shorten } from '../../ui/values.tsx'
import { connection, POLL_MILLISECONDS, refresh } from '../runtime.ts'

const book = proposals(connection)
const timeText = (milliseconds: number) => formatTime(Math.floor(milliseconds / 1000))

function headline({ state, threshold = 1, wallet: address }: Proposal) {
  const wallet = shorten(address)
  if (state === 'expired') return t`A transaction expired before ${wallet} executed it. Reject it in that wallet.`
  if (state === 'reverted') return t`${wallet} failed to execute a transaction. Try again in that wallet, or reject it.`
  if (state === 'unanswered') return t`${wallet} was asked for a transaction, and has not answered yet.`
  return threshold > 1
    ? t`A transaction waits for the other owners of ${wallet}.`
    : t`A transaction waits for ${wallet} to execute it.`
}

function OpenProposal({ proposal }: { proposal: Proposal }) {
  const { id, state, expiresAt } = proposal
  const [isSure, setSure] = useState(false)
  const rejecting = useAction(() => book.markRejected(id).then(refresh))
  const [asked, hash] = [timeText(proposal.createdAt), proposal.hash && shorten(proposal.hash)]
  const expiry = state !== 'expired' && expiresAt && timeText(expiresAt)
  return (
    <Notice tone={state === 'expired' || state === 'reverted' ? 'warning' : 'info'}>
      <p>
        <strong>{headline(proposal)}</strong>
      </p>
      {state === 'waiting' && (
        <p>{t`You can leave this page, even for days. Your wallet is not asked for it again. If more steps follow, come back in this browser to continue.`}</p>
      )}
      {expiry && (
        <p>{t`It expires on ${expiry}. Until then, anyone who has seen it can send it to its recipient, even if the owners reject it.`}</p>
      )}
      <p className="hint">{hash ? t`Asked on ${asked}. The wallet calls it ${hash}.` : t`Asked on ${asked}.`}</p>
      <Fold title={t`Did you reject it?`}>
        <p>{t`If your wallet still has it, asking again could send it twice.`}</p>
        <Checkbox checked={isSure} onChange={setSure}>{t`I rejected it, and it is not in my wallet’s queue`}</Checkbox>
        <Button small disabled={!isSure || rejecting.busy} onClick={rejecting.run}>{t`Mark as rejected`}</Button>
        <ErrorNotice error={rejecting.error} />
      </Fold>
    </Notice>
  )
}

/** On every page, since any of them may have asked a contract wallet. While none is open, no node is asked. */
export function OpenProposals() {
  const { data = [], error } = useQuery({
    queryKey: ['proposals'],
    queryFn: () => book.list(),
    refetchInterval: POLL_MILLISECONDS,
  })
  const discarding = useAction(() => book.discardDamaged().then(refresh))
  if (error && normalizeError(error).reason === 'PROPOSALS_DAMAGED')
    return (
      <div className="stack tight">
        <ErrorNotice error={discarding.error ?? error} />
        <Button small onClick={discarding.run}>{t`Discard the damaged record`}</Button>
      </div>
    )
  return data.map((proposal) => <OpenProposal key={proposal.id} proposal={proposal} />)
}
