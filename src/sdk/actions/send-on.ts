// Sends on the money that waits in a forwarder, because its spend was submitted without the instruction.
import { type Address, encodeFunctionData } from 'viem'
import { GhostError } from '../../protocol/error.ts'
import { forwardingResultOf } from '../account/deliveries.ts'
import type { Forwarded } from '../account/forwarded.ts'
import { checkNotTokenContract } from '../chain/token-contract.ts'
import { transact } from '../chain/transact.ts'
import { newDeadline, type Wallet } from '../chain/wallet.ts'
import { withGhostErrors } from '../core/errors.ts'
import { ForwarderFactory } from '../generated/abis.ts'
import { relayedDeadline } from '../operations/deadline.ts'
import { chargesOf } from '../operations/fees.ts'
import {
  arrivalChain,
  checkForwarding,
  forwarderFactory,
  instruct,
  reachedTarget,
  sentElsewhere,
} from '../operations/forwarding.ts'
import type { Forwarding } from '../operations/operation.ts'
import type { RunOptions } from '../operations/progress.ts'
import { checkRecipient } from '../operations/recipients.ts'
import { followRelayed } from '../operations/relayer-wait.ts'
import { isSameTarget } from '../operations/select.ts'
import { type Session, syncAccount } from '../operations/session.ts'
import { openRelayer, type Quote } from '../service/relayer.ts'

/** The coin that the bridge takes beyond what came with the spend. */
export function topUpFor({ spend, sent }: Forwarded, { coin }: Forwarding): bigint {
  const held = sent.length === 0 ? (spend.gasDrop ?? 0n) : 0n
  return coin > held ? coin - held : 0n
}

/** The owner has chosen another target, so the operation that filled the forwarder need not report that as a fault. */
async function stopSuperseded(
  { journal }: Session,
  { forwarder }: Forwarded,
  target: { to: string; forwarding: Forwarding },
) {
  for (const operation of await journal.list()) {
    if (operation.kind !== 'forward' || operation.closed !== 'done' || isSameTarget(operation, target)) continue
    if (operation.steps.some((step) => step.recipient === forwarder))
      await journal.save({ ...operation, closed: 'stopped' })
  }
}

/**
 * Sends all that is left in a forwarder to `to`, through the relayer in a quote for `topUpFor`, or from a wallet. Each
 * attempt uses the same nonce, so only one can land. It throws if that one went elsewhere.
 */
export function sendOn(
  session: Session,
  waiting: Forwarded,
  forwarding: Forwarding,
  to: Address,
  sender: Quote | Wallet,
  options: RunOptions = {},
) {
  const { connection } = session
  const { signal } = options
  const { spend, token, left, sent } = waiting
  const order = { token, recipient: to, nonce: BigInt(sent.length) }
  const value = topUpFor(waiting, forwarding)
  async function landed(onBeat = false) {
    const { forwarded } = await syncAccount(session, { signal, onBeat })
    const event = forwarded.find(({ forwarder }) => forwarder === waiting.forwarder)?.sent[sent.length]
    const result = event && forwardingResultOf(event)
    if (result && !reachedTarget(result, to, forwarding)) throw sentElsewhere(result)
    return !!result
  }

  return withGhostErrors(connection.chain.id, async () => {
    await checkRecipient(session, to, token)
    if (await landed()) return
    await checkForwarding(connection, forwarding, left)
    await stopSuperseded(session, waiting, { to, forwarding })
    if ('account' in sender) {
      await checkNotTokenContract(arrivalChain(connection, forwarding), to)
      const deadline = await newDeadline(connection, sender)
      const signed = await instruct(session, spend.nullifier, forwarding, { ...order, amount: left, deadline })
      const expiring = { name: `${spend.nullifier} ${order.nonce}`, deadline }
      const data = encodeFunctionData({ abi: ForwarderFactory, functionName: 'forward', args: [signed] })
      return transact(connection, sender, { to: forwarderFactory(session), data, value }, landed, {
        ...options,
        expiring,
      })
    }
    const { fee } = chargesOf(sender, true)
    if (fee >= left)
      throw new GhostError('INSUFFICIENT_BALANCE', 'The relayer’s fee would take all of this. Send it from a wallet.')
    const relayer = openRelayer(connection.network, sender.url)
    const deadline = await relayedDeadline(connection, relayer, signal)
    const signed = await instruct(session, spend.nullifier, forwarding, {
      ...order,
      amount: left - fee,
      relayer: sender.relayer,
      fee,
      deadline,
    })
    if (await landed()) return
    const hash = await relayer.submitForward(signed, value, signal)
    if (
      (await followRelayed({ session, options, isSettled: () => landed(true) }, relayer, hash, deadline)) !== 'landed'
    )
      throw new GhostError('RELAY_FAILED', 'The relayer did not send this on.', { retryable: true })
  })
}
