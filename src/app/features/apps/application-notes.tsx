import { t } from '@lingui/core/macro'
import type { ReactNode } from 'react'
import type { Address } from 'viem'
import { contractAddresses } from '../../../../config.ts'
import type { AccountState } from '../../shared/account/view.tsx'
import { Button } from '../../ui/form.tsx'
import { chooseNote, openRevealOf, useChosenNote } from '../notes/chosen-note.ts'
import { Holdings, OpenLinks } from './holdings.tsx'
import { ICONS } from './label-text.tsx'
import { RedeemWizard } from './redeem-wizard.tsx'

interface Props {
  account: AccountState
  application: Address | undefined
  title: string
  empty: string
  verb: string
  /** Shown below the notes, but not during a reveal. */
  children?: ReactNode
}

/** What an account holds of one application, and the way to reveal it. */
export function ApplicationNotes({ account, application, title, empty, verb, children }: Props) {
  const chosen = useChosenNote(account)
  if (chosen && chosen.token === application) return <RedeemWizard account={account} note={chosen} />
  return (
    <>
      <Holdings
        account={account}
        title={title}
        empty={empty}
        icon={ICONS[application === contractAddresses.ITEM_ESCROW_ADDRESS ? 'item' : 'ticket']}
        notes={account.view.notes.filter(({ token, spend }) => token === application && !spend)}
        action={({ leaf }) => (
          <Button small onClick={() => chooseNote(leaf)}>
            {openRevealOf(account, leaf) ? t`Continue` : verb}
          </Button>
        )}
      />
      {children}
      <OpenLinks account={account} authority={application} />
    </>
  )
}
