import type { Hex } from 'viem'
import { GhostError } from '../protocol/error.ts'
import { listTokens } from '../sdk/actions/token-list.ts'
import { messageOf, planTransfer, sendTransfer, type Transfer, transferStatus } from '../sdk/actions/wallet-bridge.ts'
import { storagePrefix } from '../sdk/chain/connection.ts'
import { checkNothingPending } from '../sdk/chain/wallet.ts'
import { publicPlan } from '../sdk/client/transfers.ts'
import type { Receipt } from '../sdk/client/types.ts'
import { blockBefore, messageStage } from '../sdk/contracts/bridge/messages.ts'
import { checkAmongOthers, type Direction, endsOf, listRoutes } from '../sdk/contracts/bridge/routes.ts'
import { type Bridge, openBridge, type Side, sideOf } from '../sdk/contracts/bridge/sides.ts'
import { parseAddress } from '../sdk/core/address.ts'
import { onceSuccessful, sleep } from '../sdk/core/async.ts'
import { DAY } from '../sdk/core/time.ts'
import { type Session, syncAccount } from '../sdk/operations/session.ts'
import { decodeJson, encodeJson } from '../sdk/storage/json.ts'
import { command, type Flags, group, SPENDING } from './command.ts'
import { maxFeeIn, type Opened, openChain, openWallet, senderOf, withAccount, withProcessLock } from './open.ts'
import { carryOut, paymentOf, receiptText } from './plans.ts'
import {
  amountText,
  coinText,
  factsText,
  PROGRESS,
  print,
  review,
  showProgress,
  showStatus,
  table,
} from './terminal.ts'

type BridgeFlags = Flags & { chain?: string; to?: string; wait: boolean; public?: boolean }

const POLL_MILLISECONDS = 1000

async function chooseRoute(
  opened: Pick<Opened, 'context' | 'ghostlight'>,
  { chain }: BridgeFlags,
  typed: string,
  name: string,
) {
  const bridge = openBridge(opened.context.connection)
  const [routes, payment] = [await listRoutes(bridge), await paymentOf(opened, typed, name)]
  const namesOf = ({ domain, chain }: Side) => [domain, chain.id, chain.name].map((one) => String(one).toLowerCase())
  const [route, other] = routes.filter(
    ({ token, domain }) =>
      token === payment.token && (!chain || namesOf(sideOf(bridge, domain)).includes(chain.trim().toLowerCase())),
  )
  if (!route)
    throw new GhostError(
      'INVALID_INPUT',
      `${payment.known.symbol} has no route${chain ? ' to that chain' : ''}. See \`ghostlight bridge routes\`.`,
    )
  if (other)
    throw new GhostError('INVALID_INPUT', `${payment.known.symbol} has several routes. Choose one with --chain.`)
  return { bridge, routes, route, remote: sideOf(bridge, route.domain), ...payment }
}

/** The money is on its way whatever fails here, so a chain that does not answer only makes the wait longer. */
async function untilDelivered({ wait }: BridgeFlags, stageNow: () => Promise<string | undefined>) {
  for (; ; await sleep(POLL_MILLISECONDS)) {
    const stage = (await stageNow().catch(() => undefined)) ?? 'sent'
    if (stage === 'delivered' || !wait) return stage
    showStatus(`The message is ${stage}, and is delivered whether or not you wait`)
  }
}

/** An interrupted transfer, unless it can never be sent, or was delivered and last asked for over a day ago. */
async function toGoOnWith(bridge: Bridge, stored: Transfer): Promise<Transfer | undefined> {
  if (!stored.offered) return undefined
  if (!stored.sent) await checkNothingPending(endsOf(bridge, stored).origin.side, stored.sender)
  const status = await transferStatus(bridge, stored)
  const isOver = status ? status.stage === 'delivered' && Date.now() - stored.createdAt > 1000 * DAY : !stored.sent
  return isOver ? undefined : { ...stored, createdAt: Date.now() }
}

async function fromWallet(flags: BridgeFlags, direction: Direction, typed: string, name: string) {
  const opened = await openChain(flags)
  const { connection, scanner, journalStore } = opened.context
  const { bridge, route, known, amount } = await chooseRoute(opened, flags, typed, name)
  const { origin, destination } = endsOf(bridge, { route, direction })
  const wallet = await openWallet(flags, origin.side)
  const sender = wallet.account.address
  const recipient = parseAddress(flags.to ?? sender)
  // Kept until it is delivered, so that the same command after a crash follows it and sends nothing new.
  const key = `${storagePrefix(connection.network)}/bridge-v1/${[direction, route.router, route.domain, sender, recipient, amount].join('-')}`

  await withProcessLock(sender, async () => {
    const stored = await journalStore.get(key)
    const begun = stored && (await toGoOnWith(bridge, decodeJson(stored) as Transfer))
    const planned = begun ?? (await planTransfer(bridge, { route, direction, amount, sender, recipient }, scanner))
    const summary = {
      token: known,
      amount,
      from: sender,
      to: recipient,
      bridgeFee: planned.fee,
      resumed: planned === begun,
    }
    const facts = {
      Bridge: amountText(amount, known),
      From: `${sender} on ${origin.side.chain.name}`,
      To: `${recipient} on ${destination.side.chain.name}`,
      Fee: coinText(planned.fee, origin.side.chain),
      Public: 'all of it, on both chains',
    }
    if (
      !(await review(
        flags,
        summary,
        facts,
        summary.resumed ? ['This was begun earlier, and goes on from where it stopped.'] : [],
      ))
    )
      return
    const transfer = await sendTransfer(bridge, planned, wallet, {
      save: (now) => journalStore.set(key, encodeJson(now)),
      onStage: (stage) => showProgress({ stage: stage === 'checking' ? 'syncing' : stage }),
    })
    const messageId = await messageOf(bridge, transfer)
    const stage = await untilDelivered(flags, async () => (await transferStatus(bridge, transfer))?.stage)
    await journalStore.delete(key)
    print(flags, { ...summary, messageId, stage }, factsText({ Message: messageId, Stage: stage }))
  })
}

