import { DAY, formatTime } from '../sdk/client/internal/cli.ts'
import { COMMITTING, command, type Flags, group, wholeUpTo } from './command.ts'
import { openAccount, openChain, openWallet, withAccount } from './open.ts'
import { commitRequestOf, finish, spendAmountOf } from './plans.ts'
import { amountText, PROGRESS, print, printList, review } from './terminal.ts'

const MAX_DAYS = 36_600

const commit = command(
  'commit',
  'Commit tokens behind a link, which opens once your wallet stops checking in',
  'heir commit 100 gUSDC --days 90',
  ...COMMITTING,
  'site',
)
  .argument('<amount>', 'a number, or “max” for all that the wallet holds')
  .argument('<token>', 'a listed symbol, or an address')
  .requiredOption('--days <count>', 'how long the wallet may go without checking in', wholeUpTo(MAX_DAYS))
  .action((amount: string, name: string, flags: Flags & { days: number }) =>
    withAccount(flags, async (opened) => {
      const request = await commitRequestOf(flags, opened, amount, name)
      const plan = await opened.account.heirs.planCommit({ ...request, period: flags.days * DAY }, PROGRESS)
      await finish(flags, plan, { Wallet: request.wallet.account.address })
    }),
  )

const list = command(
  'list',
  'List the money that you have left for heirs',
  'heir list',
  'deployment',
  'account',
  'site',
)
  .option('--links', 'include the links, with which anyone can take the money once it opens')
  .action(async (flags: Flags & { links?: boolean }) => {
    const all = await (await openAccount(flags)).account.heirs.list(PROGRESS)
    const inheritances = all.map(({ link, ...one }) => ({ ...one, link: flags.links ? link : undefined }))
    const rows = inheritances.map(({ id, amount, token, opensAt, owner, link = '' }) => [
      id,
      amountText(amount, token),
      formatTime(opensAt),
      owner,
      link,
    ])
    const titles = ['Id', 'Amount', 'Opens', 'Unless this wallet checks in', flags.links ? 'Link' : '']
    printList(flags, { inheritances }, titles, rows, 'Nothing is left for an heir.')
  })

const checkIn = command(
  'check-in',
  'Restart the period of every switch that your wallet owns',
  'heir check-in --yes',
  'deployment',
  'wallet',
  'review',
).action(async (flags: Flags) => {
  const { ghostlight, context } = await openChain(flags)
  const wallet = await openWallet(flags, context.connection)
  const owner = wallet.account.address
  if (!(await review(flags, { owner }, { 'Check in': owner, Public: 'That this wallet checked in, and when.' }))) return
  await ghostlight.heirs.checkIn({ wallet }, PROGRESS)
  print(flags, { owner }, `${owner} has checked in. \`ghostlight heir list\` shows the new dates.`)
})

const reminder = command(
  'reminder',
  'Print a calendar file that reminds you to check in. It names no amount or address',
  'heir reminder 3f9c… > check-in.ics',
  'deployment',
  'account',
)
  .argument('<id>', 'from `heir list`')
  .action(async (id: string, flags: Flags) => {
    const calendar = await (await openAccount(flags)).account.heirs.reminder(id, PROGRESS)
    // `print` adds the last line feed.
    print(flags, { calendar }, calendar.slice(0, -1))
  })

const takeBack = command('take-back', 'Reveal money that you left for an heir', 'heir take-back 3f9c…', ...COMMITTING)
  .argument('<id>', 'from `heir list`')
  .argument('[amount]', 'a number, or “max” for all that is left', 'max')
  .option('--to <address>', 'the recipient; by default the wallet')
  .action((id: string, typed: string, flags: Flags & { to?: string }) =>
    withAccount(flags, async ({ account, context }) => {
      const amount = spendAmountOf(typed, (await account.heirs.get(id, PROGRESS)).token)
      const wallet = await openWallet(flags, context.connection)
      const request = { id, amount, to: flags.to, wallet, idempotencyKey: flags.key }
      await finish(flags, await account.heirs.planTakeBack(request, PROGRESS), { Wallet: wallet.account.address })
    }),
  )

export const heir = group('heir', 'Leave money for an heir, who uses `link reveal`', 'heir list')
for (const one of [commit, list, checkIn, reminder, takeBack]) heir.addCommand(one)
