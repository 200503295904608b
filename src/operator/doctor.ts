import { existsSync } from 'node:fs'
import * as z from 'zod/mini'
import { nodePlatform } from '../node/platform.ts'
import { CIRCUITS, type Circuit } from '../protocol/circuits.ts'
import { GhostError } from '../protocol/error.ts'
import { type Check, checksOf, readDeployBlockHash } from '../sdk/chain/checks.ts'
import { type Connection, connectUnchecked } from '../sdk/chain/connection.ts'
import { clientOf, failover, openNodes } from '../sdk/chain/rpc.ts'
import { findDeployment } from '../sdk/client/context.ts'
import { type Deployment, NATIVE } from '../sdk/config/deployment.ts'
import { checkRoute, listRoutes } from '../sdk/contracts/bridge/routes.ts'
import { openBridge } from '../sdk/contracts/bridge/sides.ts'
import { errorDetails, normalizeError, unlessRefused } from '../sdk/core/errors.ts'
import { hashSchema } from '../sdk/core/schemas.ts'
import { CommitmentTree, SpendManyVault } from '../sdk/generated/abis.ts'
import { DEVELOPMENT_KEY_HASHES } from '../sdk/generated/verifier.ts'
import { createProver, type Prover, verifierHash } from '../sdk/prover/prover.ts'
import { type Listing, openRegistry } from '../sdk/service/registry.ts'
import { openRelayer } from '../sdk/service/relayer.ts'
import { requestJson } from '../sdk/service/request.ts'
import { memoryStore } from '../sdk/storage/store.ts'
import { createSyncEngine } from '../sdk/sync/engine.ts'
import type { Ledger } from '../sdk/sync/ledger.ts'
import { codeChecks, type Expected } from './code-checks.ts'
import { VERIFIER_KEYS } from './deploy-contracts.ts'
import { FINGERPRINTS } from './generated/fingerprints.ts'
import { checkKeyFiles } from './key-files.ts'
import { isLocalChain, tryVerifier, verifierNumbers } from './keys.ts'
import { RELEASE_1 } from './released/release-1.ts'
import { Warning } from './warning.ts'

export interface Finding {
  name: string
  status: 'ok' | 'warning' | 'mismatch'
  message?: string
}

const MOST_BLOCKS_BEHIND = 50n
/** Each takes two requests, and a relayer allows 100 a minute. */
const MOST_QUOTES = 30

const mismatch = (message: string) => new GhostError('CONFIG_INVALID', message)

function nodeChecks(deployment: Deployment): Check[] {
  const heights = openNodes(deployment).map((node) => clientOf(node).getBlockNumber())
  const highest = Promise.all(heights.map((height) => height.catch(() => 0n))).then((all) =>
    all.reduce((a, b) => (a > b ? a : b)),
  )
  return deployment.chainConfig.rpcUrls.map((url, at) => ({
    name: `RPC node ${new URL(url).host}`,
    async run() {
      const behind = (await highest) - (await (heights[at] as Promise<bigint>))
      if (behind > MOST_BLOCKS_BEHIND) throw new Warning(`It is ${behind} blocks behind another.`)
    },
  }))
}

/** Asks the vault, because a verifier that the settings leave out could empty it all the same. */
async function checkSpendManyVerifier({ client, network: { deployment, vault } }: Connection) {
  const key = VERIFIER_KEYS['spend-many']
  const named = deployment.contractAddresses[key]
  const actual = await unlessRefused(
    client.readContract({ abi: SpendManyVault, address: vault, functionName: 'spendManyVerifier' }),
  )
  if (actual !== named)
    throw mismatch(`${key} is ${named ?? 'missing'}, but the vault ${actual ? `uses ${actual}` : 'has no spendMany'}.`)
}

function keyChecks(connection: Connection, folder: URL, prover: Prover, circuit: Circuit): Check[] {
  const { chainConfig, testnet } = connection.network.deployment
  async function checkOrigin() {
    if ((await verifierHash(connection, 'provingKeyHash', circuit)) !== DEVELOPMENT_KEY_HASHES[circuit]) return
    const message = 'The verifier has the development key, whose maker could take all that is committed.'
    if (testnet || chainConfig.rpcUrls.every((url) => isLocalChain(chainConfig.chainId, url)))
      throw new Warning(message)
    throw mismatch(`${message} The chain is not local, and the settings do not say “testnet”.`)
  }
  async function checkFiles() {
    const files = await prover.check({}, circuit)
    await tryVerifier(connection, files, circuit)
    const published = await nodePlatform.load(new URL(`${circuit}.vkey.json`, folder), 'verification key')
    await checkKeyFiles(files, published, circuit)
  }
  const which = circuit === 'spend' ? '' : ` of ${circuit}`
  return [
    { name: `origin of the proving key${which}`, run: checkOrigin },
    { name: `proving files${which}`, run: checkFiles },
  ]
}

