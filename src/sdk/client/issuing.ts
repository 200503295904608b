import { tokenInitCodeHash } from '../../protocol/salt.ts'
import { launchCost, runLaunch } from '../actions/launch.ts'
import { launchBatchSupport } from '../actions/launch-batch.ts'
import { listTokens } from '../actions/token-list.ts'
import { enableGhost, type Launch, launchStepsLeft, predictAddress, tokenCreationCode } from '../actions/tokens.ts'
import { planWalletTransfer } from '../actions/wallet-plan.ts'
import { checkNothingPending } from '../chain/wallet.ts'
import { checkIssuer } from '../contracts/tokens.ts'
import { parseAddress } from '../core/address.ts'
import { throwIfCancelled } from '../core/async.ts'
import { withGhostErrors } from '../core/errors.ts'
import { parseDecimals, parseSalt, parseTokenName, parseTokenSymbol } from '../core/token-details.ts'
import { chanceAfter, parsePattern } from '../miner/pattern.ts'
import { type Context, checkedAmount, checkedWallet, runCancellable } from './context.ts'
import type { Issuing, NewToken } from './issuing-types.ts'
import type { CallOptions } from './types.ts'
import { publicWalletPlan, walletOrder } from './wallet-transfers.ts'

async function identify({ connection }: Context, { name = '', symbol = '', decimals }: NewToken) {
  const details = {
    name: parseTokenName(name),
    symbol: parseTokenSymbol(symbol),
    decimals: parseDecimals(String(decimals)),
  }
  return { details, initCodeHash: tokenInitCodeHash(await tokenCreationCode(connection), details) }
}

/** A new token, and what is still to be done for it. */
export async function planLaunch(context: Context, request: Parameters<Issuing['deployToken']>[0]) {
  const { connection } = context
  const deployer = checkedWallet(request.wallet).account.address
  const { details, initCodeHash } = await identify(context, request)
  const salt = parseSalt(request.salt ?? '0', deployer)
  const supply = checkedAmount(request.supply ?? 0n, 'supply')
  const launch: Launch = { ...details, deployer, salt, supply, address: predictAddress(connection, salt, initCodeHash) }
  const steps = (await launchStepsLeft(connection, launch)).filter(
    (step) => step !== 'enable' || request.enable !== false,
  )
  return { launch, steps }
}

export function issuing(context: Context): Issuing {
  const { connection } = context
  const { deployment } = connection.network

  const call =
    <Request, T>(work: (request: Request, options: CallOptions) => Promise<T>) =>
    (request: Request, options: CallOptions = {}) =>
      withGhostErrors(connection.chain.id, () => {
        throwIfCancelled(options.signal)
        return work(request, options)
      })

  function reported({ signal, onProgress }: CallOptions) {
    onProgress?.({ stage: 'signing', step: 0 })
    return { signal, onProgress, onSent: () => onProgress?.({ stage: 'confirming', step: 0 }) }
  }

  const planMint: Issuing['planMint'] = (request, options) =>
    runCancellable(context, options, async () => {
      const token = (await listTokens(context, options)).find(request.token)
      const order = { ...walletOrder(request), token: token.address, amount: checkedAmount(request.amount) }
      return publicWalletPlan(context, await planWalletTransfer(context, { kind: 'mint', ...order }), token, request)
    })

  return {
    mineSalt: call(
      async ({ prefix = '', suffix = '', leadingZeros = 0, matchCase = false, ...request }, { signal, onProgress }) => {
        const pattern = parsePattern({ prefix, suffix, leadingZeros, matchCase })
        const { initCodeHash } = await identify(context, request)
        const job = {
          factory: deployment.contractAddresses.GHOST_ERC20_FACTORY_ADDRESS,
          deployer: parseAddress(request.deployer ?? ''),
          initCodeHash,
          pattern,
        }
        return context.mine(job, signal, ({ attempts, best }) =>
          onProgress?.({ stage: 'mining', fraction: chanceAfter(attempts, pattern), best }),
        )
      },
    ),

    estimateDeployment: call(async (request) => {
      const { launch, steps } = await planLaunch(context, request)
      const isBatch = await launchBatchSupport(context, checkedWallet(request.wallet), launch, steps)
      const cost = await launchCost(connection, launch, steps)
      return { address: launch.address, steps, confirmations: isBatch ? 1 : steps.length, ...cost }
    }),

    deployToken: call(async (request, options) => {
      const { launch, steps } = await planLaunch(context, request)
      // The supply may be on its way from another device, which this one has no record of.
      if (steps.includes('mint') && !steps.includes('deploy')) await checkNothingPending(connection, launch.deployer)
      const { enable, askAgain, discardDamaged } = request
      if (steps.length > 0)
        await runLaunch(context, checkedWallet(request.wallet), launch, {
          ...{ signal: options.signal, enable, askAgain, discardDamaged },
          onProgress: (stage, step) => options.onProgress?.({ stage, step: step ? steps.indexOf(step) : 0 }),
        })
      const { address, name, symbol, decimals } = launch
      return { address, name, symbol, decimals }
    }),

    enableToken: call(async (request, options) => {
      const wallet = checkedWallet(request.wallet)
      const { address } = (await listTokens(context, options)).find(request.token)
      await checkIssuer(connection, address, wallet.account.address, 'owner')
      await enableGhost(connection, wallet, address, reported(options))
    }),

    planMint,

    mint: async (request, options) => void (await (await planMint(request, options)).send(options)),
  }
}
