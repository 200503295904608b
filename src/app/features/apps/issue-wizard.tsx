import { t } from '@lingui/core/macro'
import type { ReactNode } from 'react'
import type { Address } from 'viem'
import { useAccount } from 'wagmi'
import type { Label } from '../../../sdk/client/internal/applications.ts'
import { GhostError } from '../../../sdk/client/internal/basics.ts'
import { NATIVE } from '../../../sdk/client/internal/network.ts'
import { MAX_HOLDERS, type OperationRequest, unfinished } from '../../../sdk/client/internal/transfers.ts'
import { OperationWizard } from '../../flow/wizard.tsx'
import { check } from '../../lib/action.ts'
import type { AccountState } from '../../shared/account/view.tsx'
import { useTokens } from '../../shared/tokens/tokens.tsx'
import { WalletGate } from '../../shared/wallet/wallet.tsx'
import { Button, Form } from '../../ui/form.tsx'
import { Card } from '../../ui/layout.tsx'
import { issueDrafts } from './drafts.ts'
import { HolderFields, holdersOf } from './holder-fields.tsx'
import { kindOf, type LabelKind } from './label-text.tsx'
import { issueViews } from './views.tsx'

const TITLES: Record<LabelKind, string> = { item: t`Commit an item`, ticket: t`Issue tickets`, pass: t`Grant passes` }

/** Whether the wizard has the page to itself. */
export function useIssuing(kind: LabelKind, { operations, view }: AccountState) {
  const { started, operation: draftId } = issueDrafts[kind].useValue()
  const open = unfinished(operations, view).find(
    (operation) => operation.kind === 'issue' && kindOf(operation.label) === kind,
  )
  return { isIssuing: started || !!draftId || !!open, open }
}

interface Props {
  kind: LabelKind
  account: AccountState
  /** Whether the fields in `children` are filled in rightly. */
  isValid: boolean
  labelFor(wallet: Address): Promise<Label> | Label
  children: ReactNode
}

/** Makes notes of an item, a ticket or a pass, and gives them to their holders. */
export function IssueWizard({ kind, account, isValid, labelFor, children }: Props) {
  const draft = issueDrafts[kind]
  const typed = draft.useValue()
  const { address } = useAccount()
  const token = useTokens(account.view).at(NATIVE)
  const { open } = useIssuing(kind, account)
  const many = kind !== 'item'
  const holders = () => holdersOf(typed, many ? MAX_HOLDERS : 1)
  async function request(): Promise<OperationRequest> {
    if (!address) throw new GhostError('WALLET_DISCONNECTED', t`Connect your wallet again.`, { retryable: true })
    return { kind: 'issue', label: await labelFor(address), holders: holders(), payer: address }
  }
  return (
    <OperationWizard
      draft={draft}
      kind="issue"
      account={account}
      token={token}
      request={request}
      views={issueViews}
      unfinished={open}
      isInPage
    >
      <Card
        title={TITLES[kind]}
        action={
          <Button small onClick={draft.clear}>
            {t`Cancel`}
          </Button>
        }
      >
        <WalletGate
          why={many ? t`Connect the wallet that is to be the issuer.` : t`Connect the wallet that holds the item.`}
        >
          <Form onSubmit={() => isValid && !check(holders).error && draft.update({ reviewing: true })}>
            {children}
            <HolderFields typed={typed} edit={draft.update} many={many} withLinks={kind !== 'pass'} />
            <Button type="submit">{t`Review`}</Button>
          </Form>
        </WalletGate>
      </Card>
    </OperationWizard>
  )
}
