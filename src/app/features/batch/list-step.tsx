import { t } from '@lingui/core/macro'
import { useState } from 'react'
import { decodeText, MAX_ROWS } from '../../../sdk/client/internal/batch.ts'
import { check, useAction } from '../../lib/action.ts'
import { readFile } from '../../lib/files.ts'
import { countText } from '../../ui/amounts.ts'
import { Button, Field, FileField, Form } from '../../ui/form.tsx'
import { Card } from '../../ui/layout.tsx'
import { ErrorNotice, Notice } from '../../ui/notice.tsx'
import type { BatchDraft } from './draft.ts'

interface Props {
  draft: BatchDraft | undefined
  isBegun: boolean
  onList(file: Uint8Array, title: string): void
}

/** The text of a list that was given before, for putting it right. A workbook or a picture has none. */
function textOf(draft: BatchDraft | undefined) {
  const text = draft && check(() => decodeText(draft.file)).value
  return text && !text.includes('\0') ? text : ''
}

export function ListStep({ draft, isBegun, onList }: Props) {
  const [given] = useState(() => textOf(draft))
  const [text, setText] = useState(given)
  const reading = useAction(async (_, file: File) => onList(await readFile(file), file.name))
  const error = text.trim() ? undefined : t`Choose a file, or paste a list.`
  const most = countText(MAX_ROWS)
  function submit() {
    if (error) return
    if (draft && text === given) onList(draft.file, draft.title)
    else onList(new TextEncoder().encode(text), '')
  }
  return (
    <Card>
      {isBegun && (
        <Notice>
          <p>{t`This changes the batch that you began. Rows that are paid and stay the same are not paid again.`}</p>
        </Notice>
      )}
      <FileField label={t`CSV file`} onFile={reading.run} />
      <ErrorNotice error={reading.error} />
      <Form onSubmit={submit}>
        <Field
          label={t`Or paste a list`}
          className="batch-text"
          rows={6}
          placeholder={'ghost1…, 1200.50\n0x…, 80'}
          value={text}
          onChange={setText}
          error={error}
          hint={t`An address and an amount on each line, up to ${most} lines. The list stays on this device.`}
        />
        <Button type="submit">{t`Continue`}</Button>
      </Form>
    </Card>
  )
}
