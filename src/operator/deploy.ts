import { existsSync, readdirSync } from 'node:fs'
import { chmod, cp, mkdir } from 'node:fs/promises'
import { join, resolve } from 'node:path'
import { http, type LocalAccount, numberToHex } from 'viem'
import { SITE } from '../node/paths.ts'
import { GhostError } from '../protocol/error.ts'
import { hashOfBlock } from '../sdk/chain/blocks.ts'
import { connect } from '../sdk/chain/connection.ts'
import { clientOf, failover, openNodes } from '../sdk/chain/rpc.ts'
import { type Deployment, NATIVE, parseDeployment, tokenConfigOf } from '../sdk/config/deployment.ts'
import { readSettingsIfPresent } from '../sdk/core/local-file.ts'
import { writeAtomically } from '../sdk/storage/files.ts'
import { lockFolder } from '../services/folder-lock.ts'
import { deployContracts } from './deploy-contracts.ts'
import { deploymentCost } from './deploy-cost.ts'
import { type DeployRecord, openRecord, RECORD, recordingSender } from './deploy-record.ts'
import { checkKeyFolder } from './key-files.ts'
import { type CircuitKey, isLocalChain, readKeys, tryVerifier, verifierCode, verifierNumbers } from './keys.ts'
import { TRANSCRIPT } from './transcript.ts'
import { VERIFICATION, writeVerification } from './verification.ts'

export interface DeployRequest {
  rpc: string
  out: string
  account: LocalAccount
  keys?: string
  testnet?: boolean
  /** The RPC URLs to publish in the site's settings. The default is `rpc`. */
  publicRpc?: string[]
  chainName?: string
  coin?: string
  explorer?: string
  relayer?: string
  registry?: string
}

const LOCK = 'deploy.pid'

/** Ethereum, OP, BNB, Gnosis, Polygon, Base, Arbitrum and Avalanche, where `--testnet` is surely a mistake. */
const MAIN_NETWORKS = [1, 10, 56, 100, 137, 8453, 42161, 43114]

const refused = (message: string) => new GhostError('CONFIG_INVALID', message)

const verifierOf = async (key: CircuitKey) => verifierCode(await verifierNumbers(key), key.circuit)

const fileNamesOf = ({ circuit }: CircuitKey) => ['zkey', 'wasm', 'vkey.json'].map((ending) => `${circuit}.${ending}`)

/** A chain's name and coin come from the request, an earlier run, viem's list or defaults, in that order. */
async function describeChain(chainId: number, request: DeployRequest, before: Deployment['chainConfig'] | undefined) {
  const known = Object.values(await import('viem/chains')).find((chain) => chain.id === chainId)
  const { coin, explorer } = request
  return {
    chainId,
    chainIdHex: numberToHex(chainId),
    chainName: request.chainName ?? before?.chainName ?? known?.name ?? `Chain ${chainId}`,
    nativeCurrency: coin
      ? { name: coin, symbol: coin, decimals: 18 }
      : (before?.nativeCurrency ?? known?.nativeCurrency ?? { name: 'Ether', symbol: 'ETH', decimals: 18 }),
    rpcUrls: request.publicRpc ?? before?.rpcUrls ?? [request.rpc],
    blockExplorerUrls: explorer ? [explorer] : (before?.blockExplorerUrls ?? []),
  }
}

