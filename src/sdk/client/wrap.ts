// The wrappers' calls that need no private account.

import { GhostError } from '../../protocol/error.ts'
import { listTokens } from '../actions/token-list.ts'
import { planWalletTransfer } from '../actions/wallet-plan.ts'
import { createWrapper, findWrappable, listWrappings } from '../contracts/wrappers.ts'
import { parseAddress } from '../core/address.ts'
import { tidy } from '../core/text.ts'
import { underlyingAsset } from './assets.ts'
import { type Context, checkedWallet, runCancellable } from './context.ts'
import { checkedSpendAmount } from './transfers.ts'
import type { CallOptions } from './types.ts'
import { publicWalletPlan, walletOrder } from './wallet-transfers.ts'
import type { Wrapper, Wrapping } from './wrap-types.ts'

async function listWrappers(context: Context, options?: CallOptions) {
  // In this order, so that the token of a new wrapper is known.
  const wrappings = await listWrappings(context.connection)
  const tokens = await listTokens(context, options)
  const wrappers = wrappings.map(
    ({ wrapper, underlying, token }): Wrapper => ({ address: wrapper, underlying, token: tokens.at(token) }),
  )
  return { wrappers, tokens }
}

/** The wrapper of an ERC-20 or of a ghost token. It reads the whole list, so that no node learns which. */
export async function wrapperNamed(context: Context, name: string, options?: CallOptions): Promise<Wrapper> {
  const { wrappers, tokens } = await listWrappers(context, options)
  const text = tidy(String(name ?? ''))
  const address = /^0x[0-9a-f]{20}/i.test(text) ? parseAddress(text) : tokens.find(text).address
  const found = wrappers.find(({ underlying, token }) => underlying === address || token.address === address)
  if (found) return found
  throw new GhostError('INVALID_INPUT', 'This token has no wrapper, and wraps no other.', { reason: 'NO_WRAPPER' })
}

export function wrapping(context: Context): Wrapping {
  const { connection } = context
  const calls: Wrapping = {
    wrappers: (options) =>
      runCancellable(context, options, async () => (await listWrappers(context, options)).wrappers),

    findWrapper: (address, options) =>
      runCancellable(context, options, async () => {
        const { underlying, wrapping } = await findWrappable(connection, parseAddress(String(address ?? '')))
        return { underlying, wrapper: wrapping && (await wrapperNamed(context, underlying.address, options)) }
      }),

    createWrapper: (request, options) =>
      runCancellable(context, options, async () => {
        const [wallet, underlying] = [checkedWallet(request.wallet), parseAddress(String(request.underlying ?? ''))]
        options?.onProgress?.({ stage: 'signing' })
        await createWrapper(connection, wallet, underlying, options)
        return wrapperNamed(context, underlying, options)
      }),

    planUnwrap: (request, options) =>
      runCancellable(context, options, async () => {
        const { address: wrapper, token, underlying } = await wrapperNamed(context, request.token, options)
        const order = { ...walletOrder(request), token: token.address, amount: checkedSpendAmount(request.amount) }
        const planned = await planWalletTransfer(context, { kind: 'unwrap', ...order, wrapper })
        return { ...publicWalletPlan(context, planned, token, request), arrivesAs: underlyingAsset(token, underlying) }
      }),

    unwrap: async (request, options) => (await calls.planUnwrap(request, options)).send(options),
  }
  return calls
}
