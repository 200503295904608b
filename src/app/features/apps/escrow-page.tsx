import { t } from '@lingui/core/macro'
import type { Address } from 'viem'
import { contractAddresses, deployment } from '../../../../config.ts'
import { findItem, itemLabel, parseItemId } from '../../../sdk/client/internal/applications.ts'
import { parseAddress } from '../../../sdk/client/internal/basics.ts'
import { check } from '../../lib/action.ts'
import { VaultSession } from '../../shared/account/vault-session.tsx'
import type { AccountState } from '../../shared/account/view.tsx'
import { connection } from '../../shared/runtime.ts'
import { AmountInput } from '../../ui/amount-input.tsx'
import { parseTypedAmount } from '../../ui/amounts.ts'
import { Button, Field } from '../../ui/form.tsx'
import { Page } from '../../ui/layout.tsx'
import { ApplicationNotes } from './application-notes.tsx'
import { DemoItems } from './demo-items.tsx'
import { issueDrafts } from './drafts.ts'
import { IssueWizard, useIssuing } from './issue-wizard.tsx'

const ESCROW = contractAddresses.ITEM_ESCROW_ADDRESS

function ItemWizard({ account }: { account: AccountState }) {
  const draft = issueDrafts.item
  const typed = draft.useValue()
  const parsers = {
    collection: () => parseAddress(typed.collection),
    id: () => parseItemId(typed.id),
    amount: () => parseTypedAmount(typed.amount || '1', 0),
  }
  const [collection, id, amount] = Object.values(parsers).map((parse) => check<unknown>(parse).error)
  const labelFor = async (wallet: Address) =>
    itemLabel(
      deployment,
      await findItem(connection, wallet, {
        collection: parsers.collection(),
        id: parsers.id(),
        amount: parsers.amount(),
      }),
    )
  return (
    <IssueWizard kind="item" account={account} isValid={!collection && !id && !amount} labelFor={labelFor}>
      <DemoItems onMinted={draft.update} />
      <Field
        label={t`Collection`}
        placeholder="0x…"
        value={typed.collection}
        onChange={(next) => draft.update({ collection: next })}
        error={collection}
        hint={t`An ERC-721 or ERC-1155 contract.`}
      />
      <div className="columns">
        <Field
          label={t`Item’s id`}
          inputMode="numeric"
          value={typed.id}
          onChange={(next) => draft.update({ id: next })}
          error={id}
        />
        <AmountInput
          label={t`How many`}
          token={{ decimals: 0, symbol: t`of this item` }}
          placeholder="1"
          value={typed.amount}
          onChange={(next) => draft.update({ amount: next })}
          error={amount}
          hint={t`They are revealed together.`}
        />
      </div>
    </IssueWizard>
  )
}

function Escrow({ account }: { account: AccountState }) {
  if (useIssuing('item', account).isIssuing) return <ItemWizard account={account} />
  return (
    <ApplicationNotes
      account={account}
      application={ESCROW}
      title={t`Your items`}
      empty={t`You hold no item. Commit an NFT to keep it in private, or to give it to someone.`}
      verb={t`Reveal`}
    >
      <Button primary onClick={() => issueDrafts.item.update({ started: true })}>
        {t`Commit an item`}
      </Button>
    </ApplicationNotes>
  )
}

export const EscrowPage = () => (
  <Page title={t`Item escrow`} lead={t`Hold an NFT in private, and reveal it later to any address.`}>
    <VaultSession kind="applications" needs={ESCROW}>
      {(account) => <Escrow account={account} />}
    </VaultSession>
  </Page>
)
