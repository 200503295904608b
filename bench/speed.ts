// The prover, the miner, a restore and the first page, each against its peer. docs/performance.md gives the method.
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { Argument, program } from 'commander'
import { build } from 'vite'
import { startDevnet } from '../src/devnet/devnet.ts'
import { serveSite } from './browser.ts'
import { median, rounded } from './figures.ts'
import { measureFirstPage } from './first-page.ts'
import { measureMining } from './mining.ts'
import { measureProving } from './proving.ts'
import { measureRestoring } from './restoring.ts'

const RUNS = 5
const BENCH_SITE = resolve('.cache/bench-site')

const TARGETS: Record<string, string> = {
  proveSpeedup: '≥ 3',
  minerVsCast: '≥ 1.3',
  minerScaling: '≥ 1.8',
  restoreVsFloor: '≤ 2.5',
  restoreGrowth: '≤ 11',
  firstPageKB: '≤ 200',
  proofPeakMB: '< 300',
  restorePeakMB: '< 500',
}

const PARTS: Record<string, () => Promise<Record<string, number>[]>> = {
  prove: () => measureProving(benchSite.url, RUNS, 'spend'),
  'prove-many': async () =>
    (await measureProving(benchSite.url, RUNS, 'spend-many')).map((row) =>
      Object.fromEntries(Object.entries(row).map(([name, figure]) => [`many.${name}`, figure])),
    ),
  mine: () => measureMining(benchSite.url, RUNS),
  page: () => measureFirstPage(devnet.url, RUNS),
  restore: () => measureRestoring(devnet.deployment, folder, benchSite.url, RUNS),
}

program
  .name('npm run bench --')
  .addArgument(new Argument('[parts...]', 'what to measure; by default all').choices(Object.keys(PARTS)))
  .option('--json', 'print one object, not a table')
  .parse()

// With the app's own settings, so that this is the code that users run.
await build({
  configFile: 'vite.config.ts',
  root: 'bench/page',
  publicDir: resolve('public'),
  logLevel: 'error',
  build: { outDir: BENCH_SITE, emptyOutDir: true },
})
const benchSite = await serveSite(BENCH_SITE)
const folder = mkdtempSync(join(tmpdir(), 'ghostlight-bench-'))
const devnet = await startDevnet({ port: 0, data: folder, site: 'dist/app' })

const figures: Record<string, { median: number; min: number; max: number }> = {}
try {
  for (const part of program.args.length > 0 ? program.args : Object.keys(PARTS)) {
    console.error(`Measuring: ${part}…`)
    const rows = (await PARTS[part]?.()) ?? []
    for (const name of Object.keys(rows[0] ?? {})) {
      const values = rows.map((row) => rounded(row[name] as number))
      figures[name] = { median: median(values), min: Math.min(...values), max: Math.max(...values) }
    }
  }
} finally {
  await devnet.stop()
  rmSync(folder, { recursive: true })
}

if (program.opts().json) console.log(JSON.stringify(figures))
else
  console.table(
    Object.fromEntries(
      Object.entries(figures).map(([name, figure]) => [name, { ...figure, target: TARGETS[name] ?? '' }]),
    ),
  )
// The threads of snarkjs's verifier would keep the process alive.
process.exit()
