import { GhostError } from '../protocol/error.ts'
import { parseGiftLink } from '../sdk/actions/links.ts'
import { listTokens } from '../sdk/actions/token-list.ts'
import type { Plan, Receipt, Transfer } from '../sdk/client/types.ts'
import { parseAmount } from '../sdk/core/amount.ts'
import { giftNote, openGift } from '../sdk/operations/claim.ts'
import { syncAccount } from '../sdk/operations/session.ts'
import { command, type Flags, SPENDING } from './command.ts'
import { maxFeeIn, type Opened, openWallet, senderOf, withAccount } from './open.ts'
import { type PayrollFlags, payFile } from './payroll.ts'
import { secret } from './secrets.ts'
import {
  amountText,
  coinText,
  type Facts,
  factsText,
  PROGRESS,
  print,
  resumable,
  review,
  table,
  tell,
} from './terminal.ts'

const TITLES: Record<Transfer['kind'], string> = {
  commit: 'Commit',
  reveal: 'Reveal',
  pay: 'Pay',
  gift: 'Gift',
  claim: 'Claim',
}
const IN_PRIVATE = 'the token, the fee and its sender; not the amount or the payee'
const PUBLIC: Record<Transfer['kind'], string> = {
  commit: 'the wallet, the token and the amount',
  reveal: 'the recipient, the token, the amount, the fee and its sender; not which note was spent',
  pay: IN_PRIVATE,
  gift: IN_PRIVATE,
  claim: IN_PRIVATE,
}

/** Reviews a plan and sends it. Undefined after a dry run. */
export async function carryOut(flags: Flags, plan: Plan, facts: Facts): Promise<Receipt | undefined> {
  const { kind, amount, token, to, fee, relayer, steps, resumed, createdAt } = plan
  const begun = `This was begun on ${new Date(createdAt).toISOString()}, and ${steps > 0 ? 'goes on from where it stopped' : 'has gone through. Nothing more is sent'}.`
  const shown = {
    [TITLES[kind]]: amountText(amount, token),
    To: to,
    ...facts,
    Relayer: relayer,
    Fee: relayer && amountText(fee, token),
    Transactions: steps,
    Public: PUBLIC[kind],
  }
  if (!(await review(flags, plan, shown, [...(resumed ? [begun] : []), ...plan.warnings]))) return undefined
  return resumable(
    () => plan.send(PROGRESS),
    () => 'Run the same command again to go on, or give it up. It cannot happen twice.',
  )
}

export const receiptText = ({ kind, amount, token, transactions, link }: Receipt, more: Facts = {}) =>
  factsText({
    Done: `${TITLES[kind]} ${amountText(amount, token)}`,
    'Landed in': transactions.join(' '),
    Link: link,
    ...more,
  })

async function finish(flags: Flags, plan: Plan, facts: Facts) {
  const receipt = await carryOut(flags, plan, facts)
  if (receipt) print(flags, receipt, receiptText(receipt))
  if (receipt?.link) tell('Anyone who sees this link can take the money, so send it privately.')
  if (receipt?.link && !URL.canParse(receipt.link)) tell('Put the app’s URL in front of it, or give --site next time.')
}

export async function paymentOf({ ghostlight }: Pick<Opened, 'ghostlight'>, amount: string, name: string) {
  const known = await ghostlight.token(name, PROGRESS)
  return { known, token: known.address, amount: parseAmount(amount, known.decimals) }
}

const spend = (
  flags: Flags & { gasDrop?: string },
  kind: 'reveal' | 'pay' | 'gift',
  typedAmount: string,
  name: string,
  to = '',
) =>
  withAccount(flags, async (opened) => {
    const { connection } = opened.context
    const { known, ...payment } = await paymentOf(opened, typedAmount, name)
    const sender = await senderOf(flags, connection)
    const gasDrop = parseAmount(flags.gasDrop ?? '0', connection.chain.nativeCurrency.decimals, { allowZero: true })
    const request = { kind, ...payment, ...sender, to, gasDrop, maxFee: maxFeeIn(flags, known) }
    const plan = await opened.account.plan(request, PROGRESS)
    await finish(flags, plan, {
      Wallet: sender.wallet?.account?.address,
      'Gas drop': plan.gasDrop > 0n ? coinText(plan.gasDrop, connection.chain) : undefined,
    })
  })

const claim = (flags: Flags) =>
  withAccount(flags, async ({ context, account }) => {
    const link = await secret('GHOSTLIGHT_GIFT_LINK', 'the gift’s link')
    const view = await syncAccount(await openGift(context, parseGiftLink(link, context.connection.network)), PROGRESS)
    const token = (await listTokens(context, {}, view)).at(giftNote(view).token)
    const sender = await senderOf(flags, context.connection)
    const plan = await account.plan({ kind: 'claim', link, ...sender, maxFee: maxFeeIn(flags, token) }, PROGRESS)
    await finish(flags, plan, { Wallet: sender.wallet?.account?.address })
  })

