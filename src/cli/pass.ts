import { type HolderFlags, holderFacts, holdersFrom, sendFromWallet } from './applications.ts'
import { COMMITTING, command, type Flags, group } from './command.ts'
import { openAccount, openChain, openWallet } from './open.ts'
import { titleText } from './subjects.ts'
import { PROGRESS, print, printList, review, tell } from './terminal.ts'

const grant = command(
  'grant',
  'Grant passes from your wallet, with one transaction for each',
  'pass grant Members --to ghost1… --self',
  ...COMMITTING,
  'holders',
)
  .argument('<name>', 'public, and the same for everyone')
  .action((name: string, flags: Flags & HolderFlags) => {
    const holders = holdersFrom(flags)
    return sendFromWallet(flags, holderFacts(holders), ({ passes }, sending) =>
      passes.planGrant({ name, holders, ...sending }, PROGRESS),
    )
  })

const list = command('list', 'List the passes that the account holds', 'pass list', 'deployment', 'account')
  .option('--issuer <address>', 'list instead those that this wallet has granted')
  .action(async (flags: Flags & { issuer?: string }) => {
    const passes =
      flags.issuer === undefined
        ? await (await openAccount(flags)).account.passes.list(PROGRESS)
        : await (await openChain(flags)).ghostlight.passes.issuedBy(flags.issuer, PROGRESS)
    const rows = passes.map(({ name, issuer, granted, revoked }) => [
      name,
      issuer,
      granted,
      revoked ? 'revoked' : 'valid',
    ])
    printList(flags, { passes }, ['Name', 'Issuer', 'Granted', 'Status'], rows, 'There is no pass.')
  })

const revoke = command(
  'revoke',
  'Revoke all of your wallet’s passes of one name, for good',
  'pass revoke Members',
  'deployment',
  'wallet',
  'review',
)
  .argument('<name>')
  .action(async (name: string, flags: Flags) => {
    const { ghostlight, context } = await openChain(flags)
    const plan = await ghostlight.passes.planRevoke(
      { name, wallet: await openWallet(flags, context.connection) },
      PROGRESS,
    )
    const warning = 'This cannot be undone, and one holder cannot be shut out alone. Grant the others a new name.'
    if (!(await review(flags, plan, { Revoke: titleText(plan), Passes: plan.granted }, [warning]))) return
    await plan.send(PROGRESS)
    print(flags, { ...plan, revoked: true }, `Revoked: ${titleText(plan)}.`)
  })

const present = command(
  'present',
  'Answer a site’s invitation with a proof that you hold its pass',
  "pass present 'https://…'",
  'deployment',
  'account',
  'review',
)
  .argument('<link>', 'the link that the site sent you to, in quotes')
  .action(async (link: string, flags: Flags) => {
    const plan = await (await openAccount(flags)).account.passes.planPresent({ link }, PROGRESS)
    const facts = {
      Site: plan.site,
      Pass: titleText(plan.pass),
      'The site learns': 'That you hold this pass, but not which one.',
    }
    if (!(await review(flags, plan, facts, plan.warnings))) return
    const presentation = await plan.present(PROGRESS)
    print(flags, presentation, presentation.url)
    tell('Open this in the browser that got the invitation. It is good once.')
  })

export const pass = group('pass', 'Grant, list, revoke and present passes', 'pass list')
for (const one of [grant, list, revoke, present]) pass.addCommand(one)
