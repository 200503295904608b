// How a relayer's answers and memory grow from 10,000 to 100,000 notes. Each is a process of its own, on PGlite.
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { startDevnet } from '../src/devnet/devnet.ts'
import { median, megabytes, rounded } from './figures.ts'
import { getJson, startServedPool } from './served-pool.ts'
import { NOTES_PER_BLOCK, SENDERS } from './synthetic-pool.ts'

const SIZES = [10_000, 100_000]
const ROUNDS = 300

const folder = mkdtempSync(join(tmpdir(), 'ghostlight-bench-'))
const devnet = await startDevnet({ port: 0, data: folder, site: 'public' })

async function startRelayer(size: number) {
  const pool = await startServedPool(devnet.deployment, size, folder)
  const { url } = pool
  const [first] = (await getJson(`${url}/api/indexer?address=${SENDERS[49]}`)).events
  const blocks = { from: first.blockNumber as number, count: size / NOTES_PER_BLOCK }
  return { ...pool, size, blocks }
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

for (const { size, pid, stop, snapshotBytes } of relayers) {
  console.log(
    `${size} notes: peak memory ${megabytes(pid, 'VmHWM')} MB (target 1000), snapshot ${rounded(snapshotBytes / 1e6)} MB`,
  )
  await stop()
}
await devnet.stop()
rmSync(folder, { recursive: true })
