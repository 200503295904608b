import { t } from '@lingui/core/macro'
import type { ComponentProps } from 'react'
import type { Token } from '../../sdk/client/internal/network.ts'
import { check } from '../lib/action.ts'
import { amountInputText, parseTypedAmount } from './amounts.ts'
import { Button, Field } from './form.tsx'
import { amountText } from './values.tsx'

interface Props extends Pick<ComponentProps<typeof Field>, 'value' | 'error' | 'hint' | 'placeholder'> {
  label?: string
  token: Pick<Token, 'decimals' | 'symbol'>
  /** Adds a Max button that fills in this amount. Pass zero while the amount is loading. */
  max?: bigint
  /** For the amount that a form is about. */
  large?: boolean
  onChange(text: string, isMax: boolean): void
}

/** The app's one amount field. It echoes how its text is read; parse that text with `parseTypedAmount`. */
export function AmountInput({ label = t`Amount`, token, max, large, onChange, ...rest }: Props) {
  const parsed = check(() => parseTypedAmount(rest.value, token.decimals, { allowZero: true })).value
  const amount = parsed === undefined ? undefined : amountText(parsed, token)
  return (
    <Field
      {...(large && { className: 'large', placeholder: '0' })}
      {...rest}
      label={label}
      inputMode={token.decimals ? 'decimal' : 'numeric'}
      onChange={(text) => onChange(text, false)}
      echo={amount && t`Read as ${amount}`}
      action={
        max !== undefined && (
          <Button disabled={!max} onClick={() => onChange(amountInputText(max, token.decimals), true)}>
            {t`Max`}
          </Button>
        )
      }
    />
  )
}
