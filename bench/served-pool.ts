import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { generatePrivateKey } from 'viem/accounts'
import type { ViewKeys } from '../src/protocol/keys.ts'
import type { Deployment } from '../src/sdk/config/deployment.ts'
import { sleep } from '../src/sdk/core/async.ts'
import { startSyntheticPool } from './synthetic-pool.ts'

export async function getJson(url: string) {
  const response = await fetch(url)
  if (!response.ok) throw new Error(`${url} answered ${response.status}.`)
  return response.json()
}

/** A synthetic pool, and a real relayer that has indexed it, as a process of its own on PGlite. */
export async function startServedPool(real: Deployment, size: number, folder: string, holder?: ViewKeys) {
  const { deployment, close } = await startSyntheticPool(real, size, holder)
  const file = join(folder, `${size}.json`)
  writeFileSync(file, JSON.stringify(deployment))
  const env = {
    DEPLOYMENT: file,
    DATA_DIR: join(folder, String(size)),
    RELAYER_PRIVATE_KEY: generatePrivateKey(),
    PORT: '0',
    RATE_LIMIT: '1000000',
  }
  const child = spawn(process.execPath, ['bin/ghostlight.mjs', 'relayer'], {
    env,
    stdio: ['ignore', 'pipe', 'inherit'],
  })
  const { url } = JSON.parse(String((await once(child.stdout, 'data'))[0]))
  while ((await getJson(`${url}/api/tree-status`).catch(() => ({}))).size !== size) await sleep(500)
  // The relayer encodes its snapshot when it is first asked, and keeps it.
  const { chunks } = await getJson(`${url}/api/snapshot`)
  return {
    url: url as string,
    deployment,
    pid: child.pid as number,
    snapshotBytes: chunks.reduce((sum: number, { bytes }: { bytes: number }) => sum + bytes, 0) as number,
    async stop() {
      child.kill()
      await once(child, 'close')
      close()
    },
  }
}