interface Message {
  id: Hex
  stage: string
}

/** What a reveal's forwarders have sent over the bridge. */
async function followMessages(flags: BridgeFlags, session: Session, home: Side, remote: Side, receipt: Receipt) {
  const ours = (await syncAccount(session)).forwarded.filter(({ spend }) =>
    receipt.transactions.includes(spend.transaction),
  )
  if (ours.some(({ left }) => left > 0n))
    throw new GhostError(
      'RELAY_FAILED',
      'The money was revealed but not sent on. It waits at an address that only this account controls: open the account in the app, and send it on from the home page.',
    )
  const messages: Message[] = []
  for (const { messageId: id, block, time } of ours.flatMap(({ sent }) => sent)) {
    const start = onceSuccessful(() => blockBefore(remote, time ?? receipt.createdAt / 1000))
    const stageNow = async () =>
      messageStage(id, { side: home, fromBlock: block }, { side: remote, fromBlock: await start() })
    messages.push({ id, stage: await untilDelivered(flags, stageNow) })
  }
  return messages
}

const fromAccount = (flags: BridgeFlags, typed: string, name: string) =>
  withAccount(flags, async (opened) => {
    const { context, session } = opened
    const { bridge, routes, route, remote, known, token, amount } = await chooseRoute(opened, flags, typed, name)
    const to = parseAddress(flags.to ?? '')
    const state = await checkAmongOthers(bridge, routes, route)
    const forwarding = { action: 'bridge', via: route.router, domain: route.domain, coin: state.fees.out } as const
    const request = { kind: 'forward', token, amount, to, forwarding, idempotencyKey: flags.key } as const
    const sending = { ...(await senderOf(flags, context.connection)), maxFee: maxFeeIn(flags, known) }
    const messages: Message[] = []
    const afterwards = async (receipt: Receipt) => {
      messages.push(...(await followMessages(flags, session, bridge.home, remote, receipt)))
    }
    const plan = await publicPlan(context, { session, request, token: known, ...sending, afterwards }, PROGRESS)
    const receipt = await carryOut(flags, plan, {
      To: `${to} on ${remote.chain.name}`,
      'Bridge fee': sending.wallet && coinText(forwarding.coin, bridge.home.chain),
    })
    const stages = messages.map(({ id, stage }) => `${id} ${stage}`).join(', ')
    if (receipt) print(flags, { ...receipt, messages }, receiptText(receipt, { Messages: stages }))
  })

const routes = command('routes', 'List what can be bridged, and to where', 'bridge routes', 'deployment').action(
  async (flags: Flags) => {
    const { context } = await openChain(flags)
    const bridge = openBridge(context.connection)
    const tokens = await listTokens(context, PROGRESS)
    const found = (await listRoutes(bridge)).map((route) => ({
      ...route,
      token: tokens.at(route.token),
      chain: sideOf(bridge, route.domain).chain.name,
    }))
    print(
      flags,
      { routes: found },
      table(
        found.map(({ token, chain, domain, remoteToken }) => [
          token.listed ? token.symbol : token.address,
          `${chain} (${domain})`,
          remoteToken,
        ]),
      ),
    )
  },
)

const moving = (...definition: Parameters<typeof command>) =>
  command(...definition)
    .argument('<amount>')
    .argument('<token>', 'the ghost token, by symbol or address')
    .option('--chain <name or id>', 'the other chain, where the token has several routes')
    .option('--to <address>', 'the recipient; from a wallet, by default that wallet')
    .option('--no-wait', 'end once it is sent, before it is delivered')

const inward = moving(
  'in',
  'Bring tokens from your wallet on another chain',
  'bridge in 100 gUSDC',
  'deployment',
  'wallet',
  'review',
).action((amount: string, name: string, flags: BridgeFlags) => fromWallet(flags, 'in', amount, name))

const outward = moving(
  'out',
  'Reveal private money to an address on another chain',
  'bridge out 25 gUSDC --to 0xabcd…',
  ...SPENDING,
)
  .option('--public', 'take it from the wallet’s public balance instead')
  .action((amount: string, name: string, flags: BridgeFlags) =>
    flags.public ? fromWallet(flags, 'out', amount, name) : fromAccount(flags, amount, name),
  )

export const bridge = group('bridge', 'Move tokens between chains', 'bridge routes')
  .addCommand(routes)
  .addCommand(inward)
  .addCommand(outward)
