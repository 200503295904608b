import { t } from '@lingui/core/macro'
import type { ReactNode } from 'react'
import { Button, Field, Form } from '../../ui/form.tsx'
import { Card, Facts } from '../../ui/layout.tsx'
import { noteDraft } from './chosen-note.ts'

interface Props {
  /** What the note holds. */
  facts: Record<string, ReactNode>
  recipientError: string | undefined
  /** Whether the fields in `children` have an error. */
  hasError?: boolean
  children?: ReactNode
}

/** The form for revealing one chosen note. */
export function NoteForm({ facts, recipientError, hasError, children }: Props) {
  const { to } = noteDraft.useValue()
  return (
    <Card title={t`Details`} action={<Button small onClick={noteDraft.clear}>{t`Cancel`}</Button>}>
      <Facts rows={facts} />
      <Form onSubmit={() => !hasError && !recipientError && noteDraft.update({ reviewing: true })}>
        {children}
        <Field
          label={t`Recipient`}
          placeholder="0x…"
          value={to}
          onChange={(next) => noteDraft.update({ to: next })}
          error={recipientError}
        />
        <Button type="submit">{t`Review`}</Button>
      </Form>
    </Card>
  )
}
