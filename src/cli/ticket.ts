import { GhostError } from '../sdk/client/shared-exports.ts'
import type { Ticket } from '../sdk/client/types.ts'
import {
  type HolderFlags,
  holderFacts,
  holdersFrom,
  listCommand,
  redeemCommand,
  sendFromWallet,
} from './applications.ts'
import { COMMITTING, command, type Flags, group, wholeUpTo } from './command.ts'
import { openAccount, openChain } from './open.ts'
import { titleText } from './subjects.ts'
import { clearStatus, PROGRESS, print, printList } from './terminal.ts'

const MAX_LINKS = 32

const issue = command(
  'issue',
  'Issue tickets from your wallet, with one transaction for each',
  "ticket issue 'Opening night' --to ghost1… --links 5",
  ...COMMITTING,
  'holders',
  'site',
)
  .argument('<name>', 'public, and the same for everyone')
  .option('--links <count>', 'how many to put behind new links', wholeUpTo(MAX_LINKS))
  .action((name: string, flags: Flags & HolderFlags) => {
    const holders = holdersFrom(flags)
    return sendFromWallet(flags, holderFacts(holders), ({ tickets }, sending) =>
      tickets.planIssue({ name, holders, ...sending }, PROGRESS),
    )
  })

const exporting = command(
  'export',
  'Print a CSV file of the tickets that the account has issued, with their numbers and unused links',
  "ticket export --name 'Opening night' > tickets.csv",
  'deployment',
  'account',
  'site',
)
  .option('--name <name>', 'only the tickets with this name')
  .action(async (flags: Flags & { name?: string }) => {
    const csv = await (await openAccount(flags)).account.tickets.exportCsv({ name: flags.name }, PROGRESS)
    if (flags.json) return print(flags, { csv }, '')
    clearStatus()
    process.stdout.write(csv)
  })

const admissions = command(
  'admissions',
  'Show how many of an issuer’s tickets were used, in all or for one guest',
  "ticket admissions 0xf39Fd6e51aad88F6F4ce6aB8827279cffFb92266 --name 'Opening night' --guest 0x7099…",
  'deployment',
)
  .argument('<issuer>', 'the address of the wallet that issued them')
  .option('--name <name>', 'the tickets’ name')
  .option('--guest <address>', 'an address that the guest has shown to be theirs')
  .action(async (issuer: string, flags: Flags & { name?: string; guest?: string }) => {
    const { name, guest } = flags
    if ((name === undefined) !== (guest === undefined))
      throw new GhostError('INVALID_INPUT', '--name and --guest go together.')
    const { ghostlight } = await openChain(flags)
    if (name !== undefined && guest !== undefined) {
      const count = await ghostlight.tickets.admissions({ issuer, name, guest }, PROGRESS)
      const verdict =
        count > 0 ? `Admitted. Tickets used for this address: ${count}.` : 'No ticket was used for this address.'
      return print(flags, { admissions: count }, verdict)
    }
    const tickets = await ghostlight.tickets.issuedBy(issuer, PROGRESS)
    const rows = tickets.map((one) => [one.name, one.issued, one.admitted.length])
    printList(flags, { tickets }, ['Name', 'Issued', 'Used'], rows, 'This wallet has issued no ticket.')
  })

export const ticket = group('ticket', 'Issue, list, export and use tickets, and look up admissions', 'ticket list')
  .addCommand(issue)
  .addCommand(
    listCommand<Ticket>(
      'ticket',
      ({ tickets }) => tickets,
      (one) => `No. ${one.number} of ${titleText(one)}`,
    ),
  )
  .addCommand(exporting)
  .addCommand(
    redeemCommand(
      ['ticket', 'use'],
      'Use a ticket up to admit an address, from your wallet',
      ({ tickets }) => tickets.planUse,
    ),
  )
  .addCommand(admissions)
