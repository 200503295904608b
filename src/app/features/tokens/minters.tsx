import { t } from '@lingui/core/macro'
import { useState } from 'react'
import type { Address } from 'viem'
import { parseMinter } from '../../../sdk/client/internal/issuing.ts'
import { check } from '../../lib/action.ts'
import { Button, Field, Form } from '../../ui/form.tsx'
import { Skeleton } from '../../ui/notice.tsx'
import type { ConsoleProps } from './console-props.ts'
import { ControlReview } from './control-review.tsx'

export function Minters({ token, state, minters, wallet }: ConsoleProps) {
  const [text, setText] = useState('')
  const [change, setChange] = useState<{ minter: Address; allowed: boolean }>()
  const isOwner = state.owner === wallet
  const { symbol } = token
  const { value: typed, error: parseError } = check(() => parseMinter(text))
  const canMint = typed === state.owner || minters?.some(({ address }) => address === typed)
  const error = canMint ? t`This address can mint already.` : parseError
  function close(isDone: boolean) {
    if (isDone && change?.allowed) setText('')
    setChange(undefined)
  }
  return (
    <>
      {!minters && <Skeleton label={t`Looking for minters…`} rows={1} />}
      {minters?.length === 0 && <p className="muted">{t`Only you can mint.`}</p>}
      {!!minters?.length && (
        <ul className="list" aria-label={t`Minters`}>
          {minters.map(({ address }) => (
            <li key={address}>
              <code>{address}</code>
              {(isOwner || address === wallet) && (
                <Button small onClick={() => setChange({ minter: address, allowed: false })}>{t`Remove`}</Button>
              )}
            </li>
          ))}
        </ul>
      )}
      {isOwner && (
        <Form onSubmit={() => typed && !error && setChange({ minter: typed, allowed: true })}>
          <Field label={t`New minter`} placeholder="0x…" value={text} onChange={setText} error={error} />
          <Button type="submit" primary={false}>{t`Review minter`}</Button>
        </Form>
      )}
      {change && (
        <ControlReview
          token={token.address}
          change={{ kind: 'minter', ...change }}
          title={change.allowed ? t`Add a minter` : t`Remove a minter`}
          facts={{ [t`Minter`]: <code>{change.minter}</code> }}
          consequences={[
            change.allowed
              ? t`This address will be able to mint any amount of ${symbol}, until the owner removes it.`
              : t`This address will no longer be able to mint. What it has minted stays.`,
            !isOwner && t`Only the token’s owner can make you a minter again.`,
          ]}
          action={change.allowed ? t`Add minter` : t`Remove minter`}
          onClose={close}
        />
      )}
    </>
  )
}
