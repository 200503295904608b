// The bridge's calls on a private account.
import { listTokens } from '../actions/token-list.ts'
import { arrivalChain } from '../operations/forwarding.ts'
import { type Session, signerOf, syncAccount } from '../operations/session.ts'
import { bridgeForwarding, followForwarding, forwardingsOf } from './bridge-forwarders.ts'
import { planSendOn } from './bridge-send-on.ts'
import type {
  AccountBridging,
  BridgeMessage,
  BridgeOptions,
  PrivateBridgePlan,
  PrivateBridgeRequest,
} from './bridge-types.ts'
import { type Context, runCancellable, type SendInTurn } from './context.ts'
import { checkedSpendAmount, publicPlan } from './transfers.ts'
import type { CallOptions, Receipt } from './types.ts'

async function planBridgeOut(
  context: Context,
  session: Session,
  asked: PrivateBridgeRequest,
  options?: CallOptions,
): Promise<PrivateBridgePlan> {
  const { to, idempotencyKey, wait, wallet, relayer, maxFee } = asked
  signerOf(session)
  const token = (await listTokens(context, options)).find(asked.token)
  const amount = checkedSpendAmount(asked.amount)
  const { forwarding, arrivesAs } = await bridgeForwarding(session, token, asked.chain)
  const request = { kind: 'forward', token: token.address, amount, to, forwarding, idempotencyKey } as const

  let following: BridgeOptions | undefined
  let messages: BridgeMessage[] = []
  // Part of the transfer, so that a retry after an interrupted wait follows the messages and sends nothing.
  async function afterwards(receipt: Receipt) {
    const target = { domain: forwarding.domain, createdAt: receipt.createdAt }
    const events = await forwardingsOf(session, receipt)
    messages = await Promise.all(
      events.map((event) => followForwarding(session, event, target, { ...following, wait })),
    )
  }
  const plan = await publicPlan(context, { session, request, token, wallet, relayer, maxFee, afterwards }, options)
  return {
    ...plan,
    destination: arrivalChain(context.connection, forwarding).chain,
    arrivesAs,
    bridgeFee: forwarding.coin,
    async send(sending) {
      following = sending
      const receipt = await plan.send(sending)
      return { ...receipt, messages }
    },
  }
}

export function accountBridging(context: Context, session: Session, sendInTurn: SendInTurn): AccountBridging {
  const calls: AccountBridging = {
    planBridgeOut: (request, options) =>
      runCancellable(context, options, () => planBridgeOut(context, session, request, options)),
    bridgeOut: (request, options) => sendInTurn(() => calls.planBridgeOut(request, options), options),
    waitingFunds: (options) =>
      runCancellable(context, options, async () => {
        // A viewing key cannot tell a forwarder from any other recipient, so it would find none.
        signerOf(session)
        const view = await syncAccount(session, options)
        const tokens = await listTokens(context, options, view)
        return view.forwarded
          .filter(({ left }) => left > 0n)
          .map(({ forwarder, token, left, spend }) => ({
            forwarder,
            token: tokens.at(token),
            amount: left,
            transaction: spend.transaction,
          }))
      }),
    planSendOn: (request, options) => runCancellable(context, options, () => planSendOn(session, request, options)),
    sendOn: async (request, options) => (await calls.planSendOn(request, options)).send(options),
  }
  return calls
}
