// What a router charges for a transfer.
import { type Address, getContract, zeroAddress } from 'viem'
import { GhostError } from '../../../protocol/error.ts'
import { unlessRefused } from '../../core/errors.ts'
import { ROUTER, SAMPLE_AMOUNTS, toWord } from './hyperlane.ts'
import { onSide, type RouteEnd } from './sides.ts'

export interface BridgeFees {
  /** In the coin of the chain that the transfer starts on. */
  fee: bigint
  /** In the token that is sent, on top of the amount. */
  tokenFee: bigint
}

export interface Ends {
  origin: RouteEnd
  destination: RouteEnd
}

/** Each try comes closer by the fee's rate, so this settles a fee of 1% on 32 digits. */
const MOST_TRIES = 16

const routerAt = ({ side, router }: RouteEnd) => getContract({ abi: ROUTER, address: router, client: side.client }).read

/** Undefined if the router gives no price, or one that cannot be paid in the coin and the token. */
export function readFees({ origin, destination }: Ends, to: Address, amount: bigint): Promise<BridgeFees | undefined> {
  const read = routerAt(origin)
  const { domain } = destination.side
  return onSide(origin.side, async () => {
    const quotes = await unlessRefused(read.quoteTransferRemote([domain, toWord(to), amount]))
    if (!quotes) {
      // Routers from before that function take no tokens. On one that has a fee recipient, the quote itself failed.
      const [fee, feeRecipient = zeroAddress] = await Promise.all([
        unlessRefused(read.quoteGasPayment([domain])),
        unlessRefused(read.feeRecipient()),
      ])
      return fee === undefined || feeRecipient !== zeroAddress ? undefined : { fee, tokenFee: 0n }
    }
    const totals = new Map<Address, bigint>()
    for (const quote of quotes)
      if (quote.amount) totals.set(quote.token, (totals.get(quote.token) ?? 0n) + quote.amount)
    // The token's entries include the amount itself. A router that burns without an allowance may list none.
    const tokenFee = (totals.get(origin.token) ?? amount) - amount
    if (tokenFee < 0n || [...totals.keys()].some((token) => token !== zeroAddress && token !== origin.token)) return
    return { fee: totals.get(zeroAddress) ?? 0n, tokenFee }
  })
}

/** The node sees the recipient and the amount, so this is only for a transfer that is public anyway. */
export async function quoteFees(ends: Ends, to: Address, amount: bigint): Promise<BridgeFees> {
  const fees = await readFees(ends, to, amount)
  if (fees) return fees
  throw new GhostError(
    'ROUTE_UNSAFE',
    `The router on ${ends.origin.side.chain.name} gives no price for this transfer that can be paid in the chain’s coin and the token itself.`,
  )
}

/** The most that `held` can send, since the fee comes on top and may depend on the amount. Zero if the fee takes all. */
export async function mostToBridge(ends: Ends, to: Address, held: bigint): Promise<bigint> {
  const tried = new Set<bigint>()
  let best = 0n
  for (let amount = held; amount > 0n && !tried.has(amount) && tried.size < MOST_TRIES; ) {
    tried.add(amount)
    const { tokenFee } = await quoteFees(ends, to, amount)
    if (amount + tokenFee <= held && amount > best) best = amount
    amount = tokenFee < held ? held - tokenFee : amount / 2n
  }
  return best
}

/**
 * A forwarder approves exactly the amount that it sends, and pays exactly `quoteGasPayment`. Its code cannot change, so
 * it cannot use a router that asks for more. No request names the real amount or recipient.
 */
export async function checkForwarderCanPay(ends: Ends) {
  const { origin, destination } = ends
  const [paid, ...samples] = await Promise.all([
    onSide(origin.side, () => unlessRefused(routerAt(origin).quoteGasPayment([destination.side.domain]))),
    ...SAMPLE_AMOUNTS.map((amount) => readFees(ends, destination.router, amount)),
  ])
  if (paid !== undefined && samples.every((fees) => fees?.tokenFee === 0n && fees.fee <= paid)) return
  throw new GhostError(
    'ROUTE_UNSAFE',
    'This route charges a fee that a private transfer cannot pay. Reveal the money to a wallet, and bridge it from there, which is public.',
    { reason: 'ROUTE_CHARGES_FEE' },
  )
}
