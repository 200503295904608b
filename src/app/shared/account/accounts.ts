import { t } from '@lingui/core/macro'
import {
  encodeKeystore,
  type Keystore,
  openSession,
  parseKeystore,
  type Session,
  type ViewKeys,
} from '../../../sdk/client/internal/accounts.ts'
import { GhostError } from '../../../sdk/client/internal/basics.ts'
import { check } from '../../lib/action.ts'
import { createSignal } from '../../lib/signal.ts'
import { createStored, storageFailed } from '../../lib/stored.ts'
import { forgetKeys, queryClient, services } from '../runtime.ts'
import { ACCOUNT_PREFIX } from './stored-accounts.ts'

const unsaved = new Map<string, Keystore>()

function readKeystores(): Keystore[] {
  const texts = check(() => Object.entries(localStorage).filter(([key]) => key.startsWith(ACCOUNT_PREFIX))).value ?? []
  const saved = texts.flatMap(([, text]) => check(() => parseKeystore(text)).value ?? [])
  return [...saved.filter(({ id }) => !unsaved.has(id)), ...unsaved.values()].sort((a, b) =>
    a.label.localeCompare(b.label),
  )
}

export const keystores = createSignal(readKeystores())
export const preferences = createStored('localStorage', 'preferences-v1', { lastAccount: '', autoLockMinutes: 15 })

/** The unlocked account. Its keys live in memory only, so a reload locks it. */
export const unlocked = createSignal<{ id: string; session: Session } | undefined>(undefined)

export function saveKeystore(keystore: Keystore) {
  try {
    localStorage.setItem(ACCOUNT_PREFIX + keystore.id, encodeKeystore(keystore))
    unsaved.delete(keystore.id)
    navigator.storage?.persist?.().catch(() => {})
  } catch {
    unsaved.set(keystore.id, keystore)
    storageFailed.set(true)
  }
  keystores.set(readKeystores())
}

/** Changes the stored state, and not a copy that another tab has outdated. */
export function updateKeystore(keystore: Keystore, changes: Partial<Keystore>) {
  saveKeystore({ ...(readKeystores().find(({ id }) => id === keystore.id) ?? keystore), ...changes })
}

/** Of an account that is here already, only the backup's contacts are taken, and its password if there is none here. */
export function importKeystore(keystore: Keystore) {
  const present = readKeystores().find(({ id }) => id === keystore.id)
  const password = present?.password ?? keystore.password
  if (present && !keystore.contacts && password === present.password)
    throw new GhostError('INVALID_INPUT', t`This account is already in this browser.`)
  saveKeystore(present ? { ...present, password, contacts: keystore.contacts } : keystore)
  preferences.update({ lastAccount: keystore.id })
}

export function removeKeystore({ id }: Keystore) {
  lockAccount()
  unsaved.delete(id)
  check(() => localStorage.removeItem(ACCOUNT_PREFIX + id))
  keystores.set(readKeystores())
}

export function openAccount({ id }: Keystore, keys: ViewKeys) {
  preferences.update({ lastAccount: id })
  unlocked.set({ id, session: openSession(services, keys) })
}

export function lockAccount() {
  unlocked.set(undefined)
  queryClient.removeQueries({ queryKey: ['private'] })
  forgetKeys()
}

addEventListener('storage', () => {
  // If storage is cleared under an open account, it stays usable until this tab closes.
  const open = keystores.get().find(({ id }) => id === unlocked.get()?.id)
  const stored = readKeystores()
  if (open && !stored.some(({ id }) => id === open.id)) unsaved.set(open.id, open)
  keystores.set(readKeystores())
})
