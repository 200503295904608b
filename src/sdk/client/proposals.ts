import { GhostError } from '../../protocol/error.ts'
import type { Connection } from '../chain/connection.ts'
import { bookOf, closeProposal, isOpen, proposalState } from '../chain/proposals.ts'
import { openBridge } from '../contracts/bridge/sides.ts'
import { cancellable } from '../core/async.ts'
import { normalizeError, withGhostErrors } from '../core/errors.ts'
import type { Proposal, Proposals } from './wallet-types.ts'

async function listOpen(connection: Connection): Promise<Proposal[]> {
  const links = [connection, ...(connection.network.deployment.bridgeConfig ? openBridge(connection).remotes : [])]
  const open: Proposal[] = []
  for (const stored of (await bookOf(connection).list()).filter(isOpen)) {
    const { id, wallet, chainId, hash, createdAt, deadline, safe } = stored
    const link = links.find(({ chain }) => chain.id === chainId)
    // A chain that is down must not hide what may be waiting, there or elsewhere.
    const read = await (link && proposalState(link, stored))?.catch((error) =>
      normalizeError(error).code === 'RPC_UNAVAILABLE' ? undefined : Promise.reject(error),
    )
    const state = read ?? (hash ? 'waiting' : 'unanswered')
    if (state === 'executed' || state === 'failed' || state === 'rejected') continue
    const expiresAt = deadline === undefined ? undefined : 1000 * Number(deadline)
    open.push({ id, wallet, chainId, state, hash, createdAt, expiresAt, threshold: safe?.threshold })
  }
  return open
}

export function proposals(connection: Connection): Proposals {
  const guarded = <T>(work: () => Promise<T>) => withGhostErrors(connection.chain.id, work)
  return {
    list: (options) => guarded(() => cancellable(listOpen(connection), options?.signal)),
    markRejected: (id) =>
      guarded(async () => {
        if (!(await bookOf(connection).list()).some((one) => one.id === id))
          throw new GhostError('INVALID_INPUT', 'No proposal has this id. Take it from `proposals.list`.')
        await closeProposal(connection, id, 'rejected')
      }),
    discardDamaged: () => guarded(() => bookOf(connection).discardIfDamaged()),
  }
}
