// `npm test`: installs what is missing, runs every check and suite, and adds up their results.
import { CHROMIUM, playwrightCheck, prepareTests, REPORT, readReport, runChecks } from './lib/checks.mjs'
import { findPostgres } from './lib/postgres.mjs'
import { findProgram } from './lib/programs.mjs'

prepareTests([
  CHROMIUM,
  { find: findPostgres, debianPackage: 'postgresql', setting: 'POSTGRES_BIN' },
  { find: () => findProgram('openssl'), debianPackage: 'openssl' },
])

function forgeResults() {
  const tests = Object.entries(readReport()).flatMap(([suite, { test_results }]) =>
    Object.entries(test_results).map(([name, result]) => ({ suite, name, ...result })),
  )
  const failures = tests.filter(({ status }) => status !== 'Success')
  for (const { suite, name, reason } of failures) console.error(`FAIL ${suite} ${name}: ${reason}`)
  return [tests.length - failures.length, failures.length]
}

runChecks([
  { command: 'npx biome check --error-on-warnings' },
  { command: 'npx tsc' },
  { command: 'npm run -s forge -- fmt --check' },
  { command: 'npm run -s generate -- --check' },
  { command: `npm run -s forge -- test --json > ${REPORT}`, results: forgeResults },
  {
    command: `npx vitest run --reporter=default --reporter=json --outputFile.json=${REPORT}`,
    results: ({ numPassedTests, numTotalTests } = readReport()) => [numPassedTests, numTotalTests - numPassedTests],
  },
  playwrightCheck('e2e'),
])
