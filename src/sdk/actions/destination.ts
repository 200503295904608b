// Reads whatever a payer is given: an address, a request link, or an `ethereum:` URI (EIP-681).
import type { Address } from 'viem'
import { decodePrivateAddress, encodePrivateAddress } from '../../protocol/address.ts'
import { GhostError } from '../../protocol/error.ts'
import type { Network } from '../chain/connection.ts'
import { NATIVE, sdkAddress } from '../config/deployment.ts'
import { parseAddress } from '../core/address.ts'
import { tidy } from '../core/text.ts'
import { type PaymentRequest, parsePaymentLink } from './links.ts'

export interface Destination extends PaymentRequest {
  /** A `ghost1` address is paid in private, and a `0x` address by a public reveal. */
  kind: 'pay' | 'reveal'
}

const MAX_LENGTH = 2000
const invalid = (message: string) => new GhostError('INVALID_INPUT', message)

/** Without the quotes or brackets that a message or a file put around it. */
const bare = (text: string) => tidy(text).replace(/^["'“‘`<]+|["'”’`>]+$/g, '')

export const looksLikeDestination = (text: string) => /^(0x|ghost(view)?1|ethereum:)|:\/\/|#\//i.test(bare(text))

/** The canonical form of a `0x` or `ghost1` address. */
export function parseAnyAddress(input: string): string {
  const text = bare(input)
  if (/^ghost/i.test(text)) return encodePrivateAddress(decodePrivateAddress(text))
  if (/^0x/i.test(text) || text === '') return parseAddress(text)
  throw new GhostError('INVALID_ADDRESS', 'An address starts with ghost1 or 0x.')
}

/** EIP-681 writes base units, often with an exponent, as in `2.014e18`. Zero leaves the amount to the payer. */
function baseUnits(text: string | undefined): bigint | undefined {
  if (text === undefined) return undefined
  const [, whole, fraction = '', exponent = '0'] = /^(\d{1,78})(?:\.(\d{1,78}))?(?:e\+?(\d{1,2}))?$/i.exec(text) ?? []
  const digits = fraction.replace(/0+$/, '')
  const zeros = Number(exponent) - digits.length
  if (!whole || zeros < 0) throw invalid('The amount in this ethereum: link is not a whole number of base units.')
  return BigInt(whole + digits) * 10n ** BigInt(zeros) || undefined
}

function parseEthereumUri(uri: string, { deployment }: Network): PaymentRequest {
  const [, target, chain, call, query = ''] =
    /^ethereum:(?:pay-)?([^@/?]+)(?:@(\d+))?(?:\/([^?]*))?(?:\?(.*))?$/i.exec(uri.replace(/\s/g, '')) ?? []
  if (!target) throw invalid('This ethereum: link is damaged or cut short. Copy it again.')
  const { chainId } = deployment.chainConfig
  if (chain !== undefined && Number(chain) !== chainId)
    throw invalid(`This link asks for a payment on chain ${chain.slice(0, 20)}, and this site is on chain ${chainId}.`)
  const fields = new URLSearchParams(query.replaceAll('+', '%2B'))
  function field(name: string) {
    if (fields.getAll(name).length > 1) throw invalid('This ethereum: link names its amount or its recipient twice.')
    return fields.get(name) ?? undefined
  }
  const coin = baseUnits(field('value'))
  const otherCall = () => invalid('This ethereum: link calls a contract. Only a plain payment can be made here.')
  if (!call) {
    if (['data', 'address', 'uint256'].some((name) => fields.has(name))) throw otherCall()
    return { to: parseAddress(target), ...(coin && { token: NATIVE as Address, amount: coin }) }
  }
  if (call !== 'transfer' || coin) throw otherCall()
  const to = parseAddress(field('address') ?? '')
  return { to, token: sdkAddress(deployment, parseAddress(target)), amount: baseUnits(field('uint256')) }
}

export function parseDestination(input: string, network: Network): Destination {
  if (input.length > MAX_LENGTH) throw invalid('This is too long for an address or a link.')
  const text = bare(input)
  if (/^ethereum:/i.test(text)) return { kind: 'reveal', ...parseEthereumUri(text, network) }
  if (/#\/pay\b/.test(text)) return { kind: 'pay', ...parsePaymentLink(text, network) }
  if (/#\/claim\b/.test(text)) throw invalid('This link holds something for you. Open it to claim it.')
  if (/:\/\/|#\//.test(text)) throw invalid('This link is not a payment request.')
  const to = parseAnyAddress(text)
  return { kind: to.startsWith('0x') ? 'reveal' : 'pay', to }
}
