import { t } from '@lingui/core/macro'
import { Fragment, type ReactNode, Suspense, useState } from 'react'
import { canSpend, type Keystore, type Session } from '../../../sdk/client/internal/accounts.ts'
import { lazyPart } from '../../lib/lazy.ts'
import { Button, Select } from '../../ui/form.tsx'
import { Card } from '../../ui/layout.tsx'
import { Notice, Skeleton } from '../../ui/notice.tsx'
import { keystores, openAccount, preferences, unlocked, updateKeystore } from './accounts.ts'
import { SaveWords } from './save-words.tsx'
import { UnlockForm } from './unlock.tsx'

// It brings the list of common passwords along.
const AddAccount = lazyPart(() => import('./add-account.tsx'), 'AddAccount')

function Unlock({ stored, chosen, onAdd }: { stored: Keystore[]; chosen: Keystore; onAdd(): void }) {
  const { label } = chosen
  return (
    <Card title={t`Unlock ${label}`}>
      {stored.length > 1 && (
        <Select
          label={t`Account`}
          value={chosen.id}
          onChange={(lastAccount) => preferences.update({ lastAccount })}
          options={stored.map((keystore) => [keystore.id, keystore.label])}
        />
      )}
      <UnlockForm
        keystore={chosen}
        field={t`Password`}
        submit={t`Unlock`}
        onOpen={(keys) => openAccount(chosen, keys)}
      />
      <div className="stack tight centred">
        <p className="hint">{t`Locked out? Your twelve words bring the account back.`}</p>
        <Button quiet onClick={onAdd}>{t`Add or restore an account`}</Button>
      </div>
    </Card>
  )
}

interface Props {
  spending?: boolean
  /** How a first account is to be added. */
  start?: string
  children(session: Session, keystore: Keystore): ReactNode
}

/** Shows its children only for an unlocked account whose words are saved, and otherwise the way there. */
export function AccountGate({ spending, start, children }: Props) {
  const stored = keystores.useValue()
  const open = unlocked.useValue()
  const { lastAccount } = preferences.useValue()
  const [adding, setAdding] = useState(false)
  const keystore = stored.find(({ id }) => id === open?.id)

  if (!open || !keystore) {
    const chosen = stored.find(({ id }) => id === lastAccount) ?? stored[0]
    const done = () => setAdding(false)
    return (
      <div className="stack gate">
        {chosen && !adding ? (
          <Unlock stored={stored} chosen={chosen} onAdd={() => setAdding(true)} />
        ) : (
          <Suspense fallback={<Skeleton label={t`Loading…`} />}>
            <AddAccount key={start} start={start} onDone={done} onCancel={chosen && done} />
          </Suspense>
        )}
      </div>
    )
  }
  const { keys } = open.session
  if (canSpend(keys) && !keystore.backedUp)
    return (
      <div className="stack gate">
        <SaveWords entropy={keys.entropy} onSaved={() => updateKeystore(keystore, { backedUp: true })} />
      </div>
    )
  if (spending && !canSpend(keys))
    return (
      <Notice>
        <p>{t`This account is watch-only. To move its money, lock it and restore it from its twelve words.`}</p>
      </Notice>
    )
  return <Fragment key={open.id}>{children(open.session, keystore)}</Fragment>
}