async function readPool({ network }: Connection): Promise<Ledger> {
  try {
    return (await createSyncEngine(network, memoryStore()).sync({ chainOnly: true, complete: true })).ledger
  } catch (error) {
    if (normalizeError(error).code !== 'SYNC_MISMATCH') throw error
    throw mismatch(
      `The logs from deployBlock (${network.deployment.chainConfig.deployBlock}) on do not give the vault’s state. It is later than the vault’s deployment, or the nodes lack old logs.`,
    )
  }
}

async function checkDeployBlockHash(client: Connection['client'], deployment: Deployment) {
  const actual = await readDeployBlockHash(client, deployment)
  const named = deployment.chainConfig.deployBlockHash
  if (named && named.toLowerCase() !== actual)
    throw mismatch(`deployBlockHash is ${named}, but that block’s hash is ${actual}.`)
}

async function checkDeployBlock({ client, network: { deployment, vault } }: Connection) {
  const blockNumber = BigInt(deployment.chainConfig.deployBlock) - 1n
  // Only an archive node can tell.
  if (blockNumber > 0n && (await client.getCode({ address: vault, blockNumber }).catch(() => undefined)))
    throw mismatch(`deployBlock is ${blockNumber + 1n}, but the vault was there before it.`)
}

function relayerChecks({ client, network }: Connection, listed: Promise<Listing[]> | undefined): Check[] {
  const { relayerConfig, tokenConfigs } = network.deployment
  if (!relayerConfig?.baseUrl)
    return [
      {
        name: 'relayer',
        run: () => Promise.reject(new Warning('There is none, so every spend shows the wallet that sends it.')),
      },
    ]
  const { baseUrl: url, endpoints, timeout } = relayerConfig
  const [service, relayer] = [{ name: 'relayer', url, timeout }, openRelayer(network)]
  async function run() {
    await relayer.info()
    const { root, size } = await requestJson(
      service,
      endpoints.treeStatus,
      z.object({ root: hashSchema, size: z.int() }),
    )
    if (
      size > 0 &&
      !(await client.readContract({
        abi: CommitmentTree,
        address: network.tree,
        functionName: 'isKnownRoot',
        args: [root],
      }))
    )
      throw mismatch('Its tree has a root that the vault never had.')
    const health = z.object({
      chains: z.array(z.object({ problems: z.array(z.string().check(z.regex(/^\w{1,40}$/))) })),
    })
    const problems = (await requestJson(service, endpoints.health, health)).chains.flatMap((chain) => chain.problems)
    if (problems.length > 0) throw mismatch(`It reports ${problems.join(', ')}.`)
    const listings = (await listed?.catch(() => [])) ?? []
    const symbols = new Map(Object.values(tokenConfigs).map(({ address, symbol }) => [address, symbol]))
    const tokens = new Set([...symbols.keys(), ...listings.flatMap(({ address, enabled }) => (enabled ? address : []))])
    const refusals = await Promise.all(
      [...tokens].slice(0, MOST_QUOTES).map((address) =>
        relayer.quote(address).then(
          () => [],
          () => symbols.get(address) ?? address,
        ),
      ),
    )
    if (refusals.flat().length > 0)
      throw new Warning(`It gives no quote for ${refusals.flat().join(', ')}. See its FEE_RATES.`)
  }
  return [{ name: `relayer ${new URL(url).host}`, run }]
}

function registryChecks(listed: Promise<Listing[]> | undefined, pool: Promise<Ledger>): Check[] {
  async function run() {
    const listings = (await listed) ?? []
    // A pool that cannot be read is a finding of its own.
    const tokens = await pool.then(
      (ledger) => ledger.tokens,
      () => undefined,
    )
    const strangers = listings.filter(({ address }) => tokens && address !== NATIVE && !tokens.has(address))
    if (strangers.length > 0)
      throw mismatch(
        `It lists tokens that are not this factory’s: ${strangers.map(({ address }) => address).join(', ')}.`,
      )
  }
  return listed ? [{ name: 'token registry', run }] : []
}

