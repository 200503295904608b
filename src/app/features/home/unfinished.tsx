import { t } from '@lingui/core/macro'
import { Link } from '@tanstack/react-router'
import { isBatchRow } from '../../../sdk/client/internal/saved-batch.ts'
import { type Operation, statusOf, unfinished } from '../../../sdk/client/internal/transfers.ts'
import { describe } from '../../flow/describe.ts'
import type { Draft } from '../../flow/draft.ts'
import { arrivedText, whyUnfinished } from '../../flow/standing.ts'
import type { TransferProps } from '../../flow/views.ts'
import type { AccountState } from '../../shared/account/view.tsx'
import type { Tokens } from '../../shared/tokens/tokens.tsx'
import { Notice } from '../../ui/notice.tsx'
import { amountText } from '../../ui/values.tsx'
import { useSavedProgress } from '../batch/saved-progress.ts'
import { UnfinishedBatchNotice } from '../batch/unfinished-notice.tsx'
import { outDraft, transferDraft } from '../bridge/drafts.ts'
import { commitDraft } from '../commit/draft.ts'
import { mergeDraft } from '../merge/draft.ts'
import { giftDraft, sendDraft } from '../send/drafts.ts'
import { unwrapDraft, wrapDraft } from '../wrap/drafts.ts'

/** The page that can continue an operation, and that page's draft. The other kinds are continued from their own lists. */
function wizardOf(operation: Operation): { to: string; draft: Draft } | undefined {
  switch (operation.kind) {
    case 'commit':
      return { to: '/commit', draft: commitDraft }
    case 'wrap':
      return { to: '/wrap', draft: wrapDraft }
    case 'reveal':
    case 'pay':
      return { to: '/send', draft: sendDraft }
    case 'gift':
      return { to: '/gift', draft: giftDraft }
    case 'merge':
      return { to: '/merge', draft: mergeDraft }
    case 'forward':
      return operation.forwarding.action === 'bridge'
        ? { to: '/bridge', draft: outDraft }
        : { to: '/unwrap', draft: unwrapDraft }
  }
}

function Unfinished({ operation, status, token }: Omit<TransferProps, 'account'>) {
  const wizard = wizardOf(operation)
  if (!wizard) return null
  const { to, draft } = wizard
  const arrived = arrivedText(status, token)
  const [name, amount] = [describe(operation).name, amountText(operation.amount, token)]
  function open() {
    if (draft === outDraft) transferDraft.update({ way: 'private', reviewing: false })
    // These two pages take their token from the draft.
    const needsToken = draft === unwrapDraft || draft === mergeDraft
    draft.update({ operation: operation.id, ...(needsToken && { token: operation.token }) })
  }
  return (
    <Notice tone="warning">
      <p>
        {whyUnfinished(t`${name} of ${amount}`, operation, status)} {arrived && t`Already arrived: ${arrived}.`}{' '}
        <Link to={to} onClick={open}>
          {status.misdirection ? t`See where it went` : t`Continue or give up`}
        </Link>
      </p>
    </Notice>
  )
}

export function UnfinishedNotices({ account, tokens }: { account: AccountState; tokens: Tokens }) {
  const { session, operations, view } = account
  const batch = useSavedProgress(session).data
  // A batch's own notice stands for its rows.
  const isCovered = (operation: Operation) => isBatchRow(operation) && batch !== null && !operation.closed
  return (
    <>
      {batch && <UnfinishedBatchNotice saved={batch} />}
      {unfinished(operations, view)
        .filter((operation) => !isCovered(operation))
        .map((operation) => (
          <Unfinished
            key={operation.id}
            operation={operation}
            status={statusOf(operation, view)}
            token={tokens.at(operation.token)}
          />
        ))}
    </>
  )
}
