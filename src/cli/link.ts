import { formatTime } from '../sdk/client/internal/cli.ts'
import { command, type Flags, group, SPENDING } from './command.ts'
import { openLink, withLink } from './open.ts'
import { finishSpend, spendAmountOf } from './plans.ts'
import { policyText, subjectText } from './subjects.ts'
import { factsText, PROGRESS, print } from './terminal.ts'

const show = command('show', 'Show what a link holds', 'link show   # asks for the link', 'deployment').action(
  async (flags: Flags) => {
    const { opened } = await openLink(flags)
    const { kind, amount, policy, opensAt } = opened
    const facts = {
      Kind: kind,
      Holds: amount > 0n ? subjectText(opened) : 'nothing any more',
      Number: opened.ticket?.number,
      Policy: policy && policyText(policy),
      Opens: opensAt === undefined ? undefined : formatTime(opensAt),
    }
    print(flags, opened, factsText(facts))
  },
)

const reveal = command(
  'reveal',
  'Send a link’s gift, inheritance or item to a public address, or use its ticket for one',
  'link reveal --to 0x70997970C51812dc3A010C7d01b50e0d17dc79C8',
  ...SPENDING.filter((shared) => shared !== 'account'),
  'gasDrop',
)
  .argument('[amount]', 'of an inheritance; by default all that is left after the fee')
  .requiredOption('--to <address>', 'the recipient')
  .action((typed: string | undefined, flags: Flags & { to: string }) =>
    withLink(flags, async ({ opened, context }) => {
      const amount = typed === undefined ? undefined : spendAmountOf(typed, opened.token)
      // An item or a ticket holds no money to pay a relayer with.
      const fromWallet = flags.fromWallet || !!(opened.item ?? opened.ticket)
      await finishSpend({ ...flags, fromWallet }, context.connection, opened.token, (sending) =>
        opened.planReveal({ ...sending, amount, to: flags.to }, PROGRESS),
      )
    }),
  )

export const link = group(
  'link',
  'Use the link of a gift, an inheritance, an item or a ticket, from GHOSTLIGHT_LINK or a prompt. It needs no account',
  'link show',
)
  .addCommand(show)
  .addCommand(reveal)
