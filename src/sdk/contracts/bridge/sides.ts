import type { Address } from 'viem'
import { GhostError } from '../../../protocol/error.ts'
import type { ChainLink, Connection } from '../../chain/connection.ts'
import { clientOf, failover, openNodes } from '../../chain/rpc.ts'
import { type Deployment, viemChain } from '../../config/deployment.ts'
import { normalizeError } from '../../core/errors.ts'

/** One of the bridge's chains. */
export interface Side extends ChainLink {
  domain: number
  mailbox: Address
  merkleTreeHook?: Address
  checkpointUrl?: string
  mirrorFactory?: Address
}

/** A route's router and token on one chain. */
export interface RouteEnd {
  side: Side
  router: Address
  token: Address
}

export interface Bridge {
  connection: Connection
  home: Side
  remotes: Side[]
}

/** The chains that the settings name, without a word to any of them. */
export function remoteChains({ bridgeConfig }: Deployment) {
  return Object.entries(bridgeConfig?.hyperlane.remoteDomains ?? {}).map(([domain, remote]) => {
    const { chainId, name: chainName, nativeCurrency, rpcUrl } = remote
    const settings = { chainConfig: { chainId, chainName, nativeCurrency, rpcUrls: [rpcUrl], blockExplorerUrls: [] } }
    return { ...remote, domain: Number(domain), settings, chain: viemChain(settings) }
  })
}

/** One for each connection, so that its callers share what was read of the mailboxes. */
const bridges = new WeakMap<Connection, Bridge>()

/** Nothing is asked of a remote chain until it is needed, so one that is down stops nothing else. */
export function openBridge(connection: Connection): Bridge {
  const { deployment, rpc } = connection.network
  if (!deployment.bridgeConfig) throw new GhostError('UNSUPPORTED', 'This deployment has no bridge.')
  const { specterDomainId: domain, mailbox, merkleTreeHook, checkpointUrl } = deployment.bridgeConfig.hyperlane
  const { chain, client, proposals } = connection
  const bridge = bridges.get(connection) ?? {
    connection,
    home: { chain, client, proposals, domain, mailbox, merkleTreeHook, checkpointUrl },
    remotes: remoteChains(deployment).map(({ settings, ...side }) => ({
      ...side,
      proposals,
      client: clientOf(failover(openNodes(settings, { timeout: rpc.timeout }))),
    })),
  }
  bridges.set(connection, bridge)
  return bridge
}

export function sideOf({ home, remotes }: Bridge, domain: number): Side {
  const side = [home, ...remotes].find((other) => other.domain === domain)
  if (!side) throw new GhostError('UNSUPPORTED', `This deployment has no bridge to domain ${domain}.`)
  return side
}

/** Runs `work`, and names the chain if its node fails. */
export async function onSide<T>({ chain }: Side, work: () => Promise<T>): Promise<T> {
  try {
    return await work()
  } catch (cause) {
    const error = normalizeError(cause, chain.id)
    throw error.code === 'RPC_UNAVAILABLE'
      ? new GhostError(error.code, `${chain.name} does not answer. Try again later.`, error)
      : error
  }
}
