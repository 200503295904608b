// Reads and checks what `bridge deploy` is asked for, before anything is sent or written.
import { type Address, erc20Abi, getContract, http, type LocalAccount, zeroAddress } from 'viem'
import { GhostError } from '../protocol/error.ts'
import type { ChainLink, Connection } from '../sdk/chain/connection.ts'
import { clientOf, failover, openNodes } from '../sdk/chain/rpc.ts'
import type { BridgeConfig } from '../sdk/config/bridge.ts'
import { viemChain } from '../sdk/config/deployment.ts'
import { MAILBOX, ROUTER, SAMPLE_AMOUNTS, sampleMessage } from '../sdk/contracts/bridge/hyperlane.ts'
import { refusalByModule } from '../sdk/contracts/bridge/security-module.ts'
import { onSide, type Side } from '../sdk/contracts/bridge/sides.ts'
import { unlessRefused } from '../sdk/core/errors.ts'
import { displayableDetails, parseDecimals, parseTokenName, parseTokenSymbol } from '../sdk/core/token-details.ts'
import type { RouterSettings } from './bridge-contracts.ts'

/** One chain's part of the request. What is left out comes from the deployment's `bridgeConfig`. */
export interface ChainRequest extends RouterSettings {
  mailbox?: Address
  merkleTreeHook?: Address
  checkpointUrl?: string
}

export interface RouteRequest {
  account: LocalAccount
  out: string
  /** The ERC-20 on the other chain. */
  asset: Address
  /** For the round trip, in whole tokens as typed. */
  amount: string
  home: ChainRequest
  /** `publicRpc` is the URL to publish in the settings. */
  remote: ChainRequest & { rpc: string; publicRpc?: string; name?: string; coin?: string }
  /** The ghost token's. */
  name?: string
  symbol?: string
  issuerRoutes?: boolean
  keepOwnership?: boolean
  patienceSeconds?: number
}

export const refused = (message: string) => new GhostError('CONFIG_INVALID', message)

type Known = Pick<BridgeConfig['hyperlane'], 'mailbox' | 'merkleTreeHook' | 'checkpointUrl'>

async function readSide(link: ChainLink, asked: ChainRequest, known: Known | undefined, flag: string): Promise<Side> {
  const { client, chain } = link
  const {
    mailbox = known?.mailbox,
    merkleTreeHook = known?.merkleTreeHook,
    checkpointUrl = known?.checkpointUrl,
  } = asked
  if (!mailbox) throw refused(`Name Hyperlane’s mailbox on ${chain.name} with ${flag}.`)
  if (known && known.mailbox !== mailbox)
    throw refused(
      `The deployment’s routes use the mailbox ${known.mailbox} on ${chain.name}, and it can have only one.`,
    )
  const domain = await unlessRefused(
    client.readContract({ abi: MAILBOX, address: mailbox, functionName: 'localDomain' }),
  )
  // Hyperlane's routers and hooks have a domain too.
  const module = await unlessRefused(
    client.readContract({ abi: MAILBOX, address: mailbox, functionName: 'defaultIsm' }),
  )
  if (domain === undefined || !module) throw refused(`${mailbox} is no Hyperlane mailbox on ${chain.name}.`)
  const mailboxOf = (address: Address) => client.readContract({ abi: ROUTER, address, functionName: 'mailbox' })
  if (merkleTreeHook && (await unlessRefused(mailboxOf(merkleTreeHook))) !== mailbox)
    throw refused(`${merkleTreeHook} is no Merkle tree hook of the mailbox on ${chain.name}.`)
  return { chain, client, domain, mailbox, merkleTreeHook, checkpointUrl }
}

/** Both chains, and the other one's entry for `remoteDomains`. */
export async function readChains(connection: Connection, request: RouteRequest) {
  const { rpc, publicRpc, coin } = request.remote
  const before = connection.network.deployment.bridgeConfig?.hyperlane
  const asking = http(rpc)({}).request({ method: 'eth_chainId' })
  const silent = () => Promise.reject(refused(`The node at --remote-rpc (${new URL(rpc).host}) gives no chain id.`))
  const chainId = Number(await asking.catch(silent))
  if (chainId === connection.chain.id) throw refused('--remote-rpc is a node of the deployment’s own chain.')
  const known = Object.values(before?.remoteDomains ?? {}).find((other) => other.chainId === chainId)
  const listed = known ?? Object.values(await import('viem/chains')).find(({ id }) => id === chainId)
  const name = request.remote.name ?? listed?.name ?? `Chain ${chainId}`
  const nativeCurrency = coin
    ? { name: coin, symbol: coin, decimals: 18 }
    : (listed?.nativeCurrency ?? { name: 'Ether', symbol: 'ETH', decimals: 18 })
  const settings = { chainConfig: { chainId, chainName: name, nativeCurrency, rpcUrls: [rpc], blockExplorerUrls: [] } }
  const link = { chain: viemChain(settings), client: clientOf(failover(openNodes(settings, { timeout: 60_000 }))) }

  const home = await readSide(connection, request.home, before, '--mailbox')
  const remote = await readSide(link, request.remote, known, '--remote-mailbox')
  const holder = before?.remoteDomains[remote.domain]
  if (remote.domain === home.domain || (holder && holder !== known))
    throw refused(`The mailbox on ${name} has the domain ${remote.domain}, which is another chain’s.`)
  const { mailbox, merkleTreeHook, checkpointUrl } = remote
  const rpcUrl = publicRpc ?? known?.rpcUrl ?? rpc
  const entry = { ...known, chainId, name, rpcUrl, nativeCurrency, mailbox, merkleTreeHook, checkpointUrl }
  return { home, remote, entry }
}

/** The ghost token that the asset gets. */
export async function readTokenDetails(remote: Side, { asset, name, symbol }: RouteRequest) {
  const { read } = getContract({ abi: erc20Abi, address: asset, client: remote.client })
  const [decimals, assetName, assetSymbol] = await onSide(remote, () =>
    Promise.all([unlessRefused(read.decimals()), unlessRefused(read.name()), unlessRefused(read.symbol())]),
  )
  if (decimals === undefined) throw refused(`${asset} is no ERC-20 on ${remote.chain.name}.`)
  if (!(name ?? assetName) || !(symbol ?? assetSymbol))
    throw refused('The asset’s name or symbol cannot be read. Give the ghost token’s with --name and --symbol.')
  const own = displayableDetails({ name: `Ghost ${assetName}`, symbol: `g${assetSymbol}` })
  return {
    name: parseTokenName(name ?? own.name),
    symbol: parseTokenSymbol(symbol ?? own.symbol),
    decimals: parseDecimals(String(decimals)),
  }
}

/** Refuses a security module that could accept nothing from `origin`. Without one, it asks the mailbox's default. */
export async function checkModule(origin: Side, destination: Side, module: Address | undefined, flag: string) {
  const { client, mailbox, chain } = destination
  const root =
    module && module !== zeroAddress
      ? module
      : await client.readContract({ abi: MAILBOX, address: mailbox, functionName: 'defaultIsm' })
  // The routers do not exist yet, so the mailboxes stand in for them.
  const at = (side: Side) => ({ domain: side.domain, router: side.mailbox })
  for (const amount of SAMPLE_AMOUNTS) {
    const message = sampleMessage(at(origin), at(destination), amount)
    const refusal = await refusalByModule(client, root, message)
    if (refusal)
      throw new GhostError(
        'ROUTE_UNSAFE',
        `${chain.name} would not accept messages from ${origin.chain.name}, because its security module ${refusal}. Name another with ${flag}.`,
      )
  }
}
