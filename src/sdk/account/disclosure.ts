import type { Address } from 'viem'
import * as z from 'zod/mini'
import { decodePrivateAddress, encodePrivateAddress } from '../../protocol/address.ts'
import { FIELD } from '../../protocol/field.ts'
import type { ViewKeys } from '../../protocol/keys.ts'
import { leafOf, noteKeyOf, VALUE_LIMIT } from '../../protocol/note.ts'
import type { Network } from '../chain/connection.ts'
import { addressSchema, integerBelow } from '../core/schemas.ts'
import { parseJsonFile } from '../core/text.ts'
import type { NoteEvent } from '../sync/events.ts'
import type { Ledger } from '../sync/ledger.ts'
import type { Activity } from './activity.ts'
import { disclosedNote, invalid, type Trace, traceJoined, traceLine } from './disclosure-trace.ts'
import { ownSpends } from './notes.ts'
import type { AccountView } from './view.ts'

const element = integerBelow(FIELD)
const header = { format: z.literal('ghostlight-disclosure'), chainId: z.int(), vault: addressSchema }
const spendFields = {
  kind: z.literal('spend'),
  /** The spent note, then the note whose spend made it, and so on. */
  notes: z.array(z.strictObject({ noteKey: element, leaf: element })).check(z.minLength(1)),
}
const joinedFields = {
  kind: z.literal('joined'),
  /** The spend's first input, then every other input of it and of each earlier spend that is traced. */
  notes: spendFields.notes,
}
const paymentFields = {
  kind: z.literal('payment'),
  address: z.string(),
  leaf: element,
  blinding: element,
  value: integerBelow(VALUE_LIMIT),
}

// Strict, so that a file cannot carry a claim that nobody checks.
const simpleClaims = [z.strictObject(spendFields), z.strictObject(paymentFields)] as const
const claimSchema = z.discriminatedUnion('kind', [...simpleClaims, z.strictObject(joinedFields)])
const partsFields = <T extends z.ZodMiniType>(claim: T) => ({
  kind: z.literal('parts'),
  parts: z.array(claim).check(z.minLength(2)),
})
const disclosureSchema = z.discriminatedUnion('version', [
  z.discriminatedUnion('kind', [
    z.strictObject({ ...header, version: z.literal(1), ...spendFields }),
    z.strictObject({ ...header, version: z.literal(1), ...paymentFields }),
  ]),
  z.strictObject({ ...header, version: z.literal(2), ...partsFields(z.discriminatedUnion('kind', simpleClaims)) }),
  z.discriminatedUnion('kind', [
    z.strictObject({ ...header, version: z.literal(3), ...joinedFields }),
    z.strictObject({ ...header, version: z.literal(3), ...partsFields(claimSchema) }),
  ]),
])

type Claim = z.infer<typeof claimSchema>
export type Disclosure = z.infer<typeof disclosureSchema>

/** What one claim proves. Everything here comes from the chain, or was recomputed to what is on it. */
export type DisclosedPart = { token: Address; underPolicy: boolean } & (
  | ({ kind: 'spend' } & Trace)
  | { kind: 'payment'; address: string; value: bigint; note: NoteEvent }
)

/** With several `parts`, the other fields are the last part's, except that a payment's `value` is their total. */
export type DisclosedFacts = DisclosedPart & { parts?: DisclosedPart[] }

/** The events whose senders, recipients, fees and places the facts state. */
export const eventsIn = (facts: DisclosedFacts) =>
  (facts.parts ?? [facts]).flatMap((part) =>
    part.kind === 'payment' ? [part.note] : [...part.spends, ...part.sources],
  )

/** A file has the lowest version that can hold it, so that a single claim of single notes opens in every release. */
function disclosureOf({ deployment, vault }: Network, item: Activity, claimOf: (part: Activity) => Claim): Disclosure {
  const [format, { chainId }] = ['ghostlight-disclosure' as const, deployment.chainConfig]
  const parts = (item.parts ?? [item]).map(claimOf)
  const version = parts.some(({ kind }) => kind === 'joined') ? 3 : item.parts ? 2 : 1
  return { format, version, chainId, vault, ...(item.parts ? { kind: 'parts', parts } : parts[0]) } as Disclosure
}

/** Shows which notes a spend came from, and each of the account's notes before those. */
export function discloseSpend(network: Network, keys: ViewKeys, view: AccountView, item: Activity): Disclosure {
  const parents = new Map(view.notes.map((note) => [note.leaf, note.parents]))
  const spends = ownSpends(view.notes)
  return disclosureOf(network, item, ({ spent }) => {
    const inputs = spends.get(spent ?? 0n)?.inputs
    if (!inputs) throw invalid('This is not one of the account’s spends.')
    // A set's iterator also visits what is added meanwhile.
    const leaves = new Set(inputs.map(({ leaf }) => leaf))
    for (const leaf of leaves) for (const parent of parents.get(leaf) ?? []) leaves.add(parent)
    const isJoined = view.notes.some(({ leaf, joinedTo }) => joinedTo !== undefined && leaves.has(leaf))
    const notes = [...leaves].map((leaf) => ({ noteKey: noteKeyOf(keys.viewKey, leaf), leaf }))
    return { kind: isJoined ? 'joined' : 'spend', notes }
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
    version: 3,
    schema: disclosureSchema,
  })
}

function checkClaim(ledger: Ledger, network: Network, claim: Claim): DisclosedPart {
  const assetOf = ({ tag }: NoteEvent) => {
    const { token, policy } = ledger.sourceOf(tag)
    return { token, underPolicy: !!policy }
  }

  if (claim.kind === 'payment') {
    const { blinding, value } = claim
    const note = disclosedNote(ledger, claim.leaf)
    const payee = decodePrivateAddress(claim.address)
    if (leafOf({ owner: payee.owner, blinding, value, tag: note.tag }) !== note.leaf) {
      throw invalid(
        'This disclosure is false or was altered: its address and amount do not give the note on the chain.',
      )
    }
    return { kind: 'payment', ...assetOf(note), address: encodePrivateAddress(payee), value, note }
  }

  const trace = (claim.kind === 'joined' ? traceJoined : traceLine)(ledger, network.scope, claim.notes)
  return { kind: 'spend', ...assetOf(trace.sources[0]), ...trace }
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
