import { resolve } from 'node:path'
import { formatUnits } from 'viem'
import { DAY, DELIVERY_GAS, parseAddress, parseName, parseTokenSymbol } from '../sdk/client/internal/cli.ts'
import { type GasFlags, gasOption, gasText } from './bridge-gas.ts'
import { command, type Flags, wholeUpTo } from './command.ts'
import { webUrl } from './deploy.ts'
import { openChain, withProcessLock } from './open.ts'
import { walletAccount } from './secrets.ts'
import { coinText, factsText, print, resumable, review, showStatus } from './terminal.ts'

type AddressFlag = 'mailbox' | 'remoteMailbox' | 'merkleTreeHook' | 'remoteMerkleTreeHook' | 'ism' | 'remoteIsm'
type TextFlag = 'checkpointUrl' | 'remoteCheckpointUrl' | 'publicRpc' | 'chainName' | 'coin' | 'name' | 'symbol'

interface RouteFlags extends Flags, GasFlags, Partial<Record<AddressFlag | TextFlag, string>> {
  remoteRpc: string
  amount: string
  out: string
  timeout?: number
  issuerRoutes?: boolean
  keepOwnership?: boolean
}

function requestOf(asset: string, flags: RouteFlags) {
  const address = (name: AddressFlag) => (flags[name] === undefined ? undefined : parseAddress(flags[name]))
  const url = (flag: string, typed?: string) => (typed === undefined ? undefined : webUrl(flag, typed))
  const { amount, name, symbol, issuerRoutes, keepOwnership } = flags
  return {
    ...{ amount, name, symbol, issuerRoutes, keepOwnership },
    asset: parseAddress(asset),
    out: resolve(flags.out),
    patienceSeconds: flags.timeout,
    home: {
      mailbox: address('mailbox'),
      merkleTreeHook: address('merkleTreeHook'),
      module: address('ism'),
      checkpointUrl: url('--checkpoint-url', flags.checkpointUrl),
      gas: flags.deliveryGas,
    },
    remote: {
      rpc: webUrl('--remote-rpc', flags.remoteRpc, !flags.publicRpc),
      publicRpc: url('--public-rpc', flags.publicRpc),
      name: flags.chainName && parseName(flags.chainName, 'chain name', 64),
      coin: flags.coin && parseTokenSymbol(flags.coin),
      mailbox: address('remoteMailbox'),
      merkleTreeHook: address('remoteMerkleTreeHook'),
      module: address('remoteIsm'),
      checkpointUrl: url('--remote-checkpoint-url', flags.remoteCheckpointUrl),
      gas: flags.returnGas,
    },
  }
}

export const deployRoute = command(
  'deploy',
  'Give an ERC-20 of another chain a ghost token and a route, and try it. Repeating it goes on where it stopped',
  'bridge deploy 0x1234… --amount 1 --remote-rpc https://rpc.example --mailbox 0xabcd… --remote-mailbox 0xef01…',
  'deployment',
  'wallet',
  'review',
)
  .argument('<asset>', 'the ERC-20’s address on the other chain')
  .requiredOption('--remote-rpc <url>', 'a node of the other chain')
  .requiredOption('--amount <amount>', 'of the asset, for the round trip; it comes back to the wallet')
  .option('--mailbox <address>', 'Hyperlane’s mailbox on this chain, unless the deployment names it')
  .option('--remote-mailbox <address>', 'the same on the other chain')
  .option('--ism <address>', 'the security module for messages to this chain; by default the mailbox’s')
  .option('--remote-ism <address>', 'the same for messages to the other chain')
  .addOption(gasOption('deliveryGas'))
  .addOption(gasOption('returnGas'))
  .option('--merkle-tree-hook <address>', 'with --checkpoint-url, lets the app show that a message is signed')
  .option('--checkpoint-url <url>', 'a validator’s storage for this chain, on S3 or Google Cloud Storage')
  .option('--remote-merkle-tree-hook <address>', 'the same for the other chain')
  .option('--remote-checkpoint-url <url>', 'the same for the other chain')
  .option('--public-rpc <url>', 'the other chain’s node for visitors, if not --remote-rpc')
  .option('--chain-name <name>', 'what to call the other chain')
  .option('--coin <symbol>', 'what to call its coin')
  .option('--name <name>', 'the ghost token’s; by default “Ghost” and the asset’s')
  .option('--symbol <symbol>', 'the ghost token’s; by default “g” and the asset’s')
  .option('--issuer-routes', 'also deploy the factories with which issuers open routes of their own')
  .option('--keep-ownership', 'stop after the round trip; a later run without this gives the ownership up')
  .option('--timeout <seconds>', 'how long to wait for each delivery; by default 1200', wholeUpTo(DAY))
  .option('--out <folder>', 'for its record and the new settings', 'ghostlight-route')
  .action(async (asset: string, flags: RouteFlags) => {
    const { planBridgeDeployment } = await import('../operator/bridge-deploy.ts')
    const asked = requestOf(asset, flags)
    const [{ context }, account] = [await openChain(flags), await walletAccount(flags)]
    const plan = await planBridgeDeployment(context.connection, { ...asked, account })
    const { home, remote, details, amount, balances, routers, resumed } = plan
    const facts = {
      Asset: `${asked.asset} on ${remote.chain.name} (domain ${remote.domain})`,
      'Ghost token': `${details.name} (${details.symbol}) on ${home.chain.name} (domain ${home.domain})`,
      Deployer: `${account.address}, which holds ${coinText(balances.home, home.chain)} here and ${coinText(balances.remote, remote.chain)} there`,
      'Module here': routers.home.module ?? 'the mailbox’s default',
      'Module there': routers.remote.module ?? 'the mailbox’s default',
      Gas: gasText({
        deliveryGas: routers.home.gas ?? DELIVERY_GAS,
        returnGas: routers.remote.gas ?? DELIVERY_GAS,
      }),
      'Round trip': `${formatUnits(amount, details.decimals)} of the asset`,
      Then: flags.keepOwnership
        ? 'the deployer keeps the token and both routers, and could take all that the route holds'
        : 'the token and both routers lose their owner, and nobody can change them',
      'Visitors’ node': new URL(plan.publicRpc).host,
      Folder: asked.out,
    }
    const warnings = [
      'Whoever can sign for either security module can take all that the route holds.',
      ...plan.warnings,
      ...(plan.publicRpc === asked.remote.rpc && !flags.publicRpc
        ? ['The settings publish --remote-rpc whole. If it holds an API key, give another URL with --public-rpc.']
        : []),
      ...(resumed ? ['This was begun earlier, and goes on from where it stopped.'] : []),
    ]
    const summary = { ...details, asset: asked.asset, amount, deployer: account.address, resumed, warnings }
    if (!(await review(flags, summary, facts, warnings))) return
    const done = await withProcessLock(account.address, () =>
      resumable(
        () => plan.run(showStatus),
        () => 'Running the same command again goes on where it stopped.',
      ),
    )
    const next = `Copy bridgeConfig and tokenConfigs from ${done.file} into deployment.json, restart the relayer, and run \`ghostlight doctor\`.`
    print(
      flags,
      done,
      `${factsText({ Token: done.token, Router: done.router, 'Remote router': done.remoteRouter })}\n${next}`,
    )
  })
