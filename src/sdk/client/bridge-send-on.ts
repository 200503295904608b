import { GhostError } from '../../protocol/error.ts'
import { forwardingResultOf } from '../account/deliveries.ts'
import type { Forwarded } from '../account/forwarded.ts'
import type { AccountView } from '../account/view.ts'
import { sendOn, topUpFor } from '../actions/send-on.ts'
import { checkFee, quoteFor } from '../actions/sending.ts'
import { listTokens } from '../actions/token-list.ts'
import { parseAddress } from '../core/address.ts'
import { withGhostErrors } from '../core/errors.ts'
import { chargesOf } from '../operations/fees.ts'
import {
  arrivalChain,
  checkForwarding,
  PLAIN_TRANSFER,
  reachedTarget,
  sentElsewhere,
} from '../operations/forwarding.ts'
import { checkRecipient } from '../operations/recipients.ts'
import { type Session, signerOf, syncAccount } from '../operations/session.ts'
import type { ForwardingEvent } from '../sync/events.ts'
import { ghostAsset } from './assets.ts'
import { bridgeForwarding, followForwarding, unwrapForwarding, type Way } from './bridge-forwarders.ts'
import type { BridgeOptions, SendOnPlan, SendOnRequest } from './bridge-types.ts'
import { checkedAmount, checkedWallet } from './context.ts'
import type { CallOptions, KnownToken } from './types.ts'

function forwarderIn({ forwarded }: AccountView, address: string): Forwarded {
  const found = forwarded.find(({ forwarder }) => forwarder === address)
  if (!found) throw new GhostError('INVALID_INPUT', 'This account has no forwarder at this address.')
  return found
}

async function forwardingFor(session: Session, token: KnownToken, { action, chain }: SendOnRequest): Promise<Way> {
  if (action === 'bridge') return bridgeForwarding(session, token, chain)
  if (action === 'unwrap') return unwrapForwarding(session, token)
  if (action === 'transfer') return { forwarding: PLAIN_TRANSFER, arrivesAs: ghostAsset(token) }
  throw new GhostError('INVALID_INPUT', 'The action is bridge, unwrap or transfer.')
}

export async function planSendOn(session: Session, request: SendOnRequest, options?: CallOptions): Promise<SendOnPlan> {
  const { connection } = session
  const { action, wait } = request
  signerOf(session)
  const view = await syncAccount(session, options)
  const waiting = forwarderIn(view, parseAddress(String(request.forwarder ?? '')))
  const { forwarder, left, sent } = waiting
  const token = (await listTokens(session, options, view)).at(waiting.token)
  const to = await checkRecipient(session, String(request.to ?? ''), token.address, view)
  const { forwarding, arrivesAs } = await forwardingFor(session, token, request)
  const wallet = request.wallet && checkedWallet(request.wallet)

  const earlier = left === 0n ? sent.at(-1) : undefined
  const result = earlier && forwardingResultOf(earlier)
  if (result && !reachedTarget(result, to, forwarding)) throw sentElsewhere(result)
  const sender = { byWallet: !!wallet, relayer: request.relayer, gasDrop: wallet ? 0n : topUpFor(waiting, forwarding) }
  const quote = earlier ? undefined : await quoteFor(connection, sender, { token: token.address }, options?.signal)
  const { fee } = earlier ?? chargesOf(quote, true)
  const amount = earlier?.amount ?? left - fee
  if (!earlier) {
    if (amount <= 0n)
      throw new GhostError('INSUFFICIENT_BALANCE', 'The relayer’s fee would take all of this. Send it from a wallet.')
    const { maxFee } = request
    checkFee({ fee, amount }, token, maxFee === undefined ? undefined : checkedAmount(maxFee, 'highest fee'))
    await checkForwarding(connection, forwarding, left)
  }
  const summary = { forwarder, action, token, amount, fee, to, resumed: !!earlier }

  async function send(sending: BridgeOptions = {}) {
    if (!earlier) {
      sending.onProgress?.({ stage: quote ? 'relaying' : 'signing' })
      await sendOn(session, waiting, forwarding, to, quote ?? checkedWallet(wallet), sending)
    }
    const event = earlier ?? (forwarderIn(await syncAccount(session), forwarder).sent[sent.length] as ForwardingEvent)
    const receipt = { ...summary, amount: event.amount, fee: event.fee, transaction: event.transaction }
    if (action !== 'bridge') return receipt
    const target = { domain: forwarding.domain, createdAt: Date.now() }
    return { ...receipt, message: await followForwarding(session, event, target, { ...sending, wait }) }
  }

  return {
    ...summary,
    destination: arrivalChain(connection, forwarding).chain,
    arrivesAs,
    relayer: quote?.url,
    send: (sending) => withGhostErrors(connection.chain.id, () => send(sending)),
  }
}
