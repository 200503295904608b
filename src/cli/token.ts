import type { Command } from 'commander'
import { checkIssuer, parseDecimals, parseSupply, planLaunch } from '../sdk/client/internal/cli.ts'
import { command, type Flags, group, wholeUpTo } from './command.ts'
import { openChain, openWallet } from './open.ts'
import { paymentOf } from './plans.ts'
import { amountText, factsText, PROGRESS, print, review, table } from './terminal.ts'
import {
  carryOutFromWallet,
  type WalletFlags,
  walletFields,
  withRetryFlags,
  withWalletKey,
  withWalletRecord,
} from './wallet-plans.ts'

type TokenFlags = WalletFlags & Record<'name' | 'symbol' | 'decimals', string>

const SIGNING = ['deployment', 'wallet', 'review'] as const
const FOR_GOOD = 'Ghost mode cannot be turned off again.'

const withDetails = (made: Command) =>
  made
    .requiredOption('--name <name>', 'the token’s name')
    .requiredOption('--symbol <symbol>', 'its symbol')
    .option('--decimals <number>', 'its decimals', '18')

const detailsIn = ({ name, symbol, decimals }: TokenFlags) => ({ name, symbol, decimals: parseDecimals(decimals) })

const deploy = withDetails(
  withRetryFlags(
    command(
      'deploy',
      'Deploy a token. Repeating it goes on where it stopped',
      'token deploy --name "Club Points" --symbol CLUB --enable --supply 1000000',
      ...SIGNING,
    ),
  ),
)
  .option('--salt <salt>', 'from `mine`, or a number')
  .option('--enable', 'enable ghost mode too')
  .option('--supply <amount>', 'mint this to the wallet', '0')
  .action(async (flags: TokenFlags & { salt?: string; enable?: boolean; supply: string }) => {
    const details = detailsIn(flags)
    const supply = parseSupply(flags.supply, details.decimals, { allowZero: true })
    const { context, ghostlight } = await openChain(flags)
    const request = {
      ...details,
      supply,
      salt: flags.salt,
      enable: !!flags.enable,
      askAgain: flags.askAgain,
      discardDamaged: flags.discardDamaged,
      wallet: await openWallet(flags, context.connection),
    }
    const { launch, steps } = await planLaunch(context, request)
    const facts = {
      Token: `${launch.name} (${launch.symbol}), ${launch.decimals} decimals`,
      Address: launch.address,
      Owner: launch.deployer,
      Supply: amountText(supply, { ...launch, listed: true }),
      'Still to do': steps.join(', ') || 'nothing',
    }
    if (!(await review(flags, { ...launch, steps }, facts, steps.includes('enable') ? [FOR_GOOD] : []))) return
    await withWalletRecord(request.wallet, async () =>
      print(flags, await ghostlight.deployToken(request, PROGRESS), launch.address),
    )
  })

const enable = command('enable', 'Let holders commit your token', 'token enable 0x1234…', ...SIGNING)
  .argument('<token>')
  .action(async (name: string, flags: Flags) => {
    const { context, ghostlight } = await openChain(flags)
    const [token, wallet] = [await ghostlight.token(name, PROGRESS), await openWallet(flags, context.connection)]
    await checkIssuer(context.connection, token.address, wallet.account.address, 'owner')
    if (
      !(await review(
        flags,
        { token },
        { Enable: `${token.symbol} at ${token.address}`, Wallet: wallet.account.address },
        [FOR_GOOD],
      ))
    )
      return
    await ghostlight.enableToken({ wallet, token: token.address }, PROGRESS)
    print(flags, { token, enabled: true }, `${token.symbol} can be committed.`)
  })

const mint = withWalletKey(
  withRetryFlags(
    command(
      'mint',
      'Mint more of your token. Once a run has finished, an equal one mints anew',
      'token mint 500 0x1234… --to 0xabcd…',
      ...SIGNING,
    ),
  ),
)
  .argument('<amount>')
  .argument('<token>')
  .option('--to <address>', 'the recipient; by default the wallet')
  .action(async (typed: string, name: string, flags: WalletFlags) => {
    const { context, ghostlight } = await openChain(flags)
    const { known, token, amount } = await paymentOf({ ghostlight }, typed, name)
    const wallet = await openWallet(flags, context.connection)
    await withWalletRecord(wallet, async () => {
      const plan = await ghostlight.planMint({ ...walletFields(flags), wallet, token, amount }, PROGRESS)
      const summary = { token: known, amount, to: plan.to, resumed: plan.resumed }
      const facts = { Mint: amountText(amount, known), To: plan.to, Wallet: plan.from }
      const receipt = await carryOutFromWallet(flags, plan, { summary, facts, options: PROGRESS })
      if (receipt) print(flags, receipt, `Minted ${amountText(amount, known)}.`)
    })
  })

const list = command('list', 'List the deployment’s tokens', 'token list --all', 'deployment')
  .option('--all', 'include unlisted ones, which anyone can deploy under any name')
  .action(async (flags: Flags & { all?: boolean }) => {
    const tokens = (await (await openChain(flags)).ghostlight.tokens(PROGRESS)).filter(
      ({ listed }) => listed || flags.all,
    )
    print(
      flags,
      { tokens },
      table(
        tokens.map(({ symbol, address, decimals, name, listed }) => [
          symbol,
          address,
          `${decimals} decimals`,
          listed ? '' : 'unlisted',
          name,
        ]),
      ),
    )
  })

export const token = group('token', 'Deploy, enable, mint and list tokens', 'token list')
  .addCommand(deploy)
  .addCommand(enable)
  .addCommand(mint)
  .addCommand(list)

export const mine = withDetails(
  command(
    'mine',
    'Find a salt that gives a token an address of your choice',
    'mine --name "Club Points" --symbol CLUB --deployer 0xabcd… --prefix c1ab',
    'deployment',
  ),
)
  .requiredOption('--deployer <address>', 'the only wallet that will be able to use the salt')
  .option('--prefix <hex>', 'how the address starts, after any leading zeros')
  .option('--suffix <hex>', 'how it ends')
  .option('--leading-zeros <number>', 'in hex digits', wholeUpTo(40))
  .option('--match-case', 'letters must have the case that you typed')
  .action(async (flags: TokenFlags & { deployer: string }) => {
    const found = await (await openChain(flags)).ghostlight.mineSalt({ ...flags, ...detailsIn(flags) }, PROGRESS)
    print(flags, found, factsText({ Address: found.address, Salt: found.salt }))
  })
