// What the commands that mint, bridge or unwrap from a wallet share.
import type { Command } from 'commander'
import { normalizeError, withDetails } from '../sdk/client/internal/cli.ts'
import type { GhostErrorReason } from '../sdk/client/shared-exports.ts'
import type { WalletPlan, WalletRetry } from '../sdk/client/types.ts'
import type { Flags } from './command.ts'
import { withHint, withProcessLock } from './open.ts'
import { type Facts, resumable, review } from './terminal.ts'

export type WalletFlags = Flags & WalletRetry & { to?: string }

export const withRetryFlags = (made: Command) =>
  made
    .option('--ask-again', 'the wallet has no earlier transaction for this, open or pending')
    .option('--discard-damaged', 'set a damaged record of the wallet’s transfers aside')

export const withWalletKey = (made: Command) =>
  made.option('--key <key>', 'your own name for this transfer; repeating it on this device sends nothing more')

export const walletFields = ({ to, key, askAgain, discardDamaged }: WalletFlags) => ({
  to,
  idempotencyKey: key,
  askAgain,
  discardDamaged,
})

const HINTS: Partial<Record<GhostErrorReason, string>> = {
  REQUEST_UNANSWERED: 'If you are sure that it does not, add --ask-again.',
  WALLET_RECORD_DAMAGED: 'That is --discard-damaged. With --dry-run, it shows a recent equal transfer first.',
  NOT_FORWARDED: 'See `ghostlight waiting`, and send it on with `ghostlight send-on`.',
  NO_ROUTE: 'See `ghostlight bridge routes`.',
  SEVERAL_ROUTES: 'That is --chain.',
  NO_WRAPPER: 'See `ghostlight wrapper list` and `ghostlight wrapper create`.',
}

/** Adds the flag or command that helps to a failure of the bridge, a wrapper or a wallet's record. */
export function rejectWithHint(cause: unknown): Promise<never> {
  const error = normalizeError(cause)
  const hint = error.reason && HINTS[error.reason]
  return Promise.reject(hint ? withDetails(error, {}, `${error.message}\n${hint}`) : error)
}

/** Runs `work` as the only process that uses this wallet's record. */
export const withWalletRecord = ({ account }: { account: { address: string } }, work: () => Promise<void>) =>
  withProcessLock(account.address, work)
    .catch((error) => Promise.reject(withHint(error)))
    .catch(rejectWithHint)

/** Reviews a plan and sends it. Undefined after a dry run, which prints `summary`. */
export async function carryOutFromWallet<Receipt, Options>(
  flags: Flags,
  plan: WalletPlan<Receipt, Options>,
  { summary, facts, options }: { summary: object; facts: Facts; options: Options },
): Promise<Receipt | undefined> {
  const outlook = plan.state === 'landed' ? 'has gone through. Nothing more is sent' : 'goes on from where it stopped'
  const notes = [...(plan.resumed ? [`This was begun earlier, and ${outlook}.`] : []), ...plan.warnings]
  if (!(await review(flags, summary, facts, notes))) return undefined
  return resumable(
    () => plan.send(options),
    () => 'Running the same command again does not send it twice.',
  )
}
