import { createWalletClient, custom } from 'viem'
import {
  chooseRemote,
  chooseRoute,
  type Direction,
  endsOf,
  listRoutes,
  openBridge,
} from '../sdk/client/internal/cli.ts'
import type { BridgeMessage, BridgeOptions } from '../sdk/client/types.ts'
import { deployRoute } from './bridge-deploy.ts'
import { type GasFlags, gasOption, gasText } from './bridge-gas.ts'
import { command, type Flags, group, SPENDING } from './command.ts'
import { maxFeeIn, openChain, openWallet, senderOf, withAccount } from './open.ts'
import { carryOut, receiptText, spendAmountOf } from './plans.ts'
import { amountText, coinText, factsText, PROGRESS, print, review, showStatus, table } from './terminal.ts'
import {
  carryOutFromWallet,
  rejectWithHint,
  type WalletFlags,
  walletFields,
  withRetryFlags,
  withWalletKey,
  withWalletRecord,
} from './wallet-plans.ts'

type BridgeFlags = WalletFlags & { chain?: string; wait: boolean; public?: boolean }

export const FOLLOWING: BridgeOptions = {
  ...PROGRESS,
  onMessage({ stage }) {
    if (stage !== 'delivered') showStatus(`The message is ${stage}, and is delivered whether or not you wait`)
  },
}

export const messageJson = ({ id, stage }: BridgeMessage) => ({ id, stage })

async function fromWallet(flags: BridgeFlags, direction: Direction, typed: string, name: string) {
  const { context, ghostlight } = await openChain(flags)
  const { chain, wait } = flags
  const token = await ghostlight.token(name, PROGRESS)
  const amount = spendAmountOf(typed, token)
  // The wallet is opened on the chain where the transfer starts.
  const sides = openBridge(context.connection)
  const route = await listRoutes(sides)
    .then((routes) => chooseRoute(sides, routes, token, chain))
    .catch(rejectWithHint)
  const wallet = await openWallet(flags, endsOf(sides, { route, direction }).origin.side)

  await withWalletRecord(wallet, async () => {
    const request = { ...walletFields(flags), direction, wallet, token: token.address, amount, chain, wait }
    const plan = await ghostlight.planBridge(request, PROGRESS)
    const { from, to, bridgeFee, tokenFee, resumed, origin, destination, paidWith, arrivesAs } = plan
    const summary = { token, amount: plan.amount, from, to, bridgeFee, tokenFee, resumed, paidWith, arrivesAs }
    const facts = {
      Bridge: amountText(plan.amount, paidWith),
      Arrives: amountText(plan.amount, arrivesAs),
      From: `${from} on ${origin.name}`,
      To: `${to} on ${destination.name}`,
      Fee: coinText(bridgeFee, origin),
      'Route’s fee': tokenFee > 0n ? `${amountText(tokenFee, paidWith)}, on top of the amount` : undefined,
      Public: 'all of it, on both chains',
    }
    const receipt = await carryOutFromWallet(flags, plan, { summary, facts, options: FOLLOWING })
    if (!receipt) return
    const { id: messageId, stage } = receipt.message
    const { transaction } = receipt
    print(flags, { ...summary, transaction, messageId, stage }, factsText({ Message: messageId, Stage: stage }))
  })
}

const fromAccount = (flags: BridgeFlags, typed: string, name: string) =>
  withAccount(flags, async ({ context, ghostlight, account }) => {
    const { to = '', chain, wait, key: idempotencyKey } = flags
    const token = await ghostlight.token(name, PROGRESS)
    const amount = spendAmountOf(typed, token)
    const sending = { ...(await senderOf(flags, context.connection)), maxFee: maxFeeIn(flags, token) }
    const request = { token: token.address, amount, to, chain, wait, idempotencyKey, ...sending }
    const { destination, send, ...plan } = await account.planBridgeOut(request, PROGRESS)
    let messages: ReturnType<typeof messageJson>[] = []
    async function sendAndFollow() {
      const receipt = await send(FOLLOWING)
      messages = receipt.messages.map(messageJson)
      return receipt
    }
    const receipt = await carryOut(
      flags,
      { ...plan, send: sendAndFollow },
      {
        To: `${plan.to} on ${destination.name}`,
        Arrives: amountText(plan.amount, plan.arrivesAs),
        'Bridge fee': `${coinText(plan.bridgeFee, ghostlight.chain)}, ${sending.wallet ? 'from your wallet' : 'within the relayer’s fee'}`,
      },
    )
    const stages = messages.map(({ id, stage }) => `${id} ${stage}`).join(', ')
    if (receipt) print(flags, { ...receipt, messages }, receiptText(receipt, { Messages: stages }))
  }).catch(rejectWithHint)

