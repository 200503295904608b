import { rm } from 'node:fs/promises'
import { join } from 'node:path'
import { GhostError } from '../protocol/error.ts'
import { type Deployment, parseDeployment } from '../sdk/config/deployment.ts'
import { readIfPresent, writeAtomically } from '../sdk/storage/files.ts'
import { lockFolder } from '../services/folder-lock.ts'
import type { Anvil } from './anvil.ts'

/** The home chain, and the remote one if the bridge runs. */
export type Chains = [Anvil] | [Anvil, Anvil]

const damaged = (what: string, cause?: unknown) =>
  new GhostError('STORAGE_FAILED', `${what} Nothing was changed. Put the file back, or start anew with --reset.`, {
    cause,
  })

async function loadChain({ client }: Anvil, path: string) {
  const chain = await readIfPresent(path)
  if (!chain) throw damaged(`${path} is missing.`)
  await client.loadState({ state: `0x${chain.toString('hex')}` }).catch((cause) => {
    throw damaged(`The saved chain in ${path} is damaged.`, cause)
  })
  // If its clock was moved ahead, the chain must not go back in time.
  const { timestamp } = await client.getBlock()
  await client.request({
    method: 'evm_setTime' as never,
    params: [Math.max(Number(timestamp), Math.floor(Date.now() / 1000))] as never,
  })
}

/** The devnet's state on disk, for one process at a time. It touches nothing in the folder but what it made. */
export async function openDataFolder(directory: string) {
  const chainPaths = [join(directory, 'chain-v1.json.gz'), join(directory, 'remote-chain-v1.json.gz')] as const
  const deploymentPath = join(directory, 'deployment.json')
  const release = await lockFolder(
    join(directory, 'devnet.pid'),
    (holder) =>
      `Another devnet (process ${holder}) is using ${directory}. Stop it, or choose another folder with --data.`,
  )

  return {
    /** Loads the saved chains. Undefined if this folder has never held a finished devnet. */
    async restore([home, remote]: Chains): Promise<Deployment | undefined> {
      const saved = await readIfPresent(deploymentPath)
      if (!saved && (await readIfPresent(chainPaths[0]))) throw damaged(`${deploymentPath} is missing.`)
      if (!saved) return undefined
      const deployment = parseDeployment(saved)
      await Promise.all([
        loadChain(home, chainPaths[0]),
        remote && deployment.bridgeConfig && loadChain(remote, chainPaths[1]),
      ])
      return deployment
    },
    /** Dumps both chains before writing either, so that the two files show the same moment. */
    async saveChains(chains: Chains) {
      const states = await Promise.all(chains.map(({ client }) => client.dumpState()))
      await Promise.all(
        states.map((state, at) => writeAtomically(chainPaths[at as 0 | 1], Buffer.from(state.slice(2), 'hex'))),
      )
    },
    saveDeployment: (deployment: Deployment) =>
      writeAtomically(deploymentPath, `${JSON.stringify(deployment, null, 2)}\n`),
    reset: () => Promise.all([deploymentPath, ...chainPaths].map((path) => rm(path, { force: true }))),
    release,
  }
}
