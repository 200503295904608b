import { GhostError } from '../../protocol/error.ts'
import { tokenInitCodeHash } from '../../protocol/salt.ts'
import { listTokens } from '../actions/token-list.ts'
import {
  enableGhost,
  type Launch,
  launchStepsLeft,
  mint,
  predictAddress,
  runLaunchStep,
  tokenCreationCode,
} from '../actions/tokens.ts'
import { checkNothingPending } from '../chain/wallet.ts'
import { checkIssuer } from '../contracts/tokens.ts'
import { parseAddress } from '../core/address.ts'
import { throwIfCancelled } from '../core/async.ts'
import { withGhostErrors } from '../core/errors.ts'
import { parseDecimals, parseSalt, parseTokenName, parseTokenSymbol } from '../core/token-details.ts'
import { chanceAfter, parsePattern } from '../miner/pattern.ts'
import { checkRecipient } from '../operations/recipients.ts'
import { type Context, checkedAmount, checkedWallet } from './context.ts'
import type { Issuing, NewToken } from './issuing-types.ts'
import type { CallOptions, WithWallet } from './types.ts'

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

  function reported({ signal, onProgress }: CallOptions, step = 0) {
    onProgress?.({ stage: 'signing', step })
    return { signal, onSent: () => onProgress?.({ stage: 'confirming', step }) }
  }

  async function issuedBy(
    { token, wallet }: WithWallet & { token: string },
    role: 'owner' | 'minter',
    options: CallOptions,
  ) {
    const { address } = (await listTokens(context, options)).find(token)
    await checkIssuer(connection, address, checkedWallet(wallet).account.address, role)
    return address
  }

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
        return context.mine(job, signal, ({ attempts }) =>
          onProgress?.({ stage: 'mining', fraction: chanceAfter(attempts, pattern) }),
        )
      },
    ),

    deployToken: call(async (request, options) => {
      const { launch, steps } = await planLaunch(context, request)
      if (steps.includes('mint') && !steps.includes('deploy')) await checkNothingPending(connection, launch.deployer)
      for (const [at, step] of steps.entries())
        await runLaunchStep(connection, checkedWallet(request.wallet), launch, step, reported(options, at))
      const { address, name, symbol, decimals } = launch
      return { address, name, symbol, decimals }
    }),

    enableToken: call(async (request, options) =>
      enableGhost(
        connection,
        checkedWallet(request.wallet),
        await issuedBy(request, 'owner', options),
        reported(options),
      ),
    ),

    mint: call(async (request, options) => {
      const [token, amount] = [await issuedBy(request, 'minter', options), checkedAmount(request.amount)]
      if (amount === 0n) throw new GhostError('INVALID_AMOUNT', 'The amount must be more than zero.')
      const order = {
        token,
        amount,
        to: await checkRecipient(context, request.to ?? '', token),
        afterBlock: await connection.client.getBlockNumber(),
      }
      await mint(connection, checkedWallet(request.wallet), order, reported(options))
    }),
  }
}
