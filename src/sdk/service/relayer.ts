import type { Address, Hex } from 'viem'
import * as z from 'zod/mini'
import { GhostError } from '../../protocol/error.ts'
import type { SignedInstruction } from '../../protocol/forwarder.ts'
import { VALUE_LIMIT } from '../../protocol/note.ts'
import type { Proof, SpendTerms } from '../../protocol/spend.ts'
import type { PublicInputs } from '../../protocol/spend-many.ts'
import type { Network } from '../chain/connection.ts'
import { RELAYER_ENDPOINTS, SERVICE_TIMEOUT } from '../config/deployment.ts'
import { lostThere, parseRecipient } from '../config/recipient.ts'
import { formatAmount } from '../core/amount.ts'
import { explainRevert, explainRevertData } from '../core/contract-errors.ts'
import { isSecureUrl } from '../core/fetch.ts'
import { addressSchema, hashSchema, integerBelow } from '../core/schemas.ts'
import { tidy } from '../core/text.ts'
import { postJson, refusalOf, requestJson, type Service } from './request.ts'

/** A relayer's price for spends of one token. */
export interface Quote {
  url: string
  relayer: Address
  /** For each spend, however many notes it takes. */
  fee: bigint
  /** Coin sent along to the recipient, once. */
  gasDrop: bigint
  /** What the gas drop costs, on top of the fee. */
  gasDropFee: bigint
  /** The largest gas drop that this relayer gives. */
  maxGasDrop: bigint
  /** Unix seconds. */
  expiresAt: number
}

export interface Submission {
  proof: Proof
  publicInputs: PublicInputs
  spend: SpendTerms
  /** For a spend that pays a forwarder. */
  forward?: SignedInstruction
}

const QUESTION_MILLISECONDS = 8000
const RATE_WINDOW_SECONDS = 60

const infoSchema = z.object({
  chain: z.object({ chainId: z.number(), time: z.number() }),
  contracts: z.object({ COMMIT_REVEAL_VAULT_ADDRESS: addressSchema }),
  limits: z.object({
    minDeadlineSeconds: z.int(),
    maxDeadlineSeconds: z.int(),
    maxGasDrop: integerBelow(2n ** 256n),
  }),
})
const feeSchema = z.object({ relayer: addressSchema, fee: integerBelow(VALUE_LIMIT), expiresAt: z.number() })

/** What a user typed as a relayer's address. Plain HTTP would show the spend to everyone on the way. */
export function parseRelayerUrl(input: string): string {
  const invalid = (message: string) => new GhostError('INVALID_INPUT', message)
  const text = tidy(input)
  if (text === '') throw invalid('Enter the relayer’s web address.')
  const isLocal = /^(http:\/\/)?(127\.0\.0\.1|localhost)([:/]|$)/i.test(text)
  const full = /^[a-z]+:\/\//i.test(text) ? text : `${isLocal ? 'http' : 'https'}://${text}`
  const url = text.length <= 2048 && !/\s/.test(text) && URL.canParse(full) ? new URL(full) : undefined
  if (!url || url.username || url.password || url.search || url.hash)
    throw invalid('This is not a relayer’s web address. It looks like https://relayer.example.')
  if (!isSecureUrl(url)) throw invalid('A relayer must be reached over HTTPS, unless it runs on this machine.')
  return url.href.replace(/\/+$/, '')
}

const GAS_DROP_TOO_LARGE = 'The relayer does not give a gas drop this large.'
const USE_ANOTHER_SENDER = 'Send it from a wallet, or choose another relayer.'

const REFUSED_FIELDS = new Map([
  ['token', 'The relayer does not accept this token.'],
  // The first release's relayer knows only spends of one note.
  ['publicInputs', `This relayer cannot send a spend of several notes. ${USE_ANOTHER_SENDER}`],
  ['gasDrop', GAS_DROP_TOO_LARGE],
  ['deadline', 'The relayer did not accept the deadline. Check this device’s clock.'],
])

const REFUSAL_REASONS = new Map<unknown, string>([
  ['LOW_BALANCE', 'The relayer is short of coin, and cannot pay the network fee.'],
  ['NOTE_BUSY', 'The relayer is still sending an earlier spend of this money. Wait for that one.'],
  ['GAS_CAP', `This transfer takes more gas than the relayer allows. ${USE_ANOTHER_SENDER}`],
  ['GAS_NOT_COVERED', `This transfer takes more gas than the relayer’s fee covers. ${USE_ANOTHER_SENDER}`],
  ['STALE_RATE', `The relayer has no current price for this token. ${USE_ANOTHER_SENDER}`],
  ['NO_SPEND_MANY', 'The relayer says that this vault spends only one note at a time.'],
  ['UNKNOWN_VIA', `The relayer does not know this bridge route or wrapper. ${USE_ANOTHER_SENDER}`],
  [
    'BACKING_OFF',
    `The relayer has paused transfers like this one, to limit what failed ones cost it. ${USE_ANOTHER_SENDER}`,
  ],
])

