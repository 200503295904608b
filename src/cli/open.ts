import { join } from 'node:path'
import { createWalletClient, custom } from 'viem'
import { homeFolder } from '../node/paths.ts'
import { nodePlatform } from '../node/platform.ts'
import {
  accountOf,
  type ChainLink,
  ghostlightOf,
  normalizeError,
  openContext,
  openSession,
  storageId,
  withDetails,
} from '../sdk/client/internal/cli.ts'
import {
  GhostError,
  type GhostErrorCode,
  type GhostErrorReason,
  parseAmount,
  type Token,
} from '../sdk/client/shared-exports.ts'
import type { Sending } from '../sdk/client/types.ts'
import { lockFolder } from '../services/folder-lock.ts'
import type { Flags } from './command.ts'
import { accountKeys, secret, walletAccount } from './secrets.ts'
import { PROGRESS } from './terminal.ts'

export function deploymentSource({ deployment }: Flags): string {
  if (deployment?.trim()) return deployment
  throw new GhostError('CONFIG_INVALID', 'Name the deployment with --deployment, or in GHOSTLIGHT_DEPLOYMENT.')
}

export async function openChain(flags: Flags) {
  const context = await openContext(nodePlatform, { deployment: deploymentSource(flags), site: flags.site })
  return { context, ghostlight: ghostlightOf(context) }
}

export async function openAccount(flags: Flags) {
  deploymentSource(flags)
  const keys = await accountKeys(flags)
  const { context, ghostlight } = await openChain(flags)
  const session = openSession(context, keys)
  return { context, ghostlight, session, account: accountOf(context, session) }
}

export type Opened = Awaited<ReturnType<typeof openAccount>>

/** Two processes on one record would each overwrite what the other has begun. */
export async function withProcessLock<T>(id: string, work: () => Promise<T>): Promise<T> {
  const release = await lockFolder(
    join(homeFolder(), 'locks', `${id}.pid`),
    (holder) => `Process ${holder} is moving this money. Wait for it to end.`,
  )
  return work().finally(release)
}

const SEE_UNFINISHED = 'See `ghostlight unfinished`.'
const OTHER_SENDERS = 'There are also --relayer and --from-wallet.'
const HINTS: Partial<Record<GhostErrorCode | GhostErrorReason, string>> = {
  FEE_TOO_HIGH: 'That is --max-fee.',
  HELD_BY_UNFINISHED: SEE_UNFINISHED,
  KEY_REUSED: 'That is --key.',
  JOURNAL_DAMAGED: 'Run `ghostlight unfinished --reset`, which shows them first.',
  NO_RELAYER: OTHER_SENDERS,
  RELAY_FAILED: OTHER_SENDERS,
}

/** The SDK's messages name no flag, so this adds the one that helps. */
export function withHint(cause: unknown): GhostError {
  const error = normalizeError(cause)
  const { code, reason, details } = error
  const hint = HINTS[reason ?? code] ?? (details.service === 'relayer' ? OTHER_SENDERS : undefined)
  return hint ? withDetails(error, {}, `${error.message}\n${hint}`) : error
}

export async function withAccount(flags: Flags, work: (opened: Opened) => Promise<void>) {
  const opened = await openAccount(flags)
  await withProcessLock(storageId(opened.session.keys.viewKey), () => work(opened)).catch((error) =>
    Promise.reject(withHint(error)),
  )
}

/** The link of an inheritance, an item or a ticket. */
export async function openLink(flags: Flags) {
  deploymentSource(flags)
  const link = await secret('GHOSTLIGHT_LINK', 'the link')
  const { context, ghostlight } = await openChain(flags)
  return { context, opened: await ghostlight.openLink(link, PROGRESS) }
}

export async function withLink(flags: Flags, work: (link: Awaited<ReturnType<typeof openLink>>) => Promise<void>) {
  const link = await openLink(flags)
  await withProcessLock('links', () => work(link)).catch((cause) => {
    const error = withHint(cause)
    const isInJournal = error.details.transfer || ['HELD_BY_UNFINISHED', 'JOURNAL_DAMAGED'].includes(error.reason ?? '')
    throw isInJournal ? withDetails(error, {}, `${error.message}\nFor a link, \`unfinished\` needs --link.`) : error
  })
}

export const openWallet = async (flags: Flags, { chain, client }: ChainLink) =>
  createWalletClient({ account: await walletAccount(flags), chain, transport: custom(client) })

export const maxFeeIn = ({ maxFee }: Flags, { decimals }: Token) =>
  maxFee === undefined ? undefined : parseAmount(maxFee, decimals, { allowZero: true })

export async function senderOf(flags: Flags, link: ChainLink): Promise<Omit<Sending, 'maxFee'>> {
  if (flags.keystore && !flags.fromWallet)
    throw new GhostError(
      'INVALID_INPUT',
      'A relayer sends this, and needs no keystore. To use the wallet, add --from-wallet.',
    )
  return flags.fromWallet ? { wallet: await openWallet(flags, link) } : { relayer: flags.relayer }
}
