import type { Address } from 'viem'
import { GhostError } from '../../protocol/error.ts'
import { supplyHistory } from '../actions/supply-history.ts'
import {
  type ControlChange,
  changeControl,
  checkNewOwner,
  listMinters,
  parseMinter,
  tokensOwnedBy,
} from '../actions/token-control.ts'
import { listTokens } from '../actions/token-list.ts'
import { NATIVE } from '../config/deployment.ts'
import { nobodyIssuesCoin, type TokenState, tokenState } from '../contracts/tokens.ts'
import { parseAddress } from '../core/address.ts'
import { withGhostErrors } from '../core/errors.ts'
import { type Context, checkedWallet, runCancellable, withWallet } from './context.ts'
import type { TokenControl } from './issuing-types.ts'
import type { CallOptions, WithWallet } from './types.ts'

export function tokenControl(context: Context): TokenControl {
  const { connection, scanner } = context

  async function issuedToken(name: string, options?: CallOptions) {
    const token = (await listTokens(context, options)).find(name)
    if (token.address === NATIVE) throw nobodyIssuesCoin()
    return token
  }

  const change = (
    request: WithWallet & { token: string },
    options: CallOptions | undefined,
    changeOf: (token: Address) => ControlChange | Promise<ControlChange>,
  ) =>
    withWallet(context, request, options, async (wallet, reporting) => {
      const { address } = await issuedToken(request.token, { signal: options?.signal })
      await changeControl(connection, wallet, address, await changeOf(address), reporting)
    })

  return {
    tokenInfo: (name, options) =>
      runCancellable(context, options, async () => {
        const token = await issuedToken(name, options)
        const [state, minters] = await Promise.all([
          tokenState(connection, token.address),
          listMinters(context, token.address),
        ])
        const { owner, ...rest } = state as TokenState
        return { token, owner: owner === NATIVE ? undefined : owner, minters, ...rest }
      }),

    tokensOf: (wallet, options) =>
      runCancellable(context, options, async () => {
        const address = parseAddress(wallet ?? '')
        const pool = await scanner.pool(options)
        const { at } = await listTokens(context, options, pool)
        const owned = await tokensOwnedBy(
          connection,
          address,
          pool.tokens.map((token) => token.address),
        )
        return pool.tokens
          .map((token) => ({
            ...at(token.address),
            isOwner: owned.includes(token.address),
            isDeployer: token.deployer === address,
          }))
          .filter(({ isOwner, isDeployer }) => isOwner || isDeployer)
      }),

    supplyHistory: (name, options) =>
      runCancellable(context, options, async () => supplyHistory(context, (await issuedToken(name, options)).address)),

    poolStats: (name, options) =>
      runCancellable(context, options, async () =>
        scanner.poolStats((await listTokens(context, options)).find(name).address),
      ),

    setMinter: (request, options) =>
      change(request, options, () => {
        if (typeof request.allowed !== 'boolean')
          throw new GhostError('INVALID_INPUT', 'Set `allowed` to true or false.')
        return { kind: 'minter', minter: parseMinter(request.minter ?? ''), allowed: request.allowed }
      }),

    transferOwnership: (request, options) =>
      change(request, options, async (token) => ({
        kind: 'transfer',
        to: (await checkNewOwner(context, request.to ?? '', token)).address,
      })),

    renounceOwnership: (request, options) => change(request, options, () => ({ kind: 'renounce' })),

    planDistribution: (request, options) =>
      runCancellable(context, options, async () => {
        const { list, source, name, columns, decimalComma, askAgain } = request
        const wallet = checkedWallet(request.wallet)
        if (source !== 'wallet' && source !== 'mint')
          throw new GhostError('INVALID_INPUT', 'Set `source` to “wallet” or to “mint”.')
        const file = typeof list === 'string' ? new TextEncoder().encode(list) : list
        if (!(file instanceof Uint8Array))
          throw new GhostError('INVALID_INPUT', 'Give the list as text or as a Uint8Array.')
        const token = await issuedToken(request.token, options)
        // Loaded on first use, since it brings the CSV parser.
        const { planDistribution } = await import('../actions/distribution.ts')
        const plan = await planDistribution(context, {
          sender: wallet.account.address,
          token,
          file,
          source,
          name,
          columns,
          decimalComma,
        })
        return {
          ...plan,
          token,
          send: (sending) => withGhostErrors(connection.chain.id, () => plan.send(wallet, { ...sending, askAgain })),
        }
      }),
  }
}
