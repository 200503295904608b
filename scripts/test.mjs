// `npm test`: installs what is missing, runs every check and all but the slow tests, and adds up their results.
import { forgeCheck, playwrightCheck, prepareTests, runChecks, vitestCheck } from './lib/checks.mjs'

prepareTests()

await runChecks([
  { command: 'npx biome check --error-on-warnings' },
  { command: 'npx tsc', alongside: true },
  { command: 'npm run -s lint:layers' },
  { command: 'npm run -s lint:unused' },
  { command: 'npm run -s forge -- fmt --check' },
  { command: 'npm run -s generate -- --check' },
  forgeCheck(),
  vitestCheck('--project=unit --project=integration'),
  playwrightCheck('-c e2e --project=main'),
])
