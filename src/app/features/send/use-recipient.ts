import { t } from '@lingui/core/macro'
import type { Address } from 'viem'
import { GhostError } from '../../../sdk/client/internal/basics.ts'
import {
  contactNamed,
  looksLikeDestination,
  parseDestination,
  recentRecipients,
} from '../../../sdk/client/internal/contacts.ts'
import { parsePayee, parseRecipient } from '../../../sdk/client/internal/transfers.ts'
import { check } from '../../lib/action.ts'
import { useContacts } from '../../shared/account/contacts.ts'
import type { AccountState } from '../../shared/account/view.tsx'
import { network } from '../../shared/runtime.ts'

/** Reads the recipient field, and lists whom it can suggest. */
export function useRecipient({ session, view }: AccountState, text: string, token: Address) {
  const { contacts, nameOf } = useContacts()
  const { value: destination, error } = check(() => {
    const contact = contactNamed(contacts, text)
    if (!contact && !looksLikeDestination(text))
      throw new GhostError(
        'INVALID_ADDRESS',
        text.trim()
          ? t`No contact has this name. An address starts with ghost1 or 0x.`
          : t`Enter an address, a request link or a contact’s name.`,
      )
    const parsed = parseDestination(contact?.address ?? text, network)
    if (parsed.kind === 'pay') parsePayee(session, parsed.to)
    else parseRecipient(parsed.to, network.deployment, parsed.token ?? token)
    return parsed
  })
  const addresses = new Set([...recentRecipients(view), ...contacts.map(({ address }) => address)])
  const known = [...addresses].map((address) => ({ address, name: nameOf(address) }))
  return { destination, error, known, name: nameOf(destination?.to) }
}