const routes = command('routes', 'List what can be bridged, and to where', 'bridge routes', 'deployment').action(
  async (flags: Flags) => {
    const { ghostlight } = await openChain(flags)
    const found = (await ghostlight.bridgeRoutes(PROGRESS)).map((route) => ({ ...route, chain: route.chain.name }))
    const rows = found.map(({ token, chain, domain, remoteToken }) => [
      token.listed ? token.symbol : token.address,
      `${chain} (${domain})`,
      remoteToken,
    ])
    print(flags, { routes: found }, table(rows))
  },
)

const open = command(
  'open',
  'Open a route for your token. Repeating it goes on where it stopped',
  'bridge open 0x1234…',
  'deployment',
  'wallet',
  'review',
)
  .argument('<token>', 'a token that the wallet owns')
  .option('--chain <name or id>', 'the other chain, where the deployment has several')
  .addOption(gasOption('deliveryGas'))
  .addOption(gasOption('returnGas'))
  .action(async (name: string, flags: Flags & GasFlags & { chain?: string }) => {
    const { context, ghostlight } = await openChain(flags)
    const remote = chooseRemote(openBridge(context.connection), flags.chain)
    const wallet = await openWallet(flags, context.connection)
    const { account } = wallet
    const remoteWallet = createWalletClient({ account, chain: remote.chain, transport: custom(remote.client) })
    const gas = { deliveryGas: flags.deliveryGas, returnGas: flags.returnGas }
    const plan = await ghostlight.planRoute(
      { token: name, chain: remote.domain, wallet, remoteWallet, ...gas },
      PROGRESS,
    )
    const { token, steps, deliveryGas, returnGas, warnings } = plan
    const chain = plan.chain.name
    const facts = {
      Route: `${token.symbol} at ${token.address}`,
      To: chain,
      Gas: gasText(plan),
      'Still to do': steps.join(', ') || 'nothing',
    }
    const warning =
      'A route cannot be closed, and whoever can sign for the bridge’s security module can take all that it holds.'
    const summary = { token, chain, steps, deliveryGas, returnGas, warnings }
    if (!(await review(flags, summary, facts, steps.length > 0 ? [warning, ...warnings] : []))) return
    const route = await plan.send(PROGRESS)
    print(flags, { ...route, chain }, factsText({ Router: route.router, Mirror: route.remoteToken }))
  })

const moving = (...definition: Parameters<typeof command>) =>
  withRetryFlags(command(...definition))
    .argument('<amount>', 'or max')
    .argument('<token>', 'the ghost token, by symbol or address')
    .option('--chain <name or id>', 'the other chain, where the token has several routes')
    .option('--to <address>', 'the recipient; from a wallet, by default that wallet')
    .option('--no-wait', 'end once it is sent, before it is delivered')

const inward = withWalletKey(
  moving(
    'in',
    'Bring tokens from your wallet on another chain',
    'bridge in 100 gUSDC',
    'deployment',
    'wallet',
    'review',
  ),
).action((amount: string, name: string, flags: BridgeFlags) => fromWallet(flags, 'in', amount, name))

const outward = moving(
  'out',
  'Reveal private money to an address on another chain',
  'bridge out 25 gUSDC --to 0xabcd…',
  ...SPENDING,
)
  .option('--public', 'take it from the wallet’s public balance instead; --key then holds on this device only')
  .action((amount: string, name: string, flags: BridgeFlags) =>
    flags.public ? fromWallet(flags, 'out', amount, name) : fromAccount(flags, amount, name),
  )

export const bridge = group('bridge', 'Move tokens between chains', 'bridge routes')
  .addCommand(routes)
  .addCommand(inward)
  .addCommand(outward)
  .addCommand(open)
  .addCommand(deployRoute)
