import { plural, t } from '@lingui/core/macro'
import { useState } from 'react'
import { deployment } from '../../../../config.ts'
import { checkNewOwner } from '../../../sdk/client/internal/issuing.ts'
import { parseRecipient } from '../../../sdk/client/internal/transfers.ts'
import { check, useAction } from '../../lib/action.ts'
import { services } from '../../shared/runtime.ts'
import { Button, Field, Form } from '../../ui/form.tsx'
import { ErrorNotice } from '../../ui/notice.tsx'
import { amountText } from '../../ui/values.tsx'
import type { ConsoleProps } from './console-props.ts'
import { ControlReview } from './control-review.tsx'

function Transfer({ token, minters, wallet }: ConsoleProps) {
  const [text, setText] = useState('')
  const [owner, setOwner] = useState<Awaited<ReturnType<typeof checkNewOwner>>>()
  const { value: typed, error: parseError } = check(() => parseRecipient(text, deployment, token.address))
  const error = typed === wallet ? t`This address owns the token already.` : parseError
  const checking = useAction(async () => setOwner(await checkNewOwner(services, text, token.address)))
  const { symbol } = token
  return (
    <>
      <Form onSubmit={() => !error && checking.run()}>
        <Field
          label={t`New owner`}
          placeholder="0x…"
          value={text}
          onChange={setText}
          error={error}
          hint={t`The owner mints, names minters and opens bridge routes. It has no power over balances.`}
        />
        <ErrorNotice error={checking.error} />
        <Button type="submit" primary={false} disabled={checking.busy}>{t`Review transfer`}</Button>
      </Form>
      {owner && (
        <ControlReview
          token={token.address}
          change={{ kind: 'transfer', to: owner.address }}
          title={t`Transfer ownership`}
          facts={{ [t`Token`]: symbol, [t`New owner`]: <code>{owner.address}</code> }}
          consequences={[
            t`This takes effect at once, and only the new owner can undo it. Your balance stays yours.`,
            !!minters?.length && t`The minters stay until the new owner removes them.`,
            owner.isUnused &&
              t`This address has never sent a transaction on this chain. Make sure that someone holds its key.`,
          ]}
          pledge={t`I have checked every character of the address`}
          action={t`Transfer ownership`}
          onClose={() => setOwner(undefined)}
        />
      )}
    </>
  )
}

function Renounce({ token, state, minters }: ConsoleProps) {
  const [isReviewing, setReviewing] = useState(false)
  const supply = amountText(state.publicSupply + state.privateSupply, token)
  const count = minters?.length ?? 0
  return (
    <>
      {/* The review must say who can still mint, so it waits for the list. */}
      <Button quiet disabled={!minters} onClick={() => setReviewing(true)}>{t`Give up ownership for good…`}</Button>
      {isReviewing && (
        <ControlReview
          token={token.address}
          change={{ kind: 'renounce' }}
          title={t`Renounce ownership`}
          facts={{ [t`Token`]: token.symbol, [t`New owner`]: t`Nobody` }}
          consequences={[
            t`Nobody will ever be able to name a minter or open a bridge route again.`,
            count === 0
              ? t`The supply can never grow beyond ${supply}.`
              : plural(count, {
                  one: '# minter can still mint without limit, and nobody else can remove it.',
                  other: '# minters can still mint without limit, and nobody else can remove them.',
                }),
            !state.ghostEnabled && t`Ghost mode is off and will stay off, so nobody can ever commit this token.`,
          ]}
          pledge={t`I understand that this cannot be undone`}
          action={t`Renounce ownership`}
          onClose={() => setReviewing(false)}
        />
      )}
    </>
  )
}

export const Ownership = (props: ConsoleProps) => (
  <>
    <Transfer {...props} />
    <Renounce {...props} />
  </>
)
