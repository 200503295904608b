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
const header = { format: z.literal('ghostlight-disclosure'), chainId: z.int(), vault: addressSchema }
const spendFields = {
  kind: z.literal('spend'),
  /** The spent note, then the note whose spend made it, and so on. */
  notes: z.array(z.strictObject({ noteKey: element, leaf: element })).check(z.minLength(1)),
}
const paymentFields = {
  kind: z.literal('payment'),
  address: z.string(),
  leaf: element,
  blinding: element,
  value: integerBelow(VALUE_LIMIT),
}

// Strict, so that a file cannot carry a claim that nobody checks.
const claimSchema = z.discriminatedUnion('kind', [z.strictObject(spendFields), z.strictObject(paymentFields)])
const disclosureSchema = z.discriminatedUnion('kind', [
  z.strictObject({ ...header, version: z.literal(1), ...spendFields }),
  z.strictObject({ ...header, version: z.literal(1), ...paymentFields }),
  z.strictObject({
    ...header,
    version: z.literal(2),
    kind: z.literal('parts'),
    parts: z.array(claimSchema).check(z.minLength(2)),
  }),
])

type Claim = z.infer<typeof claimSchema>
export type Disclosure = z.infer<typeof disclosureSchema>

/** What one claim proves. Everything here comes from the chain, or was recomputed to what is on it. */
export type DisclosedPart = { token: Address; underPolicy: boolean } & (
  | { kind: 'spend'; spends: SpendEvent[]; source: NoteEvent }
  | { kind: 'payment'; address: string; value: bigint; note: NoteEvent }
)

/** With several `parts`, the other fields are the last part's, except that a payment's `value` is their total. */
export type DisclosedFacts = DisclosedPart & { parts?: DisclosedPart[] }

const invalid = (message: string) => new GhostError('INVALID_DISCLOSURE', message)

/** A single claim is written as version 1, which every release can check. */
function disclosureOf({ deployment, vault }: Network, item: Activity, claimOf: (part: Activity) => Claim): Disclosure {
  const [format, { chainId }] = ['ghostlight-disclosure' as const, deployment.chainConfig]
  return item.parts
    ? { format, version: 2, chainId, vault, kind: 'parts', parts: item.parts.map(claimOf) }
    : { format, version: 1, chainId, vault, ...claimOf(item) }
}

/** Shows which note a spend came from, and each of the account's notes before that one. */
export function discloseSpend(network: Network, keys: ViewKeys, view: AccountView, item: Activity): Disclosure {
  const parents = new Map(view.notes.map((note) => [note.leaf, note.parents[0]]))
  return disclosureOf(network, item, ({ spent }) => {
    if (spent === undefined) throw invalid('This is not one of the account’s spends.')
    const notes = []
    for (let leaf: bigint | undefined = spent; leaf !== undefined; leaf = parents.get(leaf))
      notes.push({ noteKey: noteKeyOf(keys.viewKey, leaf), leaf })
    return { kind: 'spend', notes }
  })
}

export const disclosePayment = (network: Network, keys: ViewKeys, item: Activity): Disclosure =>
  disclosureOf(network, item, ({ payment, counterparty, amount }) => {
    if (!payment) throw invalid('This is not a private payment.')
    return { kind: 'payment', address: counterparty ?? encodePrivateAddress(keys), ...payment, value: amount }
  })

export function encodeDisclosure(disclosure: Disclosure): string {
  return `${JSON.stringify(disclosure, (_, value) => (typeof value === 'bigint' ? String(value) : value), 2)}\n`
}

export function parseDisclosure(content: Uint8Array | string): Disclosure {
  return parseJsonFile(content, {
    name: 'disclosure',
    code: 'INVALID_DISCLOSURE',
    version: 2,
    schema: disclosureSchema,
  })
}

function checkClaim(ledger: Ledger, network: Network, claim: Claim): DisclosedPart {
  const noteAt = (leaf: bigint) => {
    const note = ledger.notesByLeaf.get(leaf)
    if (!note) throw invalid('This disclosure proves nothing: the note that it names is not on the chain.')
    return note
  }
  const assetOf = ({ tag }: NoteEvent) => {
    const { token, policy } = ledger.sourceOf(tag)
    return { token, underPolicy: !!policy }
  }

  if (claim.kind === 'payment') {
    const { blinding, value } = claim
    const note = noteAt(claim.leaf)
    const payee = decodePrivateAddress(claim.address)
    if (leafOf({ owner: payee.owner, blinding, value, tag: note.tag }) !== note.leaf) {
      throw invalid(
        'This disclosure is false or was altered: its address and amount do not give the note on the chain.',
      )
    }
    return { kind: 'payment', ...assetOf(note), address: encodePrivateAddress(payee), value, note }
  }

  const spends = claim.notes.map(({ noteKey, leaf }, index) => {
    const spend = ledger.spendsByNullifier.get(nullifierOf(noteKey, leaf, network.scope))
    if (!spend)
      throw invalid('This disclosure proves nothing: no spend on the chain matches it. It may have been altered.')
    const later = claim.notes[index - 1]
    if (later && !spend.outLeaves.includes(later.leaf))
      throw invalid('This disclosure is false or was altered: its spends do not follow from one another.')
    return spend
  })
  const source = noteAt(claim.notes.at(-1)?.leaf ?? 0n)
  return { kind: 'spend', ...assetOf(source), spends, source }
}

export function checkDisclosure(ledger: Ledger, network: Network, disclosure: Disclosure): DisclosedFacts {
  if (disclosure.chainId !== network.deployment.chainConfig.chainId || disclosure.vault !== network.vault)
    throw invalid(`This disclosure is for vault ${disclosure.vault} on chain ${disclosure.chainId}, not for this one.`)
  if (disclosure.kind !== 'parts') return checkClaim(ledger, network, disclosure)

  const parts = disclosure.parts.map((claim) => checkClaim(ledger, network, claim))
  const count = (pick: (part: DisclosedPart) => unknown) => new Set(parts.map(pick)).size
  if (count((part) => (part.kind === 'payment' ? part.note : part.spends[0])) < parts.length)
    throw invalid('This disclosure is false or was altered: it counts one part twice.')
  if (count((part) => [part.token, part.underPolicy, part.kind === 'payment' && part.address].join()) > 1)
    throw invalid('This disclosure is false or was altered: its parts differ in their kind, token or payee.')
  const last = parts.at(-1) as DisclosedPart
  const value = parts.reduce((sum, part) => sum + (part.kind === 'payment' ? part.value : 0n), 0n)
  return { ...last, ...(last.kind === 'payment' && { value }), parts }
}
