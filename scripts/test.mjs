// `npm test`: installs what is missing, runs every check and all but the slow tests, and adds up their results.
import { playwrightCheck, prepareTests, REPORT, readReport, runChecks, vitestCheck } from './lib/checks.mjs'

prepareTests()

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
  { command: 'npm run -s lint:layers' },
  { command: 'npm run -s lint:unused' },
  { command: 'npm run -s forge -- fmt --check' },
  { command: 'npm run -s generate -- --check' },
  { command: `npm run -s forge -- test --json > ${REPORT}`, results: forgeResults },
  vitestCheck('--project=unit --project=integration'),
  playwrightCheck('-c e2e --project=main'),
])
