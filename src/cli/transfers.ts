import { GhostError } from '../protocol/error.ts'
import { parseGiftLink } from '../sdk/actions/links.ts'
import { listTokens } from '../sdk/actions/token-list.ts'
import { parseAmount } from '../sdk/core/amount.ts'
import { giftNote } from '../sdk/operations/kinds/claim.ts'
import { openLink, syncAccount } from '../sdk/operations/session.ts'
import { command, type Flags, SPENDING } from './command.ts'
import { maxFeeIn, openWallet, senderOf, withAccount } from './open.ts'
import { type PayrollFlags, payFile } from './payroll.ts'
import { finish, spendAmountOf } from './plans.ts'
import { secret } from './secrets.ts'
import { coinText, PROGRESS } from './terminal.ts'

const spend = (
  flags: Flags & { gasDrop?: string; reference?: string },
  kind: 'reveal' | 'pay' | 'gift',
  typedAmount: string,
  name: string,
  to = '',
) =>
  withAccount(flags, async (opened) => {
    const { connection } = opened.context
    const token = await opened.ghostlight.token(name, PROGRESS)
    const payment = { token: token.address, amount: spendAmountOf(typedAmount, token), idempotencyKey: flags.key }
    const sender = await senderOf(flags, connection)
    const gasDrop = parseAmount(flags.gasDrop ?? '0', connection.chain.nativeCurrency.decimals, { allowZero: true })
    const request = {
      kind,
      ...payment,
      ...sender,
      to,
      gasDrop,
      reference: flags.reference,
      maxFee: maxFeeIn(flags, token),
    }
    const plan = await opened.account.plan(request, PROGRESS)
    await finish(flags, plan, {
      Wallet: sender.wallet?.account?.address,
      'Gas drop': plan.gasDrop > 0n ? coinText(plan.gasDrop, connection.chain) : undefined,
    })
  })

const claim = (flags: Flags) =>
  withAccount(flags, async ({ context, account }) => {
    const link = await secret('GHOSTLIGHT_GIFT_LINK', 'the gift’s link')
    const view = await syncAccount(await openLink(context, parseGiftLink(link, context.connection.network)), PROGRESS)
    const token = (await listTokens(context, {}, view)).at(giftNote(view).token)
    const sender = await senderOf(flags, context.connection)
    const plan = await account.plan({ kind: 'claim', link, ...sender, maxFee: maxFeeIn(flags, token) }, PROGRESS)
    await finish(flags, plan, { Wallet: sender.wallet?.account?.address })
  })

const usage = (message: string) => new GhostError('INVALID_INPUT', message)
const AMOUNT = 'a number, or “max” for as much as can arrive after the fees'
const TOKEN = 'a listed symbol, or an address'

export const commit = command(
  'commit',
  'Take tokens from your wallet out of sight',
  'commit 100 gUSDC',
  'deployment',
  'account',
  'wallet',
  'key',
  'review',
)
  .argument('<amount>', 'a number, or “max” for all that the wallet holds')
  .argument('<token>', TOKEN)
  .action((amount: string, name: string, flags: Flags) =>
    withAccount(flags, async (opened) => {
      const token = await opened.ghostlight.token(name, PROGRESS)
      const payment = { token: token.address, amount: spendAmountOf(amount, token), idempotencyKey: flags.key }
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
  .argument('<amount>', AMOUNT)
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
  .argument('[amount]', AMOUNT)
  .argument('[token]', TOKEN)
  .option('--to <address>', 'a ghost1… address')
  .option('--reference <text>', 'up to 12 bytes, such as an invoice number, which both sides see in their history')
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
      flags: Flags & PayrollFlags & { to?: string; csv?: string; reference?: string },
    ) => {
      const { to, csv, token, batch, addressColumn, amountColumn, tokenColumn, ignoreColumn } = flags
      const isForFile = [csv, token, batch, addressColumn, amountColumn, tokenColumn, ignoreColumn].some(Boolean)
      if (csv && (flags.key !== undefined || flags.reference !== undefined))
        throw usage('--key and --reference are for a single payment. A file’s rows take their keys from --batch.')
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
