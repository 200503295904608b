// The chunks of a relayer's snapshot: an RLP list of events, each a list of byte strings. Joins have chunks of their own.
import { type Address, fromRlp, getAddress, type Hex, hexToString, toRlp } from 'viem'
import { hexOf } from '../../protocol/bytes.ts'
import { MAX_INPUTS } from '../../protocol/circuits.ts'
import type { Nullifiers } from '../../protocol/spend-many.ts'
import type { Network } from '../chain/connection.ts'
import { displayableDetails } from '../core/token-details.ts'
import { type LedgerEvent, Mismatch, type TokenEvent } from './events.ts'

export const SNAPSHOT_VERSION = 1
export const JOINS_VERSION = 1

const KINDS = ['note', 'spend', 'token', 'policy', 'evidence', 'forwarding', 'label', 'revocation'] as const

function whole(value: bigint | number): Hex {
  const digits = value ? value.toString(16) : ''
  return `0x${digits.length % 2 ? '0' : ''}${digits}`
}

function fieldsOf(event: LedgerEvent): Hex[] {
  switch (event.kind) {
    case 'note': {
      const { leafIndex, leaf, tag, memo, commit } = event
      const committed = commit ? [commit.token, whole(commit.amount), commit.sender] : []
      return [whole(leafIndex), whole(leaf), whole(tag), memo, ...committed]
    }
    case 'spend': {
      const { nullifier, outLeaves, amount, fee, gasDrop = 0n, token, recipient, relayer, tag } = event
      const ofApplication = tag === undefined ? [] : [whole(tag)]
      return [
        ...[nullifier, ...outLeaves, amount, fee, gasDrop].map(whole),
        token,
        recipient,
        relayer,
        ...ofApplication,
      ]
    }
    case 'token': {
      const { name, symbol, salt } = event.deployedAs as NonNullable<TokenEvent['deployedAs']>
      return [event.address, event.deployer, name, symbol, whole(event.decimals), salt]
    }
    case 'policy':
      return [whole(event.tag), event.token, event.policyId, event.policyParams]
    case 'evidence':
      return [event.policyId, whole(Number(event.act === 'check-in')), event.by, event.value]
    case 'forwarding': {
      const { factory, forwarder, token, recipient, action, domain, amount, fee, messageId } = event
      return [factory, forwarder, token, recipient, ...[action, domain, amount, fee].map(whole), messageId]
    }
    case 'label':
      return [whole(event.tag), event.authority, event.dataHash, ...(event.data ? [event.data] : [])]
    case 'revocation':
      return [whole(event.tag)]
  }
}

export function encodeChunk(events: LedgerEvent[]): Uint8Array {
  const rows = events.map((event) => {
    const { kind, block, time = 0, blockHash, transaction } = event
    return [...[KINDS.indexOf(kind), block, time].map(whole), blockHash, transaction, ...fieldsOf(event)]
  })
  return toRlp(rows, 'bytes')
}

/** Reads a row's fields in order, and refuses one of the wrong size. */
function fieldReader(row: unknown) {
  const fields = Array.isArray(row) ? row : []
  let next = 0
  function field(most: number, least = 0): Uint8Array {
    const found = fields[next++]
    if (found instanceof Uint8Array && found.length >= least && found.length <= most) return found
    throw new Mismatch('A snapshot’s event is malformed')
  }
  const bytes = (most = Infinity, least = 0) => hexOf(field(most, least))
  function big() {
    const hex = bytes(32)
    return hex === '0x' ? 0n : BigInt(hex)
  }
  return {
    bytes,
    big,
    small: (size = 5) => field(size).reduce((high, byte) => 256 * high + byte, 0),
    hash: () => bytes(32, 32),
    address: (): Address => getAddress(bytes(20, 20)),
    hasMore: () => next < fields.length,
  }
}

function decodeEvent(row: unknown): LedgerEvent {
  const { bytes, big, small, hash, address, hasMore } = fieldReader(row)
  const kind = KINDS[small()]
  const origin = { block: small(), time: small() || undefined, blockHash: hash(), transaction: hash() }
  switch (kind) {
    case 'note': {
      // Written out, because V8 keeps an object that was made by spreading in a larger form.
      const { block, time, blockHash, transaction } = origin
      const [leafIndex, leaf, tag, memo] = [small(), big(), big(), bytes()]
      const commit = hasMore() ? { token: address(), amount: big(), sender: address() } : undefined
      return { kind, block, time, blockHash, transaction, leafIndex, leaf, tag, memo, commit }
    }
    case 'spend': {
      const numbers = {
        nullifier: big(),
        outLeaves: [big(), big()] as const,
        amount: big(),
        fee: big(),
        gasDrop: big(),
      }
      if (numbers.fee > numbers.amount) throw new Mismatch('A fee is larger than its spend')
      const parties = { token: address(), recipient: address(), relayer: address() }
      return { kind, ...origin, ...numbers, ...parties, ...(hasMore() && { tag: big() }) }
    }
    case 'token': {
      const token = { kind, ...origin, address: address(), deployer: address() }
      const [name, symbol] = [bytes(), bytes()]
      const names = displayableDetails({ name: hexToString(name), symbol: hexToString(symbol) })
      return { ...token, ...names, decimals: small(1), deployedAs: { name, symbol, salt: hash() } }
    }
    case 'policy':
      return { kind, ...origin, tag: big(), token: address(), policyId: address(), policyParams: bytes() }
    case 'evidence':
      return {
        kind,
        ...origin,
        policyId: address(),
        act: small() ? 'check-in' : 'approval',
        by: address(),
        value: hash(),
      }
    case 'forwarding': {
      const parties = { factory: address(), forwarder: address(), token: address(), recipient: address() }
      return {
        kind,
        ...origin,
        ...parties,
        action: small(1),
        domain: small(4),
        amount: big(),
        fee: big(),
        messageId: hash(),
      }
    }
    case 'label':
      return {
        kind,
        ...origin,
        tag: big(),
        authority: address(),
        dataHash: hash(),
        data: hasMore() ? bytes() : undefined,
      }
    case 'revocation':
      return { kind, ...origin, tag: big() }
    default:
      throw new Mismatch('A snapshot’s event is of no known kind')
  }
}

function rowsOf(chunk: Uint8Array): unknown[] {
  const rows = fromRlp(chunk, 'bytes')
  if (!Array.isArray(rows)) throw new Mismatch('A snapshot’s chunk is malformed')
  return rows
}

export const decodeChunk = (chunk: Uint8Array) => rowsOf(chunk).map(decodeEvent)

export const encodeJoinChunk = (joins: Nullifiers[]): Uint8Array =>
  toRlp(
    joins.map((nullifiers) => nullifiers.map(whole)),
    'bytes',
  )

export const decodeJoinChunk = (chunk: Uint8Array) =>
  rowsOf(chunk).map((row) => Array.from({ length: MAX_INPUTS }, fieldReader(row).big) as unknown as Nullifiers)

export interface ChunkName {
  index: number
  events: number
  /** SHA-256. */
  hash: Hex
}

export const manifestPath = (vault: Network['kind']) =>
  vault === 'tokens' ? '/api/snapshot' : `/api/snapshot/${vault}`

/** The content at this path never changes, so any cache may keep it. */
export const chunkPath = (vault: Network['kind'], { index, events, hash }: ChunkName) =>
  `${manifestPath(vault)}/${index}/${events}/${hash}`

export const joinChunkPath = ({ index, events, hash }: ChunkName) =>
  `/api/snapshot/joins/v${JOINS_VERSION}/${index}/${events}/${hash}`
