import type { ReactNode } from 'react'
import type { Address } from 'viem'
import { useAccount } from 'wagmi'
import { GhostError } from '../../../protocol/error.ts'
import type { Label } from '../../../protocol/label.ts'
import { NATIVE } from '../../../sdk/config/deployment.ts'
import { type OperationRequest, unfinished } from '../../../sdk/operations/kinds/index.ts'
import { MAX_SPENDS } from '../../../sdk/operations/select.ts'
import { check } from '../../lib/action.ts'
import { Button, Form } from '../../ui/form.tsx'
import { Card } from '../../ui/layout.tsx'
import type { AccountState } from '../account/view.tsx'
import { drafts } from '../operations/drafts.ts'
import { OperationWizard } from '../operations/wizard.tsx'
import { useTokens } from '../tokens/tokens.tsx'
import { WalletGate } from '../wallet/wallet.tsx'
import { HolderFields, holdersOf } from './holder-fields.tsx'
import { kindOf, type LabelKind } from './label-text.tsx'

/** Whether the wizard has the page to itself. */
export function useIssuing(kind: LabelKind, { operations, view }: AccountState) {
  const { started } = drafts[kind].useValue()
  const open = unfinished(operations, view).find(
    (operation) => operation.kind === 'issue' && kindOf(operation.label) === kind,
  )
  return { isIssuing: started || !!open, open }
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
  const draft = drafts[kind]
  const typed = draft.useValue()
  const { address } = useAccount()
  const token = useTokens(account.view).at(NATIVE)
  const { open } = useIssuing(kind, account)
  const many = kind !== 'item'
  const holders = () => holdersOf(typed, many ? MAX_SPENDS : 1)
  async function request(): Promise<OperationRequest> {
    if (!address) throw new GhostError('WALLET_DISCONNECTED', 'Connect your wallet again.', { retryable: true })
    return { kind: 'issue', label: await labelFor(address), holders: holders(), payer: address }
  }
  return (
    <OperationWizard draft={draft} kind="issue" account={account} token={token} request={request} unfinished={open}>
      <Card
        title="Details"
        action={
          <Button small onClick={draft.clear}>
            Cancel
          </Button>
        }
      >
        <WalletGate
          why={many ? 'Connect the wallet that is to be the issuer.' : 'Connect the wallet that holds the item.'}
        >
          <Form onSubmit={() => isValid && !check(holders).error && draft.update({ reviewing: true })}>
            {children}
            <HolderFields typed={typed} edit={draft.update} many={many} withLinks={kind !== 'pass'} />
            <Button type="submit">Review</Button>
          </Form>
        </WalletGate>
      </Card>
    </OperationWizard>
  )
}
