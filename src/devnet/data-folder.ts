import { mkdir, rm, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import type { Hex } from 'viem'
import { GhostError } from '../protocol/error.ts'
import { type Deployment, parseDeployment } from '../sdk/deployment.ts'
import { readIfPresent, writeAtomically } from '../sdk/storage/files.ts'
import type { Anvil } from './anvil.ts'

function isRunning(pid: number): boolean {
  try {
    return pid > 0 && pid !== process.pid && process.kill(pid, 0)
  } catch {
    return false
  }
}

/** The devnet's state on disk, for one process at a time. It touches no file in the folder but its own three. */
export async function openDataFolder(directory: string) {
  const [lockPath, chainPath, deploymentPath] = ['devnet.pid', 'chain-v1.json.gz', 'deployment.json'].map((file) =>
    join(directory, file),
  ) as [string, string, string]
  await mkdir(directory, { recursive: true })
  const holder = Number(String(await readIfPresent(lockPath)))
  if (isRunning(holder)) {
    throw new GhostError(
      'BUSY',
      `Another devnet (process ${holder}) is using ${directory}. Stop it, or choose another folder with --data.`,
    )
  }
  await writeFile(lockPath, String(process.pid))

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
    release: () => rm(lockPath, { force: true }),
  }
}
