import { useState } from 'react'
import {
  decodePhrase,
  decodeViewingKey,
  deriveKeys,
  deriveViewKeys,
  ENTROPY_LENGTH,
  MAX_LABEL_LENGTH,
  PhraseWordError,
  parseKeystore,
} from '../../../sdk/client/internal/accounts.ts'
import { normalizeError, randomBytes } from '../../../sdk/client/internal/basics.ts'
import { createKeystore } from '../../../sdk/client/internal/network.ts'
import { useAction } from '../../lib/action.ts'
import { readFile } from '../../lib/files.ts'
import { Button, Choices, Field, FileField, Form } from '../../ui/form.tsx'
import { Card } from '../../ui/layout.tsx'
import { ErrorNotice } from '../../ui/notice.tsx'
import { importKeystore, keystores, openAccount, saveKeystore } from './accounts.ts'
import { useNewPassword } from './password.tsx'

const WAYS = {
  create: 'Create a new one',
  restore: 'Restore from words',
  watch: 'Watch only',
  file: 'Open a backup file',
}
type Way = keyof typeof WAYS
const SUBMIT = { create: 'Create account', restore: 'Restore account', watch: 'Watch account' }

function secretError(way: Way, text: string): string | undefined {
  try {
    if (way === 'restore') decodePhrase(text)
    if (way === 'watch') decodeViewingKey(text)
  } catch (error) {
    return (
      normalizeError(error).message + (error instanceof PhraseWordError ? ` Did you mean “${error.suggestion}”?` : '')
    )
  }
}

export function AddAccount({ onDone, onCancel }: { onDone(): void; onCancel?(): void }) {
  const [way, setWay] = useState<Way>('create')
  const [label, setLabel] = useState(`Account ${keystores.get().length + 1}`)
  const [secret, setSecret] = useState('')
  const { password, fields } = useNewPassword()
  const error = secretError(way, secret)

  const adding = useAction(async () => {
    if (!password || error) return
    const keys =
      way === 'watch'
        ? await deriveViewKeys(decodeViewingKey(secret))
        : await deriveKeys(way === 'create' ? randomBytes(ENTROPY_LENGTH) : decodePhrase(secret))
    // New words are stored before they are shown, so a reload shows the same ones.
    const keystore = await createKeystore(keys, password, {
      label: label.trim() || 'Account',
      backedUp: way !== 'create',
    })
    saveKeystore(keystore)
    openAccount(keystore, keys)
    onDone()
  })
  const importing = useAction(async (_, file: File) => {
    importKeystore(parseKeystore(await readFile(file)))
    onDone()
  })

  return (
    <Card
      title="Set up a private account"
      action={
        onCancel && (
          <Button small onClick={onCancel}>
            Back
          </Button>
        )
      }
    >
      <p className="muted">
        It holds what you commit, apart from your wallet. Twelve words bring it back on any device.
      </p>
      <Choices
        label="Account"
        value={way}
        options={WAYS}
        onChange={(next) => {
          setWay(next)
          setSecret('')
        }}
      />
      {way === 'file' ? (
        <>
          <FileField label="Backup file" onFile={importing.run} />
          <ErrorNotice error={importing.error} />
        </>
      ) : (
        <Form key={way} onSubmit={adding.run}>
          {way === 'restore' && (
            <Field
              label="Twelve words"
              rows={3}
              value={secret}
              onChange={setSecret}
              error={error}
              hint="Ghostlight’s own words, never your wallet’s. They stay in this browser."
            />
          )}
          {way === 'watch' && (
            <Field
              label="Viewing key"
              rows={3}
              value={secret}
              onChange={setSecret}
              error={error}
              hint="It shows balances and activity, and cannot spend."
            />
          )}
          <Field label="Account name" value={label} onChange={setLabel} maxLength={MAX_LABEL_LENGTH} />
          {fields}
          <ErrorNotice error={adding.error} />
          <Button type="submit" disabled={adding.busy}>
            {adding.busy ? 'Encrypting…' : SUBMIT[way]}
          </Button>
        </Form>
      )}
    </Card>
  )
}
