import { wrapperNamed } from '../sdk/client/internal/cli.ts'
import { GhostError } from '../sdk/client/shared-exports.ts'
import type { Wrapper } from '../sdk/client/types.ts'
import { command, type Flags, group, SPENDING } from './command.ts'
import { maxFeeIn, openChain, openWallet, senderOf, withAccount } from './open.ts'
import { finish, spendAmountOf } from './plans.ts'
import { amountText, factsText, PROGRESS, print, review, table } from './terminal.ts'
import { sendOn, waiting } from './waiting.ts'
import {
  carryOutFromWallet,
  rejectWithHint,
  type WalletFlags,
  walletFields,
  withRetryFlags,
  withWalletRecord,
} from './wallet-plans.ts'

const EITHER_TOKEN = 'the ERC-20’s address, or its ghost token'

const wrapperText = ({ address, underlying, token }: Wrapper) =>
  factsText({ 'ERC-20': underlying, Wrapper: address, 'Ghost token': `${token.symbol} at ${token.address}` })

const list = command('list', 'List every wrapper', 'wrapper list', 'deployment').action(async (flags: Flags) => {
  const wrappers = await (await openChain(flags)).ghostlight.wrappers(PROGRESS)
  const rows = wrappers.map(({ underlying, token }) => [
    underlying,
    'as',
    token.address,
    token.symbol,
    token.listed ? '' : 'unlisted',
  ])
  print(flags, { wrappers }, table(rows) || 'There are no wrappers.')
})

const find = command('find', 'Find an ERC-20’s wrapper', 'wrapper find 0x1234…', 'deployment')
  .argument('<address>', 'the ERC-20')
  .action(async (address: string, flags: Flags) => {
    const found = await (await openChain(flags)).ghostlight.findWrapper(address, PROGRESS)
    const { underlying, wrapper = null } = found
    print(flags, { underlying, wrapper }, wrapper ? wrapperText(wrapper) : `${underlying.symbol} has no wrapper.`)
  })

const create = command(
  'create',
  'Create an ERC-20’s wrapper, unless it exists',
  'wrapper create 0x1234…',
  'deployment',
  'wallet',
  'review',
)
  .argument('<address>', 'the ERC-20')
  .action(async (address: string, flags: Flags) => {
    const { context, ghostlight } = await openChain(flags)
    const { underlying, wrapper: existing } = await ghostlight.findWrapper(address, PROGRESS)
    const wallet = await openWallet(flags, context.connection)
    const facts = { Wrap: `${underlying.symbol} at ${underlying.address}`, Wallet: wallet.account.address }
    const note = existing ? 'It has a wrapper already. Nothing is sent.' : 'Do not wrap a token that rebases.'
    if (!(await review(flags, { underlying, wrapper: existing ?? null }, facts, [note]))) return
    const created = await ghostlight.createWrapper({ wallet, underlying: underlying.address }, PROGRESS)
    print(flags, { underlying, wrapper: created }, wrapperText(created))
  })

const wrapper = group('wrapper', 'List, find and create the wrappers of ordinary ERC-20s', 'wrapper list')
  .addCommand(list)
  .addCommand(find)
  .addCommand(create)

const wrap = command(
  'wrap',
  'Wrap an ordinary ERC-20 from your wallet, and commit it',
  'wrap 100 0x1234…',
  'deployment',
  'account',
  'wallet',
  'key',
  'review',
)
  .argument('<amount>', 'or max')
  .argument('<token>', EITHER_TOKEN)
  .action((typed: string, name: string, flags: Flags) =>
    withAccount(flags, async ({ context, account }) => {
      const { token, underlying } = await wrapperNamed(context, name, PROGRESS)
      const amount = spendAmountOf(typed, token)
      const wallet = await openWallet(flags, context.connection)
      const plan = await account.planWrap({ wallet, token: underlying, amount, idempotencyKey: flags.key }, PROGRESS)
      await finish(flags, plan, {
        Pays: amountText(plan.amount, plan.paidWith),
        Wraps: underlying,
        From: wallet.account.address,
      })
    }).catch(rejectWithHint),
  )

async function unwrapPublic(typed: string, name: string, flags: WalletFlags) {
  const { context, ghostlight } = await openChain(flags)
  const { token, underlying } = await wrapperNamed(context, name, PROGRESS).catch(rejectWithHint)
  const request = { ...walletFields(flags), token: underlying, amount: spendAmountOf(typed, token) }
  const wallet = await openWallet(flags, context.connection)
  await withWalletRecord(wallet, async () => {
    const plan = await ghostlight.planUnwrap({ ...request, wallet }, PROGRESS)
    const { amount, from, to, resumed, arrivesAs } = plan
    const summary = { token, amount, from, to, resumed, arrivesAs }
    const facts = {
      Unwrap: amountText(amount, token),
      Arrives: amountText(amount, arrivesAs),
      'Paid as': underlying,
      From: from,
      To: to,
      Public: 'all of it',
    }
    const receipt = await carryOutFromWallet(flags, plan, { summary, facts, options: PROGRESS })
    if (receipt) print(flags, receipt, `Unwrapped ${amountText(amount, token)}.`)
  })
}

const unwrapPrivate = (typed: string, name: string, flags: WalletFlags) =>
  withAccount(flags, async ({ context, account }) => {
    if (!flags.to) throw new GhostError('INVALID_INPUT', 'Name the recipient with --to.')
    const { token, underlying } = await wrapperNamed(context, name, PROGRESS)
    const payment = { token: underlying, amount: spendAmountOf(typed, token), to: flags.to }
    const sending = { ...(await senderOf(flags, context.connection)), maxFee: maxFeeIn(flags, token) }
    const plan = await account.planUnwrap({ ...payment, ...sending, idempotencyKey: flags.key }, PROGRESS)
    await finish(flags, plan, {
      Arrives: amountText(plan.amount, plan.arrivesAs),
      'Paid as': underlying,
      Wallet: sending.wallet?.account?.address,
    })
  }).catch(rejectWithHint)

const unwrap = withRetryFlags(
  command('unwrap', 'Reveal private money as the ERC-20 that it wraps', 'unwrap 40 0x1234… --to 0xabcd…', ...SPENDING),
)
  .argument('<amount>', 'or max')
  .argument('<token>', EITHER_TOKEN)
  .option('--to <address>', 'the recipient; with --public, by default the wallet')
  .option('--public', 'take it from the wallet’s public balance instead; --key then holds on this device only')
  .action((typed: string, name: string, flags: WalletFlags & { public?: boolean }) =>
    (flags.public ? unwrapPublic : unwrapPrivate)(typed, name, flags),
  )

export const wrapCommands = [wrapper, wrap, unwrap, waiting, sendOn]
