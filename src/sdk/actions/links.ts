import { base64urlnopad } from '@scure/base'
import type { Address } from 'viem'
import { decodePrivateAddress, encodePrivateAddress } from '../../protocol/address.ts'
import { GhostError } from '../../protocol/error.ts'
import { ENTROPY_LENGTH } from '../../protocol/keys.ts'
import type { Network } from '../chain/connection.ts'
import { sdkAddress } from '../config/deployment.ts'
import {
  type ApprovalRequest,
  decodeApprovalRequest,
  encodeApprovalRequest,
} from '../contracts/policies/approval-request.ts'
import { parseAddress } from '../core/address.ts'
import { isSecureUrl } from '../core/fetch.ts'
import { hashSchema } from '../core/schemas.ts'
import { parseReference } from '../operations/kinds/pay.ts'
import type { ShowRequest } from './pass-presentation.ts'

type Place = Pick<Network, 'deployment' | 'vault'>

export interface PaymentRequest {
  to: string
  token?: Address
  /** In base units. */
  amount?: bigint
  reference?: string
}

const invalid = (message: string) => new GhostError('INVALID_INPUT', message)

/** Everything follows the `#`, so none of it reaches the server. */
function link(app: string, route: string, { deployment, vault }: Place, fields: Record<string, string>): string {
  const query = new URLSearchParams({ v: '1', chain: String(deployment.chainConfig.chainId), vault, ...fields })
  return `${app.replace(/[?#].*$/, '')}#/${route}?${query}`
}

function fieldsOf(text: string, name: string, { deployment, vault }: Place): URLSearchParams {
  // A link at the end of a sentence often takes the punctuation along.
  const fields = new URLSearchParams(text.slice(text.lastIndexOf('?') + 1).replace(/\s|[.,;!)>]+\s*$/g, ''))
  if (!fields.get('v') || !fields.get('chain') || !fields.get('vault'))
    throw invalid(`This ${name} is cut short. Copy it again.`)
  if (fields.get('v') !== '1') throw new GhostError('UNSUPPORTED_VERSION', `This ${name} was made by a newer release.`)
  if (
    fields.get('chain') !== String(deployment.chainConfig.chainId) ||
    fields.get('vault')?.toLowerCase() !== vault.toLowerCase()
  ) {
    throw invalid(`This ${name} is for another chain or vault. Open it on the site that made it.`)
  }
  return fields
}

export const giftLink = (app: string, place: Place, entropy: Uint8Array) =>
  link(app, 'claim', place, { key: base64urlnopad.encode(entropy) })

/** The entropy of the gift's account. */
export function parseGiftLink(text: string, place: Place): Uint8Array {
  const key = fieldsOf(text, 'gift link', place).get('key') ?? ''
  try {
    const entropy = base64urlnopad.decode(key.replace(/=+$/, ''))
    if (entropy.length === ENTROPY_LENGTH) return entropy
  } catch {
    // The library's error would quote the key.
  }
  throw invalid('This gift link is damaged or cut short. Copy it again.')
}

export function paymentLink(app: string, place: Place, { to, token, amount, reference }: PaymentRequest): string {
  // The reference is not last, where it could lose its final punctuation to `fieldsOf`.
  return link(app, 'pay', place, {
    ...(reference && { ref: reference }),
    to,
    ...(token && { token }),
    ...(token && amount ? { amount: String(amount) } : {}),
  })
}

export function parsePaymentLink(text: string, place: Place): PaymentRequest {
  const fields = fieldsOf(text, 'payment request', place)
  const [token, amount] = [fields.get('token'), fields.get('amount')]
  if (amount !== null && !(token && /^[1-9]\d{0,39}$/.test(amount)))
    throw invalid('The amount in this payment request is not valid.')
  return {
    to: encodePrivateAddress(decodePrivateAddress(fields.get('to') ?? '')),
    token: token ? sdkAddress(place.deployment, parseAddress(token)) : undefined,
    amount: amount ? BigInt(amount) : undefined,
    reference: parseReference(fields.get('ref') ?? undefined),
  }
}

/** Which vault a claim link is for, unchecked. */
export const vaultInLink = (text: string) =>
  new URLSearchParams(text.slice(text.lastIndexOf('?') + 1)).get('vault')?.toLowerCase()

export const approvalLink = (app: string, place: Place, request: ApprovalRequest) =>
  link(app, 'approve', place, { spend: base64urlnopad.encode(encodeApprovalRequest(request)) })

export function parseApprovalLink(text: string, place: Place): ApprovalRequest {
  const spend = fieldsOf(text, 'request for approval', place).get('spend') ?? ''
  try {
    return decodeApprovalRequest(place, base64urlnopad.decode(spend))
  } catch {
    throw invalid('This request for approval is damaged or cut short. Copy it again.')
  }
}

/** Where a site sends a visitor to show a pass. `place` is the passes' vault. */
export const showLink = (app: string, place: Place, { pass, challenge, returnTo }: ShowRequest) =>
  link(app, 'show', place, { issuer: pass.authority, return: returnTo, class: pass.dataHash, challenge })

export function parseShowLink(text: string, place: Place): ShowRequest {
  const fields = fieldsOf(text, 'request for a pass', place)
  const [dataHash, challenge] = ['class', 'challenge'].map(
    (name) => hashSchema.safeParse(fields.get(name)?.toLowerCase()).data,
  )
  const returnTo = fields.get('return') ?? ''
  if (!dataHash || !challenge || !URL.canParse(returnTo))
    throw invalid('This request for a pass is damaged or cut short.')
  if (!isSecureUrl(new URL(returnTo)))
    throw invalid('This site asks for a pass without HTTPS, so others could read and use the answer.')
  return { pass: { authority: parseAddress(fields.get('issuer') ?? ''), dataHash }, challenge, returnTo }
}

/** Where the holder goes next. The presentation is after the `#`, so it stays out of logs. */
export const presentationLink = ({ returnTo }: ShowRequest, presentation: string) =>
  Object.assign(new URL(returnTo), { hash: `showing=${encodeURIComponent(presentation)}` }).href
