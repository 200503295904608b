// What `npm test` and `npm run test:slow` share.
import { spawnSync } from 'node:child_process'
import { existsSync, mkdirSync, readFileSync, rmSync } from 'node:fs'
import { findChromium } from './chromium.mjs'
import { findPostgres } from './postgres.mjs'
import { ensureInstalled, ensurePackaged, run } from './prepare.mjs'
import { findProgram } from './programs.mjs'

const REPORT = '.cache/test-report.json'

/** Both suites get these, so that a test can move from one to the other. */
const PROGRAMS = [
  { find: findChromium, debianPackage: 'chromium', setting: 'CHROMIUM_PATH' },
  { find: findPostgres, debianPackage: 'postgresql', setting: 'POSTGRES_BIN' },
  { find: () => findProgram('openssl'), debianPackage: 'openssl' },
]

const readReport = () => JSON.parse(readFileSync(REPORT, 'utf8'))

/** Installs the dependencies and, as root, the Debian packages of the missing programs. Then it builds. */
export function prepareTests(morePrograms = []) {
  ensureInstalled()
  const missing = [...PROGRAMS, ...morePrograms].filter(({ find }) => !find())
  if (missing.length > 0) {
    if (process.getuid?.() !== 0) {
      for (const { debianPackage, setting } of missing)
        console.error(`The tests need ${debianPackage}. Install it${setting ? `, or set ${setting}` : ''}.`)
      process.exit(1)
    }
    const packages = missing.map(({ debianPackage }) => debianPackage)
    run('apt-get', ['update', '-qq'])
    run('env', ['DEBIAN_FRONTEND=noninteractive', 'apt-get', 'install', '-y', '-qq', ...packages])
  }
  ensurePackaged()
  mkdirSync('.cache', { recursive: true })
}

function forgeResults() {
  const tests = Object.entries(readReport()).flatMap(([suite, { test_results }]) =>
    Object.entries(test_results).map(([name, result]) => ({ suite, name, ...result })),
  )
  const failures = tests.filter(({ status }) => status !== 'Success')
  for (const { suite, name, reason } of failures) console.error(`FAIL ${suite} ${name}: ${reason}`)
  return [tests.length - failures.length, failures.length]
}

/** `profile` names the settings in foundry.toml. */
export const forgeCheck = (profile = 'default') => ({
  command: `FOUNDRY_PROFILE=${profile} npm run -s forge -- test --json > ${REPORT}`,
  results: forgeResults,
})

export const vitestCheck = (flags) => ({
  command: `npx vitest run ${flags} --reporter=default --reporter=json --outputFile.json=${REPORT}`,
  results: ({ numPassedTests, numTotalTests } = readReport()) => [numPassedTests, numTotalTests - numPassedTests],
})

export const playwrightCheck = (flags) => ({
  command: `npx playwright test ${flags}`,
  results: ({ stats } = readReport()) => [stats.expected, stats.unexpected + stats.flaky + stats.skipped],
})

/**
 * Runs each check, prints the totals and exits. A check without `results` counts only when it fails, so that the total
 * of passes is a count of tests.
 */
export function runChecks(checks) {
  let passed = 0
  let failed = 0
  for (const { command, results } of checks) {
    console.log(`\n> ${command}`)
    rmSync(REPORT, { force: true })
    const { status } = spawnSync(command, { shell: true, stdio: 'inherit' })
    const [good, bad] = results && existsSync(REPORT) && readFileSync(REPORT).length > 0 ? results() : [0, 0]
    passed += good
    failed += bad || Number(status !== 0 || (results && good === 0) || false)
  }
  console.log(`\n${passed} passed, ${failed} failed`)
  process.exit(failed > 0 ? 1 : 0)
}
