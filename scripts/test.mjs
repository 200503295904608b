// `npm test`: installs what is missing, runs every check and suite, and adds up their results.
import { spawnSync } from 'node:child_process'
import { existsSync, mkdirSync, readFileSync, rmSync } from 'node:fs'
import { findChromium } from './lib/chromium.mjs'
import { findPostgres } from './lib/postgres.mjs'
import { ensureInstalled, ensurePackaged, run } from './lib/prepare.mjs'

const REPORT = '.cache/test-report.json'

ensureInstalled()
for (const [find, debianPackage, setting] of [
  [findChromium, 'chromium', 'CHROMIUM_PATH'],
  [findPostgres, 'postgresql', 'POSTGRES_BIN'],
]) {
  if (find()) continue
  if (process.getuid?.() !== 0) {
    console.error(`The tests need ${debianPackage}. Install it, or set ${setting}.`)
    process.exit(1)
  }
  run('apt-get', ['update', '-qq'])
  run('env', ['DEBIAN_FRONTEND=noninteractive', 'apt-get', 'install', '-y', '-qq', debianPackage])
}
ensurePackaged()
mkdirSync('.cache', { recursive: true })

const readReport = () => JSON.parse(readFileSync(REPORT, 'utf8'))

function forgeResults() {
  const tests = Object.entries(readReport()).flatMap(([suite, { test_results }]) =>
    Object.entries(test_results).map(([name, result]) => ({ suite, name, ...result })),
  )
  const failures = tests.filter(({ status }) => status !== 'Success')
  for (const { suite, name, reason } of failures) console.error(`FAIL ${suite} ${name}: ${reason}`)
  return [tests.length - failures.length, failures.length]
}

/** A check without `results` counts only when it fails, so that the total of passes is a count of tests. */
const CHECKS = [
  { command: 'npx biome check --error-on-warnings' },
  { command: 'npx tsc' },
  { command: 'npm run -s forge -- fmt --check' },
  { command: 'npm run -s generate -- --check' },
  { command: `npm run -s forge -- test --json > ${REPORT}`, results: forgeResults },
  {
    command: `npx vitest run --reporter=default --reporter=json --outputFile.json=${REPORT}`,
    results: ({ numPassedTests, numTotalTests } = readReport()) => [numPassedTests, numTotalTests - numPassedTests],
  },
  {
    command: 'npx playwright test -c e2e',
    results: ({ stats } = readReport()) => [stats.expected, stats.unexpected + stats.flaky + stats.skipped],
  },
]

let passed = 0
let failed = 0
for (const { command, results } of CHECKS) {
  console.log(`\n> ${command}`)
  rmSync(REPORT, { force: true })
  const { status } = spawnSync(command, { shell: true, stdio: 'inherit' })
  const [good, bad] = results && existsSync(REPORT) && readFileSync(REPORT).length > 0 ? results() : [0, 0]
  passed += good
  failed += bad || Number(status !== 0 || (results && good === 0) || false)
}
console.log(`\n${passed} passed, ${failed} failed`)
process.exit(failed > 0 ? 1 : 0)
