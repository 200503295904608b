import { t } from '@lingui/core/macro'
import { useState } from 'react'
import { contractAddresses } from '../../../../config.ts'
import { parseAddress, parseList } from '../../../sdk/client/internal/basics.ts'
import { BUILT_IN_POLICIES, MAX_DESTINATIONS, MAX_WITNESSES } from '../../../sdk/client/internal/policies.ts'
import { check } from '../../lib/action.ts'
import { Button, Choices, Field, Form } from '../../ui/form.tsx'
import { Card } from '../../ui/layout.tsx'
import { Notice } from '../../ui/notice.tsx'
import { CustomFields, type FieldsProps } from './custom-fields.tsx'
import { timeAndWait } from './rule-text.tsx'
import { parseCount, parseOptionalTime, type TypedRule } from './typed-rule.ts'

const KINDS: Record<TypedRule['kind'], string> = {
  none: t`No rule`,
  timelock: t`Not before a date`,
  destinations: t`Only to certain addresses`,
  witnesses: t`Needs approval from others`,
  switch: t`Goes to my heir if I stop checking in`,
  custom: t`Another policy, by its address`,
}

const isOffered = (kind: string) =>
  !(kind in BUILT_IN_POLICIES) || contractAddresses[BUILT_IN_POLICIES[kind as keyof typeof BUILT_IN_POLICIES].key]

function TimeField({
  label,
  hint,
  ...rest
}: {
  label: string
  hint?: string
  value: string
  onChange(value: string): void
}) {
  const { value: time, error } = check(() => parseOptionalTime(rest.value))
  const zone = Intl.DateTimeFormat().resolvedOptions().timeZone
  return (
    <Field
      type="datetime-local"
      label={label}
      error={error}
      echo={time ? timeAndWait(time) : t`In your time zone, ${zone}.`}
      hint={hint}
      {...rest}
    />
  )
}

const listError = (text: string) => check(() => parseList(text, parseAddress)).error

function Fields({ typed, edit }: FieldsProps) {
  switch (typed.kind) {
    case 'none':
      return null
    case 'timelock':
      return (
        <>
          <TimeField label={t`Not before`} value={typed.notBefore} onChange={(notBefore) => edit({ notBefore })} />
          <TimeField
            label={t`Expires (optional)`}
            hint={t`What is not revealed by then is destroyed.`}
            value={typed.notAfter}
            onChange={(notAfter) => edit({ notAfter })}
          />
        </>
      )
    case 'destinations':
      return (
        <Field
          label={t`Allowed addresses`}
          rows={4}
          value={typed.allowed}
          onChange={(allowed) => edit({ allowed })}
          error={listError(typed.allowed)}
          hint={t`One on each line, up to ${MAX_DESTINATIONS}. A relayer can take its fee only if it is listed, so you will probably send it from a wallet.`}
        />
      )
    case 'witnesses':
      return (
        <>
          <Field
            label={t`Witnesses`}
            rows={4}
            value={typed.witnesses}
            onChange={(witnesses) => edit({ witnesses })}
            error={listError(typed.witnesses)}
            hint={t`Their wallets’ addresses, one on each line, up to ${MAX_WITNESSES}.`}
          />
          <Field
            label={t`Approvals needed`}
            inputMode="numeric"
            value={typed.threshold}
            onChange={(threshold) => edit({ threshold })}
            error={check(() => parseCount(typed.threshold)).error}
            hint={t`If too few of them can still answer, the money is stuck for good.`}
          />
        </>
      )
    case 'switch':
      return (
        <Field
          label={t`Days without a check-in`}
          inputMode="numeric"
          value={typed.days}
          onChange={(days) => edit({ days })}
          error={check(() => parseCount(typed.days)).error}
          hint={t`You get a link for your heir. It opens once your wallet has not checked in for this long, and you can take the money back at any time.`}
        />
      )
    case 'custom':
      return <CustomFields typed={typed} edit={edit} />
  }
}

interface Props extends FieldsProps {
  /** Why the rule as typed cannot be used. */
  error?: string
  onBack(): void
  onNext(): void
}

export function RuleStep({ typed, edit, error, onBack, onNext }: Props) {
  const [refused, setRefused] = useState<TypedRule>()
  const options = Object.fromEntries(Object.entries(KINDS).filter(([kind]) => isOffered(kind))) as typeof KINDS
  return (
    <Card title={t`Rule`} action={<Button small onClick={onBack}>{t`Back`}</Button>}>
      <p className="muted">{t`A rule stays with the money, and nobody can change or lift it later: not even you.`}</p>
      <Form onSubmit={() => (error ? setRefused(typed) : onNext())}>
        <Choices
          stacked
          label={t`When can it be revealed?`}
          value={typed.kind}
          onChange={(kind) => edit({ kind })}
          options={options}
        />
        <Fields typed={typed} edit={edit} />
        {refused === typed && (
          <Notice tone="error">
            <p>{error}</p>
          </Notice>
        )}
        <Button type="submit">{t`Review`}</Button>
      </Form>
    </Card>
  )
}
