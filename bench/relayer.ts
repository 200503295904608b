// How a relayer's answers and memory grow from 10,000 to 100,000 notes. Each is a process of its own, on PGlite.
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { generatePrivateKey } from 'viem/accounts'
import { startDevnet } from '../src/devnet/devnet.ts'
import { sleep } from '../src/sdk/async.ts'
import { NOTES_PER_BLOCK, SENDERS, startSyntheticPool } from './synthetic-pool.ts'

const SIZES = [10_000, 100_000]
const ROUNDS = 300

const folder = mkdtempSync(join(tmpdir(), 'ghostlight-bench-'))
const devnet = await startDevnet({ port: 0, data: folder, site: 'public' })

async function getJson(url: string) {
  const response = await fetch(url)
  if (!response.ok) throw new Error(`${url} answered ${response.status}.`)
  return response.json()
}

async function startRelayer(size: number) {
  const { deployment, close } = await startSyntheticPool(devnet.deployment, size)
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
  // The snapshot stays in memory once it was asked for, so it counts too.
  const { chunks } = await getJson(`${url}/api/snapshot`)
  const snapshotBytes = chunks.reduce((sum: number, { bytes }: { bytes: number }) => sum + bytes, 0)
  const [first] = (await getJson(`${url}/api/indexer?address=${SENDERS[49]}`)).events
  const blocks = { from: first.blockNumber as number, count: size / NOTES_PER_BLOCK }
  return { size, url, child, close, snapshotBytes, blocks }
}

type Relayer = Awaited<ReturnType<typeof startRelayer>>
const token = devnet.deployment.tokenConfigs.gUSDC?.address
/** `share` spreads the questions evenly over the pool. */
const QUESTIONS: Record<string, (relayer: Relayer, share: number) => Promise<boolean>> = {
  'merkle-proof': async ({ url, size }, share) =>
    (await getJson(`${url}/api/merkle-proof?leafIndex=${Math.floor(share * size)}`)).siblings.length === 24,
  'indexer, by token and block': async ({ url, blocks }, share) =>
    (
      await getJson(
        `${url}/api/indexer?token=${token}&fromBlock=${blocks.from + Math.floor(0.9 * share * blocks.count)}`,
      )
    ).events.length === 100,
  'indexer, by address': async ({ url }, share) =>
    (await getJson(`${url}/api/indexer?address=${SENDERS[Math.floor(share * SENDERS.length)]}`)).events.length === 100,
}

const relayers: Relayer[] = []
for (const size of SIZES) relayers.push(await startRelayer(size))
const median = (values: number[] = []) => values.toSorted((a, b) => a - b)[values.length >> 1] as number
const rounded = (value: number) => Number(value.toFixed(2))

const rows: Record<string, object> = {}
for (const [name, ask] of Object.entries(QUESTIONS)) {
  const times = relayers.map((): number[] => [])
  for (let round = 0; round < ROUNDS; round++) {
    for (const [index, relayer] of relayers.entries()) {
      const started = performance.now()
      if (!(await ask(relayer, round / ROUNDS))) throw new Error(`A wrong answer to ${name}.`)
      times[index]?.push(performance.now() - started)
    }
  }
  const [small, large] = [median(times[0]), median(times[1])]
  rows[name] = {
    'ms at 10,000': rounded(small),
    'ms at 100,000': rounded(large),
    ratio: rounded(large / small),
    target: 2,
  }
}
console.table(rows)

for (const { size, child, close, snapshotBytes } of relayers) {
  const peak = Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${child.pid}/status`, 'utf8'))?.[1]) * 1024
  console.log(
    `${size} notes: peak memory ${Math.round(peak / 1e6)} MB (target 1000), snapshot ${rounded(snapshotBytes / 1e6)} MB`,
  )
  child.kill()
  await once(child, 'close')
  close()
}
await devnet.stop()
rmSync(folder, { recursive: true })
