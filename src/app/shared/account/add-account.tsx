import { t } from '@lingui/core/macro'
import { useQuery } from '@tanstack/react-query'
import { Fingerprint } from 'lucide-react'
import { useState } from 'react'
import {
  decodePhrase,
  decodeViewingKey,
  deriveKeys,
  deriveViewKeys,
  ENTROPY_LENGTH,
  keystoreOf,
  MAX_LABEL_LENGTH,
  PhraseWordError,
  parseKeystore,
} from '../../../sdk/client/internal/accounts.ts'
import { normalizeError, randomBytes } from '../../../sdk/client/internal/basics.ts'
import { createKeystore } from '../../../sdk/client/internal/network.ts'
import { useAction } from '../../lib/action.ts'
import { readFile } from '../../lib/files.ts'
import { sdkText } from '../../lib/sdk-text.ts'
import { Button, Field, FileField, Form } from '../../ui/form.tsx'
import { Card } from '../../ui/layout.tsx'
import { ErrorNotice, Skeleton } from '../../ui/notice.tsx'
import { importKeystore, keystores, openAccount, saveKeystore } from './accounts.ts'
import { enrolPasskey, passkeySupport } from './passkey.ts'
import { useNewPassword } from './password.tsx'

const WAYS = {
  create: { link: t`Create a new account`, title: t`Create your private account`, submit: t`Create account` },
  restore: { link: t`Restore from words`, title: t`Restore your account`, submit: t`Restore account` },
  watch: { link: t`Watch only`, title: t`Watch an account`, submit: t`Watch account` },
  file: { link: t`Open a backup file`, title: t`Open a backup`, submit: '' },
}
type Way = keyof typeof WAYS

function secretError(way: Way, text: string): string | undefined {
  try {
    if (way === 'restore') decodePhrase(text)
    if (way === 'watch') decodeViewingKey(text)
  } catch (error) {
    const message = sdkText(normalizeError(error).message)
    if (!(error instanceof PhraseWordError)) return message
    const { suggestion } = error
    return `${message} ${t`Did you mean “${suggestion}”?`}`
  }
}

const keysFor = (way: Way, secret: string) =>
  way === 'watch'
    ? deriveViewKeys(decodeViewingKey(secret))
    : deriveKeys(way === 'create' ? randomBytes(ENTROPY_LENGTH) : decodePhrase(secret))

interface FormProps {
  way: Exclude<Way, 'file'>
  support: Awaited<ReturnType<typeof passkeySupport>>
  onDone(): void
}

function AccountForm({ way, support, onDone }: FormProps) {
  const [number] = useState(keystores.get().length + 1)
  const [label, setLabel] = useState(t`Account ${number}`)
  const [secret, setSecret] = useState('')
  const [withPasskey, setWithPasskey] = useState(support === 'built-in')
  const { password, field } = useNewPassword()
  const error = secretError(way, secret)

  const adding = useAction(async () => {
    if (error || !(withPasskey || password)) return
    const keys = await keysFor(way, secret)
    const details = { label: label.trim() || t`Account ${number}`, backedUp: way !== 'create' }
    async function withNewPasskey() {
      const keystore = keystoreOf(keys, details, {})
      try {
        return { ...keystore, passkey: await enrolPasskey(keystore, keys) }
      } catch (failure) {
        if (normalizeError(failure).code === 'UNSUPPORTED') setWithPasskey(false)
        throw failure
      }
    }
    const keystore = await (withPasskey ? withNewPasskey() : createKeystore(keys, password ?? '', details))
    // New words are stored before they are shown, so a reload shows the same ones.
    saveKeystore(keystore)
    openAccount(keystore, keys)
    onDone()
  })
  const secretField = { rows: 3, value: secret, onChange: setSecret, error }
  return (
    <Form key={String(withPasskey)} onSubmit={adding.run}>
      {way === 'create' && (
        <p className="muted">{t`It holds your private money, apart from your wallet. Twelve words bring it back on any device.`}</p>
      )}
      {way === 'restore' && (
        <Field
          label={t`Twelve words`}
          hint={t`Ghostlight’s own words, never your wallet’s. They stay in this browser.`}
          {...secretField}
        />
      )}
      {way === 'watch' && (
        <Field label={t`Viewing key`} hint={t`It shows balances and activity, and cannot spend.`} {...secretField} />
      )}
      {number > 1 && <Field label={t`Account name`} value={label} onChange={setLabel} maxLength={MAX_LABEL_LENGTH} />}
      {withPasskey ? (
        <div className="row nowrap token-line">
          <span className="badge">
            <Fingerprint size={22} aria-hidden />
          </span>
          <p>
            <strong>{t`No password needed`}</strong>
            <span className="hint">{t`A passkey locks it with your fingerprint, face or PIN. Your device asks two or three times.`}</span>
          </p>
        </div>
      ) : (
        field
      )}
      <ErrorNotice error={adding.error} />
      <Button type="submit" disabled={adding.busy}>
        {adding.busy ? (withPasskey ? t`Waiting for your passkey…` : t`Encrypting…`) : WAYS[way].submit}
      </Button>
      {support !== 'none' && (
        <Button quiet disabled={adding.busy} onClick={() => setWithPasskey(!withPasskey)}>
          {withPasskey ? t`Use a password instead` : t`Use a passkey instead`}
        </Button>
      )}
    </Form>
  )
}

function BackupForm({ onDone }: { onDone(): void }) {
  const importing = useAction(async (_, file: File) => {
    importKeystore(parseKeystore(await readFile(file)))
    onDone()
  })
  return (
    <>
      <FileField label={t`Backup file`} onFile={importing.run} />
      <ErrorNotice error={importing.error} />
    </>
  )
}

interface Props {
  /** The way to start with, as a link names it. */
  start?: string
  onDone(): void
  onCancel?(): void
}

export function AddAccount({ start = '', onDone, onCancel }: Props) {
  const [way, setWay] = useState(Object.hasOwn(WAYS, start) ? (start as Way) : 'create')
  const { data: support } = useQuery({ queryKey: ['passkey-support'], queryFn: passkeySupport, staleTime: 'static' })
  if (!support) return <Skeleton label={t`Loading…`} />
  return (
    <>
      <Card title={WAYS[way].title} action={onCancel && <Button small onClick={onCancel}>{t`Back`}</Button>}>
        {way === 'file' ? <BackupForm onDone={onDone} /> : <AccountForm key={way} {...{ way, support, onDone }} />}
      </Card>
      <div className="row ways">
        {(Object.keys(WAYS) as Way[]).map(
          (other) =>
            other !== way && (
              <Button key={other} quiet onClick={() => setWay(other)}>
                {WAYS[other].link}
              </Button>
            ),
        )}
      </div>
    </>
  )
}
