// Sending money on from a forwarder: with its spend, or afterwards if the spend was submitted alone.
import { type Address, encodeFunctionData, zeroAddress } from 'viem'
import { GhostError } from '../../protocol/error.ts'
import {
  FORWARD_ACTIONS,
  type ForwardAction,
  forwarderAddress,
  forwarderKey,
  type Instruction,
  signInstruction,
} from '../../protocol/forwarder.ts'
import type { Forwarded } from '../account/forwarded.ts'
import type { ChainLink, Connection } from '../chain/connection.ts'
import { chainTime } from '../chain/time.ts'
import { checkNotTokenContract } from '../chain/token-contract.ts'
import { transact } from '../chain/transact.ts'
import { newDeadline, type Wallet } from '../chain/wallet.ts'
import { requireContract } from '../config/deployment.ts'
import { checkAmongOthers, checkCollateral, listRoutes } from '../contracts/bridge/routes.ts'
import { openBridge, sideOf } from '../contracts/bridge/sides.ts'
import { sleep } from '../core/async.ts'
import { withGhostErrors } from '../core/errors.ts'
import { ForwarderFactory } from '../generated/abis.ts'
import { openRelayer, type Quote } from '../service/relayer.ts'
import { relayedDeadline } from './deadline.ts'
import { chargesOf } from './fees.ts'
import { type ForwardingTarget, isSameTarget, reachedTarget, sentElsewhere } from './forwarding-match.ts'
import type { RunOptions } from './progress.ts'
import { checkRecipient } from './recipients.ts'
import { type Session, spendKeysOf, syncAccount } from './session.ts'

/** What a forwarder is to do with the money. */
export interface Onward {
  action: ForwardAction
  /** The router or the wrapper. */
  via: Address
  domain: number
  /** The bridge's fee, in the home chain's coin. */
  coin: bigint
}

const POLLS_BETWEEN_QUESTIONS = 6

export const PLAIN_TRANSFER: Onward = { action: 'transfer', via: zeroAddress, domain: 0, coin: 0n }

/** The chain on which a reveal's recipient is paid. */
export const arrivalChain = (connection: Connection, onward: Onward | undefined): ChainLink =>
  onward?.action === 'bridge' ? sideOf(openBridge(connection), onward.domain) : connection

/** Refuses to bridge `amount` unless the route works now. A stored plan can be older than the route's last change. */
export async function checkOnward(connection: Connection, { action, via, domain }: Onward, amount: bigint) {
  if (action !== 'bridge') return
  const bridge = openBridge(connection)
  const routes = await listRoutes(bridge)
  const route = routes.find((other) => other.router === via && other.domain === domain)
  if (!route) throw new GhostError('ROUTE_UNSAFE', 'This deployment no longer has the route of this transfer.')
  checkCollateral(route, await checkAmongOthers(bridge, routes, route), 'out', amount)
}

const factoryOf = ({ connection }: Session) =>
  requireContract(connection.network.deployment, 'FORWARDER_FACTORY_ADDRESS')

export const forwarderFor = (session: Session, nullifier: bigint) =>
  forwarderAddress(factoryOf(session), forwarderKey(spendKeysOf(session).entropy, nullifier).address)

type Order = Pick<Instruction, 'token' | 'recipient' | 'amount' | 'deadline'> & Partial<Instruction>

export function instruct(session: Session, nullifier: bigint, { action, via, domain }: Onward, order: Order) {
  const instruction = {
    action: FORWARD_ACTIONS.indexOf(action),
    via,
    domain,
    relayer: zeroAddress,
    fee: 0n,
    nonce: 0n,
    ...order,
  }
  const key = forwarderKey(spendKeysOf(session).entropy, nullifier)
  return signInstruction(key, { chainId: session.connection.chain.id, factory: factoryOf(session) }, instruction)
}

/** The coin that the bridge takes beyond what came with the spend. */
export function topUpFor({ spend, sent }: Forwarded, { coin }: Onward): bigint {
  const held = sent.length === 0 ? (spend.gasDrop ?? 0n) : 0n
  return coin > held ? coin - held : 0n
}

/** The owner has chosen another target, so the operation that filled the forwarder need not report that as a fault. */
async function stopSuperseded({ journal }: Session, { forwarder }: Forwarded, target: ForwardingTarget) {
  for (const operation of await journal.list()) {
    if (operation.kind !== 'reveal' || operation.closed !== 'done' || isSameTarget(operation, target)) continue
    if (operation.steps.some((step) => step.forwarder === forwarder))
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
  onward: Onward,
  to: Address,
  sender: Quote | Wallet,
  options: RunOptions = {},
) {
  const { connection } = session
  const { signal, pollInterval = 700 } = options
  const { spend, token, left, sent } = waiting
  const order = { token, recipient: to, nonce: BigInt(sent.length) }
  const value = topUpFor(waiting, onward)
  async function landed() {
    const { forwarded } = await syncAccount(session, { signal })
    const event = forwarded.find(({ forwarder }) => forwarder === waiting.forwarder)?.sent[sent.length]
    if (event && !reachedTarget(event, { to, onward })) throw sentElsewhere(event)
    return !!event
  }

  return withGhostErrors(connection.chain.id, async () => {
    await checkRecipient(session, to, token)
    if (await landed()) return
    await checkOnward(connection, onward, left)
    await stopSuperseded(session, waiting, { to, onward })
    if ('account' in sender) {
      await checkNotTokenContract(arrivalChain(connection, onward), to)
      const signed = await instruct(session, spend.nullifier, onward, {
        ...order,
        amount: left,
        deadline: await newDeadline(connection),
      })
      const data = encodeFunctionData({ abi: ForwarderFactory, functionName: 'forward', args: [signed] })
      return transact(connection, sender, { to: factoryOf(session), data, value }, landed, options)
    }
    const { fee } = chargesOf(sender, true)
    if (fee >= left)
      throw new GhostError('INSUFFICIENT_BALANCE', 'The relayer’s fee would take all of this. Send it from a wallet.')
    const relayer = openRelayer(connection.network, sender.url)
    const deadline = await relayedDeadline(connection, relayer, signal)
    const signed = await instruct(session, spend.nullifier, onward, {
      ...order,
      amount: left - fee,
      relayer: sender.relayer,
      fee,
      deadline,
    })
    if (await landed()) return
    const hash = await relayer.submitForward(signed, value, signal)
    for (let poll = 1; ; poll++) {
      // The relayer's word is only a reason to stop waiting, so the chain is read after it.
      const status = poll % POLLS_BETWEEN_QUESTIONS === 0 && (await relayer.status(hash, signal).catch(() => undefined))
      const isOver = status === 'failed' || (await chainTime(connection.client)) > deadline
      if (await landed()) return
      if (isOver) throw new GhostError('RELAY_FAILED', 'The relayer did not send this on.', { retryable: true })
      await sleep(pollInterval, signal)
    }
  })
}
