import type { Address } from 'viem'
import * as z from 'zod/mini'
import { decodePrivateAddress, encodePrivateAddress } from '../../protocol/address.ts'
import { GhostError } from '../../protocol/error.ts'
import { FIELD } from '../../protocol/field.ts'
import type { ViewKeys } from '../../protocol/keys.ts'
import { leafOf, noteKeyOf, nullifierOf, VALUE_LIMIT } from '../../protocol/note.ts'
import type { Network } from '../chain/connection.ts'
import { addressSchema, integerBelow } from '../core/schemas.ts'
import { parseJsonFile } from '../core/text.ts'
import type { NoteEvent, SpendEvent } from '../sync/events.ts'
import type { Ledger } from '../sync/ledger.ts'
import type { Activity } from './activity.ts'
import type { AccountView } from './view.ts'

const element = integerBelow(FIELD)
const header = {
  format: z.literal('ghostlight-disclosure'),
  version: z.literal(1),
  chainId: z.int(),
  vault: addressSchema,
}

// Strict, so that a file cannot carry a claim that nobody checks.
const disclosureSchema = z.discriminatedUnion('kind', [
  z.strictObject({
    ...header,
    kind: z.literal('spend'),
    /** The spent note, then the note whose spend made it, and so on. */
    notes: z.array(z.strictObject({ noteKey: element, leaf: element })).check(z.minLength(1)),
  }),
  z.strictObject({
    ...header,
    kind: z.literal('payment'),
    address: z.string(),
    leaf: element,
    blinding: element,
    value: integerBelow(VALUE_LIMIT),
  }),
])

export type Disclosure = z.infer<typeof disclosureSchema>

/** What a disclosure proves. Everything here comes from the chain, or was recomputed to what is on it. */
export type DisclosedFacts = { token: Address; underPolicy: boolean } & (
  | { kind: 'spend'; spends: SpendEvent[]; source: NoteEvent }
  | { kind: 'payment'; address: string; value: bigint; note: NoteEvent }
)

const invalid = (message: string) => new GhostError('INVALID_DISCLOSURE', message)

function headerOf({ deployment, vault }: Network) {
  return { format: 'ghostlight-disclosure', version: 1, chainId: deployment.chainConfig.chainId, vault } as const
}

/** Shows which note a spend came from and, with `trace`, each of our notes before it. */
export function discloseSpend(
  network: Network,
  keys: ViewKeys,
  view: AccountView,
  { spent }: Activity,
  { trace = true } = {},
): Disclosure {
  if (spent === undefined) throw invalid('This is not one of the account’s spends.')
  const parents = new Map(view.notes.map((note) => [note.leaf, note.parent]))
  const notes = []
  for (let leaf: bigint | undefined = spent; leaf !== undefined; leaf = trace ? parents.get(leaf) : undefined) {
    notes.push({ noteKey: noteKeyOf(keys.viewKey, leaf), leaf })
  }
  return { ...headerOf(network), kind: 'spend', notes }
}

export function disclosePayment(
  network: Network,
  keys: ViewKeys,
  { payment, counterparty, amount }: Activity,
): Disclosure {
  if (!payment) throw invalid('This is not a private payment.')
  return {
    ...headerOf(network),
    kind: 'payment',
    address: counterparty ?? encodePrivateAddress(keys),
    ...payment,
    value: amount,
  }
}

export function encodeDisclosure(disclosure: Disclosure): string {
  return `${JSON.stringify(disclosure, (_, value) => (typeof value === 'bigint' ? String(value) : value), 2)}\n`
}

export function parseDisclosure(content: Uint8Array | string): Disclosure {
  return parseJsonFile(content, {
    name: 'disclosure',
    code: 'INVALID_DISCLOSURE',
    version: 1,
    schema: disclosureSchema,
  })
}

export function checkDisclosure(ledger: Ledger, network: Network, disclosure: Disclosure): DisclosedFacts {
  const { chainId, vault } = headerOf(network)
  if (disclosure.chainId !== chainId || disclosure.vault !== vault) {
    throw invalid(`This disclosure is for vault ${disclosure.vault} on chain ${disclosure.chainId}, not for this one.`)
  }
  const noteAt = (leaf: bigint) => {
    const note = ledger.notesByLeaf.get(leaf)
    if (!note) throw invalid('This disclosure proves nothing: the note that it names is not on the chain.')
    return note
  }
  const assetOf = ({ tag }: NoteEvent) => {
    const { token, policy } = ledger.sourceOf(tag)
    return { token, underPolicy: !!policy }
  }

  if (disclosure.kind === 'payment') {
    const { blinding, value } = disclosure
    const note = noteAt(disclosure.leaf)
    const payee = decodePrivateAddress(disclosure.address)
    if (leafOf({ owner: payee.owner, blinding, value, tag: note.tag }) !== note.leaf) {
      throw invalid(
        'This disclosure is false or was altered: its address and amount do not give the note on the chain.',
      )
    }
    return { kind: 'payment', ...assetOf(note), address: encodePrivateAddress(payee), value, note }
  }

  const spends = disclosure.notes.map(({ noteKey, leaf }, index) => {
    const spend = ledger.spendsByNullifier.get(nullifierOf(noteKey, leaf, network.scope))
    if (!spend)
      throw invalid('This disclosure proves nothing: no spend on the chain matches it. It may have been altered.')
    const later = disclosure.notes[index - 1]
    if (later && !spend.outLeaves.includes(later.leaf))
      throw invalid('This disclosure is false or was altered: its spends do not follow from one another.')
    return spend
  })
  const source = noteAt(disclosure.notes.at(-1)?.leaf ?? 0n)
  return { kind: 'spend', ...assetOf(source), spends, source }
}
