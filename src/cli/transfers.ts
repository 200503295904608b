import { GhostError } from '../sdk/client/shared-exports.ts'
import type { KnownToken } from '../sdk/client/types.ts'
import { COMMITTING, command, type Flags, repeated, SPENDING } from './command.ts'
import { type Opened, withAccount } from './open.ts'
import { type PayrollFlags, payFile } from './payroll.ts'
import { commitRequestOf, finish, finishSpend, spendAmountOf } from './plans.ts'
import { secret } from './secrets.ts'
import { amountText, PROGRESS, tell } from './terminal.ts'

const usage = (message: string) => new GhostError('INVALID_INPUT', message)

type SpendFlags = Flags & { reference?: string }

interface Spend {
  kind: 'reveal' | 'pay' | 'gift'
  token: KnownToken
  amount: bigint | 'max'
  to: string
}

const send = (flags: SpendFlags, { account, context }: Opened, { token, ...request }: Spend) =>
  finishSpend(flags, context.connection, token, (sending) =>
    account.plan({ ...request, ...sending, token: token.address, reference: flags.reference }, PROGRESS),
  )

const spend = (flags: SpendFlags, kind: Spend['kind'], typedAmount: string, name: string, to = '') =>
  withAccount(flags, async (opened) => {
    const token = await opened.ghostlight.token(name, PROGRESS)
    await send(flags, opened, { kind, token, amount: spendAmountOf(typedAmount, token), to })
  })

/** The arguments give what the request leaves open, and may not contradict it. */
const payRequest = (flags: SpendFlags, link: string, typedAmount?: string, name?: string) =>
  withAccount(flags, async (opened) => {
    const asked = await opened.ghostlight.readPaymentRequest(link, PROGRESS)
    const token = name === undefined ? asked.token : await opened.ghostlight.token(name, PROGRESS)
    const amount = token && typedAmount !== undefined ? spendAmountOf(typedAmount, token) : asked.amount
    if (!token || !amount)
      throw usage(`This request leaves it to you, so give an amount${token ? '' : ' and a token'}.`)
    if (asked.token && (asked.token.address !== token.address || (asked.amount ?? amount) !== amount))
      throw usage(`This request is for ${asked.amount ? amountText(asked.amount, asked.token) : asked.token.symbol}.`)
    if (asked.reference && (flags.reference ?? asked.reference) !== asked.reference)
      throw usage('This request has a reference of its own, so leave --reference out.')
    tell('A request does not show who made it, so check where you got it.')
    await send({ ...flags, reference: flags.reference ?? asked.reference }, opened, {
      kind: 'pay',
      token,
      amount,
      to: asked.to,
    })
  })

const claim = (flags: Flags) =>
  withAccount(flags, async ({ context, ghostlight, account }) => {
    const link = await secret('GHOSTLIGHT_GIFT_LINK', 'the gift’s link')
    const { kind, token } = await ghostlight.openLink(link, PROGRESS)
    if (kind !== 'gift')
      throw new GhostError('NOTE_UNAVAILABLE', `This link is no gift. Use \`ghostlight link reveal\` for its ${kind}.`)
    await finishSpend(flags, context.connection, token, (sending) =>
      account.plan({ kind: 'claim', link, ...sending }, PROGRESS),
    )
  })

const AMOUNT = 'a number, or “max” for as much as can arrive after the fees'
const TOKEN = 'a listed symbol, or an address'

export const commit = command('commit', 'Take tokens from your wallet out of sight', 'commit 100 gUSDC', ...COMMITTING)
  .argument('<amount>', 'a number, or “max” for all that the wallet holds')
  .argument('<token>', TOKEN)
  .action((amount: string, name: string, flags: Flags) =>
    withAccount(flags, async (opened) => {
      const request = await commitRequestOf(flags, opened, amount, name)
      const plan = await opened.account.plan({ kind: 'commit', ...request }, PROGRESS)
      await finish(flags, plan, { Wallet: request.wallet.account.address })
    }),
  )

