import { rm } from 'node:fs/promises'
import { join } from 'node:path'
import type { Hex } from 'viem'
import { GhostError } from '../protocol/error.ts'
import { type Deployment, parseDeployment } from '../sdk/deployment.ts'
import { readIfPresent, writeAtomically } from '../sdk/storage/files.ts'
import { lockFolder } from '../services/folder-lock.ts'
import type { Anvil } from './anvil.ts'

/** The devnet's state on disk, for one process at a time. It touches nothing in the folder but what it made. */
export async function openDataFolder(directory: string) {
  const [chainPath, deploymentPath] = [join(directory, 'chain-v1.json.gz'), join(directory, 'deployment.json')]
  const release = await lockFolder(
    join(directory, 'devnet.pid'),
    (holder) =>
      `Another devnet (process ${holder}) is using ${directory}. Stop it, or choose another folder with --data.`,
  )

  const damaged = (what: string, cause?: unknown) =>
    new GhostError('STORAGE_FAILED', `${what} Nothing was changed. Put the file back, or start anew with --reset.`, {
      cause,
    })

  return {
    /** Loads the saved chain into `anvil`. Undefined if this folder has never held a finished devnet. */
    async restore({ client }: Anvil): Promise<Deployment | undefined> {
      const [saved, chain] = [await readIfPresent(deploymentPath), await readIfPresent(chainPath)]
      if (!saved && !chain) return undefined
      if (!saved || !chain) throw damaged(`${saved ? chainPath : deploymentPath} is missing.`)
      const deployment = parseDeployment(saved)
      await client.loadState({ state: `0x${chain.toString('hex')}` }).catch((cause) => {
        throw damaged(`The saved chain in ${chainPath} is damaged.`, cause)
      })
      // If its clock was moved ahead, the chain must not go back in time.
      const { timestamp } = await client.getBlock()
      await client.request({
        method: 'evm_setTime' as never,
        params: [Math.max(Number(timestamp), Math.floor(Date.now() / 1000))] as never,
      })
      return deployment
    },
    async saveChain({ client }: Anvil) {
      const state: Hex = await client.dumpState()
      await writeAtomically(chainPath, Buffer.from(state.slice(2), 'hex'))
    },
    saveDeployment: (deployment: Deployment) =>
      writeAtomically(deploymentPath, `${JSON.stringify(deployment, null, 2)}\n`),
    reset: () => Promise.all([deploymentPath, chainPath].map((path) => rm(path, { force: true }))),
    release,
  }
}
