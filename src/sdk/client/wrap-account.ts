// Wrapping into a private account, and unwrapping out of it.

import { publicBalance } from '../contracts/tokens.ts'
import { checkExactForKey } from '../operations/plan.ts'
import { type Session, signerOf } from '../operations/session.ts'
import { underlyingAsset } from './assets.ts'
import { forwardingsOf, unwrapForwarding } from './bridge-forwarders.ts'
import { type Context, checkedWallet, runCancellable, type SendInTurn } from './context.ts'
import { checkedSpendAmount, publicPlan } from './transfers.ts'
import type { Receipt } from './types.ts'
import { wrapperNamed } from './wrap.ts'
import type { AccountWrapping } from './wrap-types.ts'

export function accountWrapping(context: Context, session: Session, sendInTurn: SendInTurn): AccountWrapping {
  const calls: AccountWrapping = {
    planWrap: (asked, options) =>
      runCancellable(context, options, async () => {
        const { wallet, idempotencyKey } = asked
        signerOf(session)
        checkExactForKey(asked)
        const payer = checkedWallet(wallet).account.address
        const { address: wrapper, underlying, token } = await wrapperNamed(context, asked.token, options)
        const given = checkedSpendAmount(asked.amount)
        const amount = given === 'max' ? await publicBalance(context.connection, underlying, payer) : given
        const wrapping = { underlying, wrapper, token: token.address }
        const request = { kind: 'wrap', wrapping, amount, payer, idempotencyKey } as const
        const plan = await publicPlan(context, { session, request, token, wallet }, options)
        return { ...plan, paidWith: underlyingAsset(token, underlying) }
      }),
    wrap: (request, options) => sendInTurn(() => calls.planWrap(request, options), options),

    planUnwrap: (asked, options) =>
      runCancellable(context, options, async () => {
        const { to, idempotencyKey, wallet, relayer, maxFee } = asked
        signerOf(session)
        const { token } = await wrapperNamed(context, asked.token, options)
        const amount = checkedSpendAmount(asked.amount)
        const { forwarding, arrivesAs } = await unwrapForwarding(session, token)
        const request = { kind: 'forward', token: token.address, amount, to, forwarding, idempotencyKey } as const
        const afterwards = async (receipt: Receipt) => void (await forwardingsOf(session, receipt))
        const plan = await publicPlan(
          context,
          { session, request, token, wallet, relayer, maxFee, afterwards },
          options,
        )
        return { ...plan, arrivesAs }
      }),
    unwrap: (request, options) => sendInTurn(() => calls.planUnwrap(request, options), options),
  }
  return calls
}