export const reveal = command(
  'reveal',
  'Send private money to a public address',
  'reveal 25 gUSDC --to 0x70997970C51812dc3A010C7d01b50e0d17dc79C8',
  ...SPENDING,
  'gasDrop',
)
  .argument('<amount>', AMOUNT)
  .argument('<token>', TOKEN)
  .requiredOption('--to <address>', 'the recipient')
  .action((amount: string, name: string, flags: Flags & { to: string }) =>
    spend(flags, 'reveal', amount, name, flags.to),
  )

export const pay = command(
  'pay',
  'Pay a private address, or every row of a file',
  'pay --csv payroll.csv --token gUSDC --batch 2027-01',
  ...SPENDING,
)
  .argument('[amount]', AMOUNT)
  .argument('[token]', TOKEN)
  .option('--to <address>', 'a ghost1… address')
  .option('--request <link>', 'a payment request’s link, which names the payee and may name the amount')
  .option('--reference <text>', 'up to 12 bytes, such as an invoice number, which both sides see in their history')
  .option('--csv <file>', 'with the columns “address”, “amount” and optionally “token”')
  .option('--token <token>', 'for rows that name none')
  .option('--address-column <column>', 'the column of recipients, by its title or its number')
  .option('--amount-column <column>', 'the column of amounts')
  .option('--token-column <column>', 'the column of tokens')
  .option('--ignore-column <column>', 'a column that has no bearing on the payments; may be repeated', repeated)
  .option('--decimal-mark <mark>', '“.” or “,”: how the file writes decimals, which settles amounts such as 1,500')
  .option('--report <file>', 'write each row’s result to this CSV file')
  .option('--batch <name>', 'no row is paid twice in one batch, so give each round a name of its own; else “default”')
  .action(
    (
      amount: string | undefined,
      name: string | undefined,
      flags: Flags & PayrollFlags & { to?: string; csv?: string; reference?: string; request?: string },
    ) => {
      const { to, csv, token, batch, addressColumn, amountColumn, tokenColumn, ignoreColumn, decimalMark, report } =
        flags
      const columns = [addressColumn, amountColumn, tokenColumn, ignoreColumn]
      const isForFile = [csv, token, batch, ...columns, decimalMark, report].some(Boolean)
      if (csv && (flags.key !== undefined || flags.reference !== undefined))
        throw usage('--key and --reference are for a single payment. A file’s rows take their keys from --batch.')
      if (flags.request !== undefined && (to || isForFile))
        throw usage('--request names the payee, so it goes with neither --to nor --csv.')
      if (flags.request !== undefined) return payRequest(flags, flags.request, amount, name)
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
  .argument('[amount]', AMOUNT)
  .argument('[token]', TOKEN)
  .option('--claim', 'claim the link in GHOSTLIGHT_GIFT_LINK or from a prompt; its sender takes it back this way')
  .action((amount: string | undefined, name: string | undefined, flags: Flags & { claim?: boolean }) => {
    if (flags.claim && !amount) return claim(flags)
    if (amount && name && !flags.claim) return spend(flags, 'gift', amount, name)
    throw usage('Give either an amount and a token, or else --claim alone. A link is a secret, and never an argument.')
  })

export const merge = command(
  'merge',
  'Join your notes of a token into one, so that later transfers take one transaction',
  'merge gUSDC',
  ...SPENDING.filter((name) => name !== 'key'),
)
  .argument('<token>', TOKEN)
  .action((name: string, flags: Flags) =>
    withAccount(flags, async ({ context, ghostlight, account }) => {
      const token = await ghostlight.token(name, PROGRESS)
      await finishSpend(flags, context.connection, token, (sending) =>
        account.plan({ kind: 'merge', token: token.address, ...sending }, PROGRESS),
      )
    }),
  )
