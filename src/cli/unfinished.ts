import { GhostError } from '../sdk/client/shared-exports.ts'
import type { TransferJournal } from '../sdk/client/types.ts'
import { historyTable } from './balance.ts'
import { command, type Flags } from './command.ts'
import { withAccount, withLink } from './open.ts'
import { subjectText } from './subjects.ts'
import { amountText, PROGRESS, printList, review, tell } from './terminal.ts'

/** Returns whether to go on, which a dry run does not. */
async function resetJournal(flags: Flags, account: TransferJournal): Promise<boolean> {
  const failure = await account.unfinished(PROGRESS).then(
    () => undefined,
    (error: GhostError) => error,
  )
  if (!failure) throw new GhostError('INVALID_INPUT', 'The record of transfers is not damaged, so it stays as it is.')
  if (failure.reason !== 'JOURNAL_DAMAGED') throw failure
  const { recent, reset } = await account.planJournalReset(PROGRESS)
  const shown = recent.map(({ gift: _, ...item }) => item)
  tell(`The account’s latest transfers, as the chain shows them:\n${historyTable(shown)}\n`)
  const warnings = [
    'After this, a command without --key is a new transfer, even if it repeats one of those above.',
    'A transfer that was sent just before the damage can still land for up to an hour. If one is missing above, wait.',
  ]
  const facts = { Reset: 'start a new record of transfers, and keep the damaged file beside it' }
  if (!(await review(flags, { recent: shown }, facts, warnings))) return false
  await reset()
  return true
}

type UnfinishedFlags = Flags & { giveUp?: string; reset?: boolean; link?: boolean }

async function manage(flags: UnfinishedFlags, account: TransferJournal) {
  if (flags.reset && !(await resetJournal(flags, account))) return
  if (flags.giveUp && !flags.dryRun) {
    const id = flags.giveUp.trim().toLowerCase()
    const transfer = (await account.unfinished(PROGRESS)).find((other) => other.id === id)
    await account.giveUp(id)
    const arrived = transfer?.delivered ? ` ${amountText(transfer.delivered, transfer.token)} of it has arrived.` : ''
    tell(`It is given up.${arrived} What a relayer or node already has may still land.`)
  }
  const transfers = await account.unfinished(PROGRESS)
  const rows = transfers.map((one) => [
    one.id,
    one.kind,
    subjectText(one),
    amountText(one.delivered, one.token),
    one.to ?? '',
    one.reference ?? '',
    one.idempotencyKey === one.id ? '' : one.idempotencyKey,
  ])
  printList(
    flags,
    { unfinished: transfers },
    ['Unfinished', 'Kind', 'Amount', 'Arrived', 'To', 'Reference', 'Key'],
    rows,
    'Nothing is unfinished.',
  )
}

export const unfinished = command(
  'unfinished',
  'List transfers that were interrupted. Repeating its command finishes one',
  'unfinished --give-up 3f9c…',
  'deployment',
  'account',
  'review',
)
  .option('--give-up <id>', 'free its money; what a relayer or node already has may still land')
  .option('--reset', 'replace a damaged record of transfers, after showing the latest ones')
  .option('--link', 'those of the link in GHOSTLIGHT_LINK or from a prompt, and not the account’s')
  .action((flags: UnfinishedFlags) =>
    flags.link
      ? withLink(flags, ({ opened }) => manage(flags, opened))
      : withAccount(flags, ({ account }) => manage(flags, account)),
  )
