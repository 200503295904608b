// A forwarder obeys every instruction that its key signed, and its key depends only on the note. So an instruction
// from an abandoned attempt can send on the money of a later spend of the same note.
import { GhostError } from '../../protocol/error.ts'
import { FORWARD_ACTIONS } from '../../protocol/forwarder.ts'
import type { ForwardingEvent } from '../sync/events.ts'
import type { Onward } from './forward.ts'

export interface ForwardingTarget {
  to: string
  onward?: Onward
}

export const isSameTarget = (a: ForwardingTarget, b: ForwardingTarget) =>
  a.to === b.to && (['action', 'via', 'domain'] as const).every((field) => a.onward?.[field] === b.onward?.[field])

/** Whether a `Forwarded` event did what was asked. */
export const reachedTarget = ({ recipient, action, domain }: ForwardingEvent, { to, onward }: ForwardingTarget) =>
  recipient === to && FORWARD_ACTIONS[action] === onward?.action && domain === onward?.domain

export function sentElsewhere({ recipient, action, domain }: ForwardingEvent): GhostError {
  const how = { transfer: 'sent', bridge: `bridged to domain ${domain}, and sent`, unwrap: 'unwrapped and sent' }
  return new GhostError(
    'NOTE_UNAVAILABLE',
    `This money did not go where this transfer asked. It was ${how[FORWARD_ACTIONS[action] ?? 'transfer']} to ${recipient}, under another instruction that this account signed.`,
  )
}