export const feeChanged = (cause?: unknown) =>
  new GhostError('FEE_CHANGED', 'The relayer’s fee has changed since you agreed to it.', {
    cause,
    details: { service: 'relayer' },
  })

/** Gives a specific message to each refusal that a user can act on. */
function reword(error: GhostError): never {
  const { details } = refusalOf(error)
  const field = error.code === 'INVALID_PARAMS' ? String(details?.field).replace(/^.*\./, '') : ''
  if (details?.reason === 'FEE_TOO_LOW') throw feeChanged(error.cause)
  if (details?.reason === 'TOKEN_RECIPIENT') throw lostThere('a token’s contract, as the relayer found')
  const message =
    REFUSAL_REASONS.get(details?.reason) ??
    explainRevertData(details?.revertData) ??
    explainRevert(details?.reason) ??
    REFUSED_FIELDS.get(field)
  throw message ? new GhostError(error.code, message, error) : error
}

export type Relayer = ReturnType<typeof openRelayer>

/** A relayer, by default the deployment's. Nothing that it says is trusted: only the chain decides what is done. */
export function openRelayer({ deployment, vault }: Network, url = deployment.relayerConfig?.baseUrl) {
  if (!url) throw new GhostError('CONFIG_INVALID', 'This deployment names no relayer.', { reason: 'NO_RELAYER' })
  const { baseUrl, endpoints, timeout = SERVICE_TIMEOUT } = deployment.relayerConfig ?? {}
  const { submitReveal } = (url === baseUrl && endpoints) || RELAYER_ENDPOINTS
  const service: Service = { name: 'relayer', url, timeout }
  const quick = { ...service, timeout: Math.min(timeout, QUESTION_MILLISECONDS) }

  async function info(signal?: AbortSignal) {
    const reply = await requestJson(quick, '/api/info', infoSchema, { signal })
    if (reply.chain.chainId !== deployment.chainConfig.chainId || reply.contracts.COMMIT_REVEAL_VAULT_ADDRESS !== vault)
      throw new GhostError('CONFIG_INVALID', 'This relayer serves another chain or another vault.', {
        details: { service: 'relayer' },
      })
    return reply
  }

  /** Fails if the relayer is down, short of coin, or does not take the token. `forwards`: through a forwarder. */
  async function quote(token: Address, gasDrop = 0n, signal?: AbortSignal, forwards = false): Promise<Quote> {
    const ask = (query: string) =>
      requestJson(quick, `/api/fee?token=${token}${forwards ? '&forward=true' : ''}${query}`, feeSchema, {
        signal,
      }).catch(reword)
    const { limits } = await info(signal)
    if (gasDrop > limits.maxGasDrop) {
      const { decimals, symbol } = deployment.chainConfig.nativeCurrency
      const most = `${formatAmount(limits.maxGasDrop, decimals)} ${symbol}`
      throw new GhostError('INVALID_PARAMS', `${GAS_DROP_TOO_LARGE} Its limit is ${most}.`)
    }
    const plain = await ask('')
    const full = gasDrop > 0n ? await ask(`&gasDrop=${gasDrop}`) : plain
    try {
      parseRecipient(plain.relayer, deployment, token)
    } catch (cause) {
      throw new GhostError('BAD_GATEWAY', 'The relayer named an address that cannot be paid.', { cause })
    }
    return {
      url: service.url,
      relayer: plain.relayer,
      fee: plain.fee,
      gasDrop,
      gasDropFee: full.fee > plain.fee ? full.fee - plain.fee : 0n,
      maxGasDrop: limits.maxGasDrop,
      expiresAt: Math.min(plain.expiresAt, full.expiresAt),
    }
  }

  async function post(path: string, body: unknown, signal?: AbortSignal): Promise<Hex> {
    const request = { ...postJson(body), signal, patience: RATE_WINDOW_SECONDS }
    return (await requestJson(service, path, z.object({ txHash: hashSchema }), request).catch(reword)).txHash
  }
  const submit = (submission: Submission, signal?: AbortSignal) => post(submitReveal, submission, signal)
  const submitForward = (forward: SignedInstruction, gasDrop: bigint, signal?: AbortSignal) =>
    post('/api/submit-forward', { forward, gasDrop }, signal)

  async function status(txHash: Hex, signal?: AbortSignal) {
    const schema = z.object({ status: z.enum(['pending', 'confirmed', 'failed']) })
    return (await requestJson(quick, `/api/status/${txHash}`, schema, { signal, attempts: 1 })).status
  }

  return { url, info, quote, submit, submitForward, status }
}