const usage = (message: string) => new GhostError('INVALID_INPUT', message)
const TOKEN = 'a listed symbol, or an address'

export const commit = command(
  'commit',
  'Take tokens from your wallet out of sight',
  'commit 100 gUSDC',
  'deployment',
  'account',
  'wallet',
  'review',
)
  .argument('<amount>')
  .argument('<token>', TOKEN)
  .action((amount: string, name: string, flags: Flags) =>
    withAccount(flags, async (opened) => {
      const { known: _, ...payment } = await paymentOf(opened, amount, name)
      const wallet = await openWallet(flags, opened.context.connection)
      await finish(flags, await opened.account.plan({ kind: 'commit', ...payment, wallet }, PROGRESS), {
        Wallet: wallet.account.address,
      })
    }),
  )

export const reveal = command(
  'reveal',
  'Send private money to a public address',
  'reveal 25 gUSDC --to 0x70997970C51812dc3A010C7d01b50e0d17dc79C8',
  ...SPENDING,
)
  .argument('<amount>')
  .argument('<token>', TOKEN)
  .requiredOption('--to <address>', 'the recipient')
  .option('--gas-drop <amount>', 'coin for the recipient, paid for through the relayer’s fee')
  .action((amount: string, name: string, flags: Flags & { to: string }) =>
    spend(flags, 'reveal', amount, name, flags.to),
  )

export const pay = command(
  'pay',
  'Pay a private address, or every row of a file',
  'pay --csv payroll.csv --token gUSDC --batch 2027-01',
  ...SPENDING,
)
  .argument('[amount]')
  .argument('[token]', TOKEN)
  .option('--to <address>', 'a ghost1… address')
  .option('--csv <file>', 'with the columns “address”, “amount” and optionally “token”')
  .option('--token <token>', 'for rows that name none')
  .option('--address-column <column>', 'the column of recipients, by its title or its number')
  .option('--amount-column <column>', 'the column of amounts')
  .option('--token-column <column>', 'the column of tokens')
  .option(
    '--ignore-column <column>',
    'a column that has no bearing on the payments; may be repeated',
    (column, earlier: string[] = []) => [...earlier, column],
  )
  .option('--batch <name>', 'no row is paid twice in one batch, so give each round a name of its own; else “default”')
  .action(
    (
      amount: string | undefined,
      name: string | undefined,
      flags: Flags & PayrollFlags & { to?: string; csv?: string },
    ) => {
      const { to, csv, token, batch, addressColumn, amountColumn, tokenColumn, ignoreColumn } = flags
      const isForFile = [csv, token, batch, addressColumn, amountColumn, tokenColumn, ignoreColumn].some(Boolean)
      if (csv && !amount && !to) return payFile({ ...flags, csv })
      if (amount && name && to && !isForFile) return spend(flags, 'pay', amount, name, to)
      throw usage('Give either an amount, a token and --to, or else --csv.')
    },
  )

export const gift = command(
  'gift',
  'Make a link that its first opener can claim, or claim one',
  'gift 10 gUSDC',
  ...SPENDING,
  'site',
)
  .argument('[amount]')
  .argument('[token]', TOKEN)
  .option('--claim', 'claim the link in GHOSTLIGHT_GIFT_LINK or from a prompt; its sender takes it back this way')
  .action((amount: string | undefined, name: string | undefined, flags: Flags & { claim?: boolean }) => {
    if (flags.claim && !amount) return claim(flags)
    if (amount && name && !flags.claim) return spend(flags, 'gift', amount, name)
    throw usage('Give either an amount and a token, or else --claim alone. A link is a secret, and never an argument.')
  })

export const unfinished = command(
  'unfinished',
  'List transfers that were interrupted. Repeating its command finishes one',
  'unfinished --give-up 3f9c…',
  'deployment',
  'account',
)
  .option('--give-up <id>', 'free its money; what a relayer or node already has may still land')
  .action((flags: Flags & { giveUp?: string }) =>
    withAccount(flags, async ({ account }) => {
      if (flags.giveUp) {
        await account.giveUp(flags.giveUp.trim().toLowerCase())
        tell('It is given up. What a relayer or node already has may still land.')
      }
      const transfers = await account.unfinished(PROGRESS)
      const rows = transfers.map(({ id, kind, amount, token, to = '' }) => [id, kind, amountText(amount, token), to])
      print(
        flags,
        { unfinished: transfers },
        rows.length > 0 ? table([['Unfinished', 'Kind', 'Amount', 'To'], ...rows]) : 'Nothing is unfinished.',
      )
    }),
  )
