import type { Hex } from 'viem'
import { GhostError, type GhostErrorCode } from '../../protocol/error.ts'
import { explainRevert, explainRevertData, quoteRevert, revertName } from './contract-errors.ts'
import { withoutUrls } from './redact.ts'

interface Link {
  name?: unknown
  code?: unknown
  message?: unknown
  data?: unknown
  raw?: unknown
  [key: string]: unknown
}

/** Wallets and libraries wrap errors in one another under several names. */
export function causesOf(error: unknown, depth = 0): Link[] {
  if (typeof error === 'string') return [{ message: error }]
  if (typeof error !== 'object' || error === null || depth > 12) return []
  const link = error as Link
  const inner = [link.cause, link.error, link.data, link.originalError].filter((value) => typeof value === 'object')
  return [link, ...inner.flatMap((value) => causesOf(value, depth + 1))]
}

/** viem's full message quotes the request, where a token's name could pass for an error. */
const textOf = (link: Link) => String(link.shortMessage ? `${link.shortMessage} ${link.details ?? ''}` : link.message)

interface Rule {
  code: GhostErrorCode
  message: string
  /** EIP-1193 and JSON-RPC codes, or error names. */
  marks: unknown[]
  text?: RegExp
}

const RULES: Rule[] = [
  // First, because a node repeats a contract's text, which can read like any of the failures below.
  {
    code: 'CONTRACT_REFUSED',
    message: 'The contract refused the transaction, and gave no reason that we know.',
    marks: [3],
    text: /execution reverted|invalid opcode|InvalidFEOpcode|VM execution error/i,
  },
  {
    code: 'WALLET_REFUSED',
    message: 'You declined the request in your wallet.',
    marks: [4001, 'ACTION_REJECTED'],
    text: /user (rejected|denied|cancel)|rejected by (the )?user/i,
  },
  {
    code: 'WALLET_BUSY',
    message: 'Your wallet already has a request open. Answer it there first.',
    marks: [],
    text: /already pending|already processing/i,
  },
  {
    code: 'WRONG_CHAIN',
    message: 'Your wallet is on another network. Switch it, then try again.',
    marks: [4901, 4902, 'ChainMismatchError', 'ConnectorChainMismatchError'],
  },
  {
    code: 'WALLET_DISCONNECTED',
    message: 'Your wallet is locked or not connected. Connect it, then try again.',
    marks: [4100, 4900, 'ConnectorNotConnectedError', 'ConnectorAccountNotFoundError'],
  },
  { code: 'UNSUPPORTED', message: 'Your wallet does not support this request. Try another wallet.', marks: [4200] },
  {
    code: 'INSUFFICIENT_GAS',
    message: 'Your wallet has too little coin to pay the network fee. Add some, then try again.',
    marks: ['InsufficientFundsError'],
    text: /insufficient funds/i,
  },
  {
    code: 'WALLET_BUSY',
    message: 'Another transaction from your wallet is in the way. Let it confirm, then try again.',
    marks: [],
    text: /nonce too (low|high)|replacement transaction underpriced/i,
  },
  {
    code: 'RPC_UNAVAILABLE',
    message: 'The network node does not answer. Check your connection, then try again.',
    marks: ['HttpRequestError', 'TimeoutError'],
  },
  { code: 'RPC_UNAVAILABLE', message: 'The network node refused the request.', marks: ['RpcRequestError'] },
  {
    code: 'STORAGE_FAILED',
    message: 'The browser’s storage is full or blocked.',
    marks: ['QuotaExceededError', 'SecurityError'],
  },
  { code: 'CANCELLED', message: 'Cancelled.', marks: ['AbortError'] },
]

/** The data that a contract reverted with. Older Nethermind puts a word in front of it. */
export const revertDataOf = (error: unknown) =>
  causesOf(error)
    .flatMap((link) => [link.raw, link.data])
    .map((data) => (typeof data === 'string' ? /^(?:Reverted )?(0x[0-9a-f]+)$/i.exec(data)?.[1] : undefined))
    .find(Boolean) as Hex | undefined

/** The name of the error behind a failure, if it is one that our contracts have. */
export function revertOf(error: unknown): string | undefined {
  const name = revertName(revertDataOf(error) ?? '0x')
  return explainRevert(name) && name
}

/** Explains a foreign contract's revert from its data, or from the node's message where the node gives no data. */
function explainForeignRevert(error: unknown): string | undefined {
  const data = revertDataOf(error)
  if (data) return explainRevertData(data)
  const said = causesOf(error).map(
    (link) => /^execution reverted: (.*)/is.exec(String(link.details ?? link.message))?.[1],
  )
  return quoteRevert(said.find(Boolean) ?? '')
}

/** Turns any failure into a GhostError with a plain message. Its `cause` is a copy of the original, without URLs. */
export function normalizeError(thrown: unknown, chain?: number): GhostError {
  const links = causesOf(thrown)
  const own = links.find((link) => link instanceof GhostError) as GhostError | undefined
  if (own) return Object.assign(own, { chain: own.chain ?? chain })

  const error = withoutUrls(thrown)
  const reason = explainRevert(revertOf(error))
  if (reason) return new GhostError('CONTRACT_REFUSED', reason, { cause: error, chain })

  const rule = RULES.find(({ marks, text }) =>
    links.some((link) => marks.includes(link.code) || marks.includes(link.name) || text?.test(textOf(link))),
  )
  const { code, message } = rule ?? { code: 'UNKNOWN', message: 'Something unexpected went wrong.' }
  if (code === 'CONTRACT_REFUSED')
    return new GhostError(code, explainForeignRevert(error) ?? message, { cause: error, chain })
  return new GhostError(code, message, { retryable: code !== 'UNSUPPORTED', cause: error, chain })
}

/**
 * The raw text behind an error, for a "details" view. It can quote untrusted text, so hidden characters are removed.
 */
export function errorDetails({ cause }: GhostError): string | undefined {
  const [first] = causesOf(cause)
  return first?.message
    ? String(first.message)
        .slice(0, 2000)
        .replace(/(?!\n)\p{C}/gu, '')
    : undefined
}

/** Runs `work`, and lets only a GhostError out. */
export async function withGhostErrors<T>(chain: number, work: () => Promise<T>): Promise<T> {
  try {
    return await work()
  } catch (error) {
    throw normalizeError(error, chain)
  }
}

/** Undefined where the contract reverts or has no such function. A failing node still throws. */
export const unlessRefused = <T>(call: Promise<T>): Promise<T | undefined> =>
  call.catch((error) => (normalizeError(error).code === 'RPC_UNAVAILABLE' ? Promise.reject(error) : undefined))
