// What `npm test` and `npm run test:slow` share.
import { spawn, spawnSync } from 'node:child_process'
import { once } from 'node:events'
import { existsSync, mkdirSync, readFileSync, rmSync } from 'node:fs'
import { stripVTControlCharacters } from 'node:util'
import { findChromium } from './chromium.mjs'
import { providePrograms } from './debian.mjs'
import { findPostgres } from './postgres.mjs'
import { ensureInstalled, ensurePackaged } from './prepare.mjs'
import { findProgram } from './programs.mjs'

const REPORT = '.cache/test-report.json'

/** Both suites get these, so that a test can move from one to the other. */
const PROGRAMS = [
  { find: findChromium, debianPackage: 'chromium', setting: 'CHROMIUM_PATH' },
  { find: findPostgres, debianPackage: 'postgresql', setting: 'POSTGRES_BIN' },
  { find: () => findProgram('pgbouncer'), debianPackage: 'pgbouncer' },
  { find: () => findProgram('openssl'), debianPackage: 'openssl' },
]

const readReport = () => JSON.parse(readFileSync(REPORT, 'utf8'))

/** Installs the dependencies and, as root, the Debian packages of the missing programs. Then it builds. */
export function prepareTests(morePrograms = []) {
  ensureInstalled()
  providePrograms([...PROGRAMS, ...morePrograms])
  ensurePackaged()
  mkdirSync('.cache', { recursive: true })
}

function forgeResults() {
  const tests = Object.entries(readReport()).flatMap(([suite, { test_results }]) =>
    Object.entries(test_results).map(([name, result]) => ({ suite, name, ...result })),
  )
  const failures = tests.filter(({ status }) => status !== 'Success')
  return [tests.length - failures.length, failures.map(({ suite, name, reason }) => `${suite} ${name}: ${reason}`)]
}

const firstLine = (text = '') => stripVTControlCharacters(text).split('\n')[0]

function vitestResults() {
  const { numPassedTests, testResults } = readReport()
  const failures = testResults.flatMap(({ name, message, assertionResults }) => [
    ...(message ? [`${name}: ${firstLine(message)}`] : []),
    ...assertionResults
      .filter(({ status }) => status !== 'passed')
      .map(
        ({ fullName, status, failureMessages }) => `${name} ${fullName}: ${firstLine(failureMessages?.[0] ?? status)}`,
      ),
  ])
  return [numPassedTests, failures]
}

function playwrightResults() {
  const { stats, suites } = readReport()
  const specsOf = ({ specs, suites = [] }) => [...specs, ...suites.flatMap(specsOf)]
  const failures = suites
    .flatMap(specsOf)
    .flatMap(({ file, title, tests }) =>
      tests
        .filter(({ status }) => status !== 'expected')
        .map(
          ({ status, results: [{ error } = {}] }) =>
            `${file}:${error?.location?.line ?? ''} ${title}: ${firstLine(error?.message ?? status)}`,
        ),
    )
  return [stats.expected, failures]
}

/** `profile` names the settings in foundry.toml. */
export const forgeCheck = (profile = 'default') => ({
  command: `FOUNDRY_PROFILE=${profile} npm run -s forge -- test --json > ${REPORT}`,
  results: forgeResults,
})

export const vitestCheck = (flags) => ({
  command: `npx vitest run ${flags} --reporter=default --reporter=json --outputFile.json=${REPORT}`,
  results: vitestResults,
})

export const playwrightCheck = (flags) => ({
  command: `npx playwright test ${flags}`,
  results: playwrightResults,
})

/**
 * Runs each check, prints the failures and the totals, and exits. A check without `results` counts only when it fails, so
 * that the total of passes is a count of tests. It may run `alongside` the later ones, on an idle core.
 */
export async function runChecks(checks) {
  let passed = 0
  const failures = []
  const running = []
  for (const { command, results, alongside } of checks) {
    console.log(`\n> ${command}`)
    if (alongside) {
      running.push([command, once(spawn(command, { shell: true, stdio: 'inherit' }), 'exit')])
      continue
    }
    rmSync(REPORT, { force: true })
    const { status } = spawnSync(command, { shell: true, stdio: 'inherit' })
    const [good, bad] = results && existsSync(REPORT) && readFileSync(REPORT).length > 0 ? results() : [0, []]
    passed += good
    failures.push(...(bad.length === 0 && (status !== 0 || (results && good === 0)) ? [command] : bad))
  }
  for (const [command, exit] of running) if ((await exit)[0] !== 0) failures.push(command)
  console.log(
    ['', ...failures.map((failure) => `FAILED: ${failure}`), `${passed} passed, ${failures.length} failed`].join('\n'),
  )
  process.exit(failures.length > 0 ? 1 : 0)
}
