import { t } from '@lingui/core/macro'
import { deployment } from '../../../../config.ts'
import type { OwnedNote } from '../../../sdk/client/internal/accounts.ts'
import { APP_NOTE_NEEDS_WALLET, numberedTicket } from '../../../sdk/client/internal/applications.ts'
import { parseRecipient } from '../../../sdk/client/internal/transfers.ts'
import { OperationWizard } from '../../flow/wizard.tsx'
import { check } from '../../lib/action.ts'
import { sdkText } from '../../lib/sdk-text.ts'
import type { AccountState } from '../../shared/account/view.tsx'
import { useTokens } from '../../shared/tokens/tokens.tsx'
import { noteDraft, openRevealOf } from '../notes/chosen-note.ts'
import { NoteForm } from '../notes/note-form.tsx'
import { labelFacts } from './label-text.tsx'
import { redeemViews } from './views.tsx'

/** Reveals an item, or uses a ticket. */
export function RedeemWizard({ account, note }: { account: AccountState; note: OwnedNote }) {
  const { to } = noteDraft.useValue()
  const token = useTokens(account.view).at(note.token)
  return (
    <OperationWizard
      draft={noteDraft}
      kind="redeem"
      account={account}
      token={token}
      request={() => ({ kind: 'redeem', leaf: note.leaf, to })}
      views={redeemViews}
      walletOnly={sdkText(APP_NOTE_NEEDS_WALLET)}
      unfinished={openRevealOf(account, note.leaf)}
      isInPage
    >
      <NoteForm
        facts={{
          ...(note.label && labelFacts(note.label)),
          [t`Number`]: numberedTicket(deployment, account.view, note)?.number,
        }}
        recipientError={check(() => parseRecipient(to, deployment, note.token)).error}
      />
    </OperationWizard>
  )
}
