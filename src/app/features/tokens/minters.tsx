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
  const [added, setAdded] = useState(0)
  const isOwner = state.owner === wallet
  const { symbol } = token
  const { value: typed, error: parseError } = check(() => parseMinter(text))
  const canMint = typed === state.owner || minters?.some(({ address }) => address === typed)
  const refusal = typed === token.address ? t`This is the token’s own address.` : parseError
  const error = canMint ? t`This address can mint already.` : refusal
  const isRouter = minters?.some((minter) => minter.isRouter && minter.address === change?.minter)
  function close(isDone: boolean) {
    if (isDone && change?.allowed) {
      setText('')
      // A new form, which does not find fault with its empty field.
      setAdded(added + 1)
    }
    setChange(undefined)
  }
  return (
    <>
      {!minters && <Skeleton label={t`Looking for minters…`} rows={1} />}
      {minters?.length === 0 && <p className="muted">{t`Only you can mint.`}</p>}
      {!!minters?.length && (
        <ul className="list" aria-label={t`Minters`}>
          {minters.map(({ address, ...minter }) => (
            <li key={address}>
              <span>
                <code>{address}</code> {minter.isRouter && <span className="tag plain">{t`bridge router`}</span>}
              </span>
              {(isOwner || address === wallet) && (
                <Button small onClick={() => setChange({ minter: address, allowed: false })}>{t`Remove`}</Button>
              )}
            </li>
          ))}
        </ul>
      )}
      {isOwner && (
        <Form key={added} onSubmit={() => typed && !error && setChange({ minter: typed, allowed: true })}>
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
            !!isRouter &&
              t`It is a bridge router. Tokens that are sent to this chain cannot arrive until it may mint again.`,
            !isOwner && t`Only the token’s owner can make you a minter again.`,
          ]}
          pledge={isRouter ? t`I understand that bridge transfers will be held up` : undefined}
          action={change.allowed ? t`Add minter` : t`Remove minter`}
          onClose={close}
        />
      )}
    </>
  )
}