async function routeChecks(connection: Connection): Promise<Check[]> {
  if (!connection.network.deployment.bridgeConfig) return []
  const bridge = openBridge(connection)
  return listRoutes(bridge).then(
    (routes) =>
      routes.map((route) => ({
        name: `route of ${route.token} to domain ${route.domain}`,
        run: () => checkRoute(bridge, route),
      })),
    (error) => [{ name: 'bridge', run: () => Promise.reject(error) }],
  )
}

async function findingOf({ name, run }: Check): Promise<Finding> {
  try {
    await run()
    return { name, status: 'ok' }
  } catch (cause) {
    if (cause instanceof Warning) return { name, status: 'warning', message: cause.message }
    const error = normalizeError(cause)
    return {
      name,
      status: 'mismatch',
      message: (error.code === 'UNKNOWN' && errorDetails(error)?.split('\n')[0]) || error.message,
    }
  }
}

/** Checks a deployment against its chain, files and services, and continues past a mismatch where it can. */
export async function examine(source: string, onCheck: (name: string) => void): Promise<Finding[]> {
  const { deployment, url } = await findDeployment(nodePlatform, source)
  const findings = new Map<string, Finding>()
  const hasFailed = (name: string) => findings.get(name)?.status === 'mismatch'
  /** Returns how many checks passed. A check that has failed once is not run again. */
  async function runAll(checks: Check[]) {
    if (checks[0]) onCheck(checks[0].name)
    const open = checks.filter(({ name }) => !hasFailed(name))
    const results = await Promise.all(open.map(findingOf))
    for (const finding of results) if (!hasFailed(finding.name)) findings.set(finding.name, finding)
    return results.filter(({ status }) => status !== 'mismatch').length
  }
  const stopped = (why: string): Finding[] => [
    ...findings.values(),
    { name: 'all else', status: 'warning', message: `Not checked, since ${why}.` },
  ]

  if ((await runAll(nodeChecks(deployment))) === 0) return stopped('no node of this chain answers')
  const client = clientOf(failover(openNodes(deployment)))
  for (const stage of checksOf(client, deployment)) await runAll(stage)
  await runAll([{ name: 'chainConfig', run: () => checkDeployBlockHash(client, deployment) }])
  const connection = await connectUnchecked(client, deployment).catch(() => undefined)
  if (!connection) return stopped('the vaults or their block cannot be read')
  await runAll([{ name: VERIFIER_KEYS['spend-many'], run: () => checkSpendManyVerifier(connection) }])

  // A site must serve its own proving files, although the SDK could fall back on the package's.
  const isSite = url?.protocol === 'file:' && existsSync(new URL('index.html', url))
  const keyFolder = isSite ? new URL('zk/', url) : nodePlatform.provingFilesFor(url)
  const prover = createProver(connection, keyFolder, memoryStore(), nodePlatform.prove, nodePlatform.load)
  // A wrong setting and wrong proving files are findings of their own, and must not be blamed on sound contracts.
  const addresses = Object.fromEntries(Object.entries(deployment.contractAddresses).filter(([key]) => !hasFailed(key)))
  const circuits = CIRCUITS.filter((circuit) => circuit === 'spend' || addresses[VERIFIER_KEYS[circuit]])
  const keyNumbers: Expected['keyNumbers'] = {}
  for (const circuit of circuits)
    keyNumbers[VERIFIER_KEYS[circuit]] = await prover
      .check({}, circuit)
      .then(verifierNumbers)
      .catch(() => undefined)
  await runAll(codeChecks(client, deployment, { builds: [FINGERPRINTS, RELEASE_1], addresses, keyNumbers }))
  for (const circuit of circuits) await runAll(keyChecks(connection, keyFolder, prover, circuit))
  const pool = readPool(connection)
  await runAll([
    { name: 'the pool’s logs', run: () => pool },
    { name: 'deployBlock', run: () => checkDeployBlock(connection) },
  ])
  const listed = openRegistry(deployment)?.list()
  await runAll([...relayerChecks(connection, listed), ...registryChecks(listed, pool)])
  await runAll(await routeChecks(connection))
  return [...findings.values()]
}
