import { zeroAddress } from 'viem'
import { formatTime } from '../sdk/client/internal/cli.ts'
import type { Approval } from '../sdk/client/types.ts'
import { COMMITTING, command, type Flags, group } from './command.ts'
import { openAccount, openChain, openWallet, withAccount } from './open.ts'
import { finish, planFacts, spendAmountOf, tellIfRelative } from './plans.ts'
import { amountText, type Facts, factsText, PROGRESS, print, printList, review, tell } from './terminal.ts'

const LINK = ['<link>', 'the request’s link, in quotes'] as const
const WHO_ASKED = 'A link does not show who made it, so check with the person who asked.'

const statusText = ({ status, approvedBy, threshold }: Approval) =>
  `${status}, with ${approvedBy.length} of ${threshold} approvals`

function factsOf(approval: Approval): Facts {
  const { amount, token, to, fee, relayer, leavesRest, expiresAt, witnesses, approvedBy, digest } = approval
  return {
    Amount: amountText(amount, token),
    To: to === zeroAddress ? 'nobody in public' : to,
    Fee: fee > 0n ? `${amountText(fee, token)} on top, to ${relayer}` : undefined,
    'The rest': leavesRest ? 'stays under the same policy; who holds it then cannot be seen' : 'there is none',
    'Good until': expiresAt === undefined ? 'for ever' : formatTime(expiresAt),
    Witnesses: witnesses.map((one) => (approvedBy.includes(one) ? `${one} (approved)` : one)).join(', '),
    Status: statusText(approval),
    Digest: digest,
  }
}

const request = command(
  'request',
  'Start the reveal of money with witnesses, and print the link to send them',
  'approval request 3f9c… 25 --to 0x70997970C51812dc3A010C7d01b50e0d17dc79C8',
  'deployment',
  'account',
  'key',
  'review',
  'site',
)
  .argument('<id>', 'from `policy list`')
  .argument('<amount>', 'a number, or “max” for all of it')
  .requiredOption('--to <address>', 'the recipient')
  .action((note: string, typed: string, flags: Flags & { to: string }) =>
    withAccount(flags, async ({ account }) => {
      const amount = spendAmountOf(typed, (await account.policies.get(note, PROGRESS)).token)
      const plan = await account.approvals.planRequest(
        { note, amount, to: flags.to, idempotencyKey: flags.key },
        PROGRESS,
      )
      if (!(await review(flags, plan, planFacts(plan), plan.warnings))) return
      const approval = await plan.send(PROGRESS)
      print(flags, approval, factsText({ Request: approval.id, Status: statusText(approval), Link: approval.link }))
      tell(`Send the link to the witnesses. Then run \`ghostlight approval finish ${approval.id}\` on this machine.`)
      tellIfRelative(approval.link)
    }),
  )

const list = command(
  'list',
  'List the account’s open requests',
  'approval list',
  'deployment',
  'account',
  'site',
).action(async (flags: Flags) => {
  const approvals = await (await openAccount(flags)).account.approvals.list(PROGRESS)
  const rows = approvals.map((one) => [one.id, amountText(one.amount, one.token), one.to, statusText(one), one.link])
  printList(flags, { approvals }, ['Request', 'Amount', 'To', 'Status', 'Link'], rows, 'No request is open.')
})

const show = command(
  'show',
  'Show what a request asks for, and who has approved',
  "approval show 'https://…'",
  'deployment',
)
  .argument(...LINK)
  .action(async (link: string, flags: Flags) => {
    const approval = await (await openChain(flags)).ghostlight.approvals.get(link, PROGRESS)
    print(flags, approval, factsText(factsOf(approval)))
  })

const approve = command(
  'approve',
  'Approve a request from a witness’s wallet, in public and for good',
  "approval approve 'https://…'",
  'deployment',
  'wallet',
  'review',
)
  .argument(...LINK)
  .action(async (link: string, flags: Flags) => {
    const { ghostlight, context } = await openChain(flags)
    const wallet = await openWallet(flags, context.connection)
    const plan = await ghostlight.approvals.planApprove({ link, wallet }, PROGRESS)
    if (!(await review(flags, plan, { ...factsOf(plan), Wallet: wallet.account.address }, [WHO_ASKED]))) return
    const approval = await plan.send(PROGRESS)
    print(flags, approval, `Approved. The request is ${statusText(approval)}.`)
  })

const finishRequest = command(
  'finish',
  'Send an approved reveal from your wallet',
  'approval finish 3f9c…',
  ...COMMITTING.filter((shared) => shared !== 'key'),
)
  .argument('<request>', 'from `approval list`')
  .action((id: string, flags: Flags) =>
    withAccount(flags, async ({ account, context }) => {
      const wallet = await openWallet(flags, context.connection)
      await finish(flags, await account.approvals.planFinish({ id, wallet }, PROGRESS), {
        Wallet: wallet.account.address,
      })
    }),
  )

export const approval = group('approval', 'Ask witnesses to approve a reveal, or approve one', 'approval list')
for (const one of [request, list, show, approve, finishRequest]) approval.addCommand(one)
