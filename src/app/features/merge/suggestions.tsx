import { t } from '@lingui/core/macro'
import { Link } from '@tanstack/react-router'
import { privateBalances } from '../../../sdk/client/internal/accounts.ts'
import { availableOf } from '../../../sdk/client/internal/transfers.ts'
import type { AccountState } from '../../shared/account/view.tsx'
import type { Tokens } from '../../shared/tokens/tokens.tsx'
import { countText } from '../../ui/amounts.ts'
import { Notice } from '../../ui/notice.tsx'
import { mergeDraft } from './draft.ts'

/** Never for a token that the user has not chosen to see: a stranger could send one to learn who spends it. */
export const MergeSuggestions = ({ account, tokens }: { account: AccountState; tokens: Tokens }) =>
  [...privateBalances(account.view).keys()].filter(tokens.isShown).map((token) => {
    const { notes, steps, wouldMergingHelp } = availableOf(account, token)
    if (!wouldMergingHelp || !account.session.signer) return null
    const [{ symbol }, count, transactions] = [tokens.at(token), countText(notes), countText(steps)]
    return (
      <Notice key={token}>
        <p>
          {t`Your ${symbol} is in ${count} notes, so a large transfer takes up to ${transactions} transactions.`}{' '}
          <Link
            to="/merge"
            onClick={() => mergeDraft.update({ token, reviewing: false, operation: '' })}
          >{t`Merge notes`}</Link>
        </p>
      </Notice>
    )
  })
