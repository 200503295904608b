import { createSignal } from '../../lib/signal.ts'

export interface Pairing {
  /** Missing until the relay has answered. It holds the pairing's key. */
  uri?: string
  error?: unknown
  cancel(): void
}

type Dialog = { kind: 'rainbowKit' } | { kind: 'phone' } | ({ kind: 'pairing' } & Pairing)

/** The wallet dialog that was last asked for. Setting a new object opens it again. */
export const openDialog = createSignal<Dialog | undefined>(undefined)

export const closeDialog = () => openDialog.set(undefined)
