// Results go to standard output. Reviews, questions, progress and errors go to standard error.

import { type Chain, formatUnits } from 'viem'
import { normalizeError } from '../sdk/client/internal/cli.ts'
import { GhostError } from '../sdk/client/shared-exports.ts'
import type { KnownToken, Progress } from '../sdk/client/types.ts'

const STAGES: Record<Progress['stage'], string> = {
  reading: 'Reading the chain',
  scanning: 'Looking for your notes',
  syncing: 'Checking the chain',
  'loading-key': 'Loading the proving key',
  witness: 'Preparing the proof',
  proving: 'Making the proof',
  permit: 'Signing the approval',
  approving: 'Giving the approval',
  signing: 'Sending the transaction',
  quoting: 'Checking the relayer’s fee',
  relaying: 'Handing it to the relayer',
  confirming: 'Waiting for the network to confirm',
  proposed: 'Waiting for the wallet to execute it',
  mining: 'Mining; the chance of a match by now',
}

let status = ''

export function clearStatus() {
  if (status && process.stderr.isTTY) process.stderr.write('\r\x1b[K')
  status = ''
}

/** One line that is rewritten on a terminal. In a log, each new text gets a line. */
export function showStatus(text: string, fraction?: number) {
  if (process.stderr.isTTY)
    process.stderr.write(`\r\x1b[K${text}${fraction === undefined ? '…' : `: ${Math.floor(100 * fraction)}%`}`)
  else if (text !== status) process.stderr.write(`${text.replace(/;.*/, '')}…\n`)
  status = text
}

export const showProgress = ({ stage, step, fraction }: Progress, prefix = '') =>
  showStatus(`${prefix}${step ? `Transaction ${step + 1}: ` : ''}${STAGES[stage]}`, fraction)

export const PROGRESS = { onProgress: showProgress }

export function tell(text: string) {
  clearStatus()
  console.error(text)
}

/** Runs what the same command can finish, and says so if it fails or is interrupted. */
export async function resumable<T>(work: () => Promise<T>, advice: () => string): Promise<T> {
  function interrupted() {
    tell(`\nInterrupted. ${advice()}`)
    process.exit(130)
  }
  process.once('SIGINT', interrupted)
  try {
    return await work()
  } catch (cause) {
    const error = normalizeError(cause)
    // A refused recipient stays refused, so repeating the command is no advice.
    throw error.code === 'INVALID_ADDRESS' ? error : new GhostError(error.code, `${error.message}\n${advice()}`, error)
  } finally {
    process.off('SIGINT', interrupted)
  }
}

/** Amounts become decimal strings of base units. */
export const toJson = (value: unknown, indent = 2) =>
  JSON.stringify(value, (_, item) => (typeof item === 'bigint' ? String(item) : item), indent)

export function print({ json }: { json?: boolean }, value: object, text: string) {
  clearStatus()
  if (json || text) console.log(json ? toJson(value) : text)
}

/** Rows with an undefined cell are left out. */
export function table(rows: (string | number | undefined)[][]): string {
  const shown = rows.filter((row) => !row.includes(undefined)).map((row) => row.map(String))
  const widths = (shown[0] ?? []).map((_, column) =>
    shown.reduce((widest, row) => Math.max(widest, row[column]?.length ?? 0), 0),
  )
  return shown
    .map((row) =>
      row
        .map((cell, column) => cell.padEnd(widths[column] ?? 0))
        .join('  ')
        .trimEnd(),
    )
    .join('\n')
}

/** Prints a table under its titles, or `empty` if it has no rows. */
export const printList = (
  flags: { json?: boolean },
  value: object,
  titles: string[],
  rows: (string | number)[][],
  empty: string,
) => print(flags, value, rows.length > 0 ? table([titles, ...rows]) : empty)

export type Facts = Record<string, string | number | undefined>

export const factsText = (facts: Facts) => table(Object.entries(facts))

export const amountText = (
  amount: bigint,
  { decimals, symbol, address, listed, lookalikeOf }: Omit<KnownToken, 'name'>,
) =>
  `${formatUnits(amount, decimals)} ${symbol}${listed ? '' : ` (unlisted: ${address})`}${lookalikeOf ? ` (not the listed ${lookalikeOf})` : ''}`

export const coinText = (amount: bigint, { nativeCurrency }: Pick<Chain, 'nativeCurrency'>) =>
  `${formatUnits(amount, nativeCurrency.decimals)} ${nativeCurrency.symbol}`

export const canAsk = () => !!process.stdin.isTTY

async function asking<T>(question: (output: { output: NodeJS.WriteStream }) => Promise<T>): Promise<T> {
  clearStatus()
  return question({ output: process.stderr }).catch((error) => {
    throw error.name === 'ExitPromptError' ? new GhostError('CANCELLED', 'Cancelled.') : error
  })
}

/** Nothing that is typed is shown. */
export const askHidden = (message: string) =>
  asking(async (context) => (await import('@inquirer/password')).default({ message }, context))

export interface ReviewFlags {
  json?: boolean
  yes?: boolean
  dryRun?: boolean
}

/** Shows what is about to happen, and returns whether to do it. A dry run prints `plan` as its result. */
export async function review(
  flags: ReviewFlags,
  plan: object,
  facts: Facts,
  warnings: string[] = [],
): Promise<boolean> {
  tell([factsText(facts), ...warnings.map((warning) => `Note: ${warning}`)].join('\n'))
  if (flags.dryRun) {
    print(flags, { dryRun: true, ...plan }, 'This was a dry run. Nothing was sent.')
    return false
  }
  if (flags.yes) return true
  if (!canAsk())
    throw new GhostError('CANCELLED', 'Nothing was sent, since there is no terminal to ask. Add --yes to go ahead.')
  if (
    await asking(async (context) =>
      (await import('@inquirer/confirm')).default({ message: 'Go ahead?', default: false }, context),
    )
  )
    return true
  throw new GhostError('CANCELLED', 'Nothing was sent.')
}