/** Checks all that can be checked before anything is sent or written. */
export async function planDeployment(request: DeployRequest) {
  const { rpc, out, account, testnet } = request
  const keys = await readKeys(request.keys)
  for (const key of request.keys ? [keys, keys.spendMany] : [])
    if (key) await checkKeyFolder(keys.folder, key.provingKey, key.circuit)
  const chainId = Number(await http(rpc)({}).request({ method: 'eth_chainId' }))
  if (testnet && MAIN_NETWORKS.includes(chainId))
    throw refused(`Chain ${chainId} carries real money, and is no testnet.`)
  if (keys.isDevelopment && !testnet && !isLocalChain(chainId, rpc))
    throw refused(
      `Chain ${chainId} is not a local one, and whoever made the development key could take all that is committed. Give the key of a ceremony with --keys, or say with --testnet that this is a testnet.`,
    )
  if (
    existsSync(out) &&
    !existsSync(join(out, RECORD)) &&
    readdirSync(out).some((name) => !name.startsWith(LOCK) && !name.startsWith(RECORD))
  )
    throw refused(`${out} holds other files, which could be overwritten. Choose an empty folder.`)
  const wanted = { chainId, deployer: account.address, keyHash: keys.hash, spendManyKeyHash: keys.spendMany?.hash }
  const record = await openRecord(out, wanted)
  const mined = Object.values(record.steps).filter((step) => step.mined).length
  const spendManyKeyOf = ({ version }: DeployRecord) => (version === 2 ? keys.spendMany : undefined)

  const settingsPath = join(out, 'deployment.json')
  const written = await readSettingsIfPresent(settingsPath)
  const before = written && parseDeployment(written)
  const chainConfig = await describeChain(chainId, request, before?.chainConfig)
  const throughRpc = { ...chainConfig, rpcUrls: [rpc] }
  const client = clientOf(failover(openNodes({ chainConfig: throughRpc }, { timeout: 60_000 })))
  const [balance, remaining] = [await client.getBalance(account), await deploymentCost(client, record)]

  const services = {
    ...before?.relayerConfig,
    ...(request.relayer && { baseUrl: request.relayer }),
    ...(request.registry && { registryUrl: request.registry }),
  }

  async function deploy(onStep: (step: string) => void): Promise<Deployment> {
    // Read again under the lock, since another run may have gone on during the review.
    const latest = await openRecord(out, wanted)
    const send = recordingSender(client, account, out, latest, onStep)
    const spendMany = spendManyKeyOf(latest)
    const circuitKeys = spendMany ? [keys, spendMany] : [keys]
    const verifiers = { spend: await verifierOf(keys), 'spend-many': spendMany && (await verifierOf(spendMany)) }
    const { contractAddresses, deployBlock } = await deployContracts(client, send, {}, verifiers)
    const { nativeCurrency } = chainConfig
    const { deployBlockHash: knownHash, confirmations } = before?.chainConfig ?? {}
    const deployBlockHash = (await hashOfBlock(client, deployBlock)) ?? knownHash
    const tokens = Object.entries(before?.tokenConfigs ?? {}).filter(([, { isNative }]) => !isNative)
    const deployment = parseDeployment(
      JSON.stringify({
        ...before,
        chainConfig: { ...chainConfig, deployBlock, deployBlockHash, confirmations },
        contractAddresses,
        tokenConfigs: {
          [nativeCurrency.symbol]: tokenConfigOf({ contractAddresses }, { ...nativeCurrency, address: NATIVE }),
          ...Object.fromEntries(tokens),
        },
        testnet: testnet || before?.testnet,
        relayerConfig: Object.keys(services).length > 0 ? services : undefined,
      }),
    )

    onStep('Checking it with a proof')
    const connection = await connect({ ...deployment, chainConfig: { ...throughRpc, deployBlock, deployBlockHash } })
    for (const key of circuitKeys) await tryVerifier(connection, key, key.circuit)

    onStep('Writing the site')
    await cp(SITE, out, { recursive: true, filter: (path) => path !== join(SITE, 'zk') })
    for (const name of [...circuitKeys.flatMap(fileNamesOf), ...(keys.isDevelopment ? [] : [TRANSCRIPT])]) {
      const [from, to] = [join(keys.folder, name), join(out, 'zk', name)]
      if (resolve(from) !== resolve(to)) await cp(from, to)
    }
    await writeAtomically(settingsPath, `${JSON.stringify(deployment, null, 2)}\n`)
    // A web server must be able to read these files, and often runs as another user.
    for (const path of [settingsPath, join(out, RECORD)]) await chmod(path, 0o644)

    onStep('Writing the sources for block explorers')
    await writeVerification(client, deployment, join(out, VERIFICATION))
    return deployment
  }

  return {
    chainConfig,
    services,
    keys,
    /** The key of `spend-many`, if the vault has or will have that function. */
    spendManyKey: spendManyKeyOf(record),
    balance,
    /** How many of the deployment's transactions were mined in an earlier run. */
    mined,
    ...remaining,
    async run(onStep: (step: string) => void) {
      await mkdir(out, { recursive: true })
      const release = await lockFolder(
        join(out, LOCK),
        (holder) => `Process ${holder} is already deploying into ${out}.`,
      )
      return deploy(onStep).finally(release)
    },
  }
}
