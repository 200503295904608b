// Money that was revealed to a forwarder, but not yet bridged or unwrapped.
import { Option } from 'commander'
import { parseAddress } from '../sdk/client/internal/cli.ts'
import type { SendOnRequest } from '../sdk/client/types.ts'
import { FOLLOWING, messageJson } from './bridge.ts'
import { command, type Flags } from './command.ts'
import { maxFeeIn, openAccount, senderOf, withAccount } from './open.ts'
import { amountText, factsText, PROGRESS, print, review, table } from './terminal.ts'
import { rejectWithHint } from './wallet-plans.ts'

export const waiting = command(
  'waiting',
  'List money that was revealed, but not yet bridged or unwrapped',
  'waiting',
  'deployment',
  'account',
).action(async (flags: Flags) => {
  const funds = await (await openAccount(flags)).account.waitingFunds(PROGRESS)
  const rows = funds.map(({ forwarder, amount, token }) => [forwarder, amountText(amount, token)])
  print(flags, { waiting: funds }, table(rows) || 'Nothing is waiting.')
})

const TITLES = { bridge: 'Bridge', unwrap: 'Unwrap', transfer: 'Transfer' }

export const sendOn = command(
  'send-on',
  'Send on all that waits in a forwarder',
  'send-on 0x1234… --action bridge --to 0xabcd…',
  'deployment',
  'account',
  'sending',
  'wallet',
  'review',
)
  .argument('<forwarder>', 'from `waiting`')
  .requiredOption('--to <address>', 'the recipient')
  .addOption(
    new Option('--action <action>', 'transfer pays the ghost token itself, on this chain')
      .choices(Object.keys(TITLES))
      .makeOptionMandatory(),
  )
  .option('--chain <name or id>', 'the other chain, where the token has several routes')
  .option('--no-wait', 'end once a bridge transfer is sent, before it is delivered')
  .action((typed: string, flags: Flags & Pick<SendOnRequest, 'to' | 'action' | 'chain' | 'wait'>) =>
    withAccount(flags, async ({ context, account }) => {
      const { to, action, chain, wait } = flags
      const forwarder = parseAddress(typed)
      const funds = (await account.waitingFunds(PROGRESS)).find((other) => other.forwarder === forwarder)
      const sending = { ...(await senderOf(flags, context.connection)), maxFee: funds && maxFeeIn(flags, funds.token) }
      const request = { forwarder, to, action, chain, wait, ...sending }
      const { destination, send, ...plan } = await account.planSendOn(request, PROGRESS)
      const { token, relayer } = plan
      const facts = {
        [TITLES[action]]: amountText(plan.amount, token),
        To: `${plan.to} on ${destination.name}`,
        Arrives: action === 'transfer' ? undefined : amountText(plan.amount, plan.arrivesAs),
        Relayer: relayer,
        Fee: relayer && amountText(plan.fee, token),
        Public: `the token, the amount and the recipient${sending.wallet ? ', and your wallet as the sender' : ''}`,
      }
      if (!(await review(flags, plan, facts, plan.resumed ? ['This has gone through. Nothing more is sent.'] : [])))
        return
      const { message, ...receipt } = await send(FOLLOWING)
      const done = {
        Done: `${TITLES[action]} ${amountText(receipt.amount, token)}`,
        'Landed in': receipt.transaction,
        Message: message && `${message.id} ${message.stage}`,
      }
      print(flags, { ...receipt, message: message && messageJson(message) }, factsText(done))
    }).catch(rejectWithHint),
  )
