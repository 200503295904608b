// Sends a small amount over a new route and back. Only a delivery shows that validators and a relayer are running.
import { type Address, encodeFunctionData, erc20Abi, type Hex, isAddressEqual, keccak256, parseEventLogs } from 'viem'
import { GhostError } from '../protocol/error.ts'
import { quoteFees } from '../sdk/contracts/bridge/fees.ts'
import { MAILBOX, ROUTER, toWord } from '../sdk/contracts/bridge/hyperlane.ts'
import { publicBalance } from '../sdk/contracts/tokens.ts'
import { sleep } from '../sdk/core/async.ts'
import type { RecordedChain } from './bridge-record.ts'

const POLL_MILLISECONDS = 1000

export interface TripEnd {
  side: RecordedChain
  router: Address
  token: Address
}

export interface Trip {
  amount: bigint
  /** How long to wait for each delivery. */
  patienceSeconds: number
  onStep(step: string): void
}

async function dispatch(origin: TripEnd, destination: TripEnd, amount: bigint, name: string): Promise<Hex> {
  const { side, router, token } = origin
  const step = `Sending ${name}`
  const { fee, tokenFee } = await quoteFees({ origin, destination }, side.deployer, amount)
  if (!side.steps().includes(step)) {
    if ((await publicBalance(side, token, side.deployer)) < amount + tokenFee)
      throw new GhostError(
        'INSUFFICIENT_BALANCE',
        `The deployer holds too little of ${token} on ${side.chain.name} for the round trip.`,
      )
    const data = encodeFunctionData({ abi: erc20Abi, functionName: 'approve', args: [router, amount + tokenFee] })
    await side.send({ to: token, data }, `Approving ${name}`)
  }
  const args = [destination.side.domain, toWord(side.deployer), amount] as const
  const call = {
    to: router,
    data: encodeFunctionData({ abi: ROUTER, functionName: 'transferRemote', args }),
    value: fee,
  }
  const { logs } = await side.send(call, step)
  const [event] = parseEventLogs({ abi: MAILBOX, eventName: 'Dispatch', logs }).filter(({ address }) =>
    isAddressEqual(address, side.mailbox),
  )
  if (!event) throw new GhostError('ROUTE_UNSAFE', `The mailbox on ${side.chain.name} dispatched no message.`)
  return keccak256(event.args.message)
}

async function waitForDelivery({ client, mailbox, chain }: RecordedChain, id: Hex, { patienceSeconds, onStep }: Trip) {
  const giveUpAt = Date.now() + 1000 * patienceSeconds
  const isDelivered = () =>
    client.readContract({ abi: MAILBOX, address: mailbox, functionName: 'delivered', args: [id] })
  // A node that fails only makes the wait longer, until the last look.
  while (!(await isDelivered().catch((error) => (Date.now() < giveUpAt ? false : Promise.reject(error))))) {
    if (Date.now() >= giveUpAt)
      throw new GhostError(
        'ROUTE_UNSAFE',
        `The message ${id} was not delivered on ${chain.name} within ${patienceSeconds} seconds. Check that validators and a relayer serve both chains. The deployer still owns the route.`,
        { retryable: true },
      )
    onStep(`Waiting for the delivery on ${chain.name}`)
    await sleep(POLL_MILLISECONDS)
  }
}

/**
 * Returns the ids of both messages, once they are delivered. `check` runs after each. A second run follows the same
 * messages, unless a setting has changed since: they then say nothing about the route as it is.
 */
export async function makeRoundTrip(home: TripEnd, remote: TripEnd, trip: Trip, check: () => Promise<void>) {
  const settings = [home, remote].flatMap(({ side }) => side.steps()).filter((step) => step.startsWith('Setting '))
  // A new route has one setting on each chain.
  const name = `the trial amount${settings.length > 2 ? ` after ${settings.length} settings` : ''}`
  const messages: Hex[] = []
  for (const [origin, destination] of [
    [remote, home],
    [home, remote],
  ] as const) {
    const id = await dispatch(origin, destination, trip.amount, name)
    await waitForDelivery(destination.side, id, trip)
    await check()
    messages.push(id)
  }
  return messages
}
