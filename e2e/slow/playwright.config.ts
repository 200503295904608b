import { defineConfig } from '@playwright/test'

// Playwright only runs these tests here. Its own Firefox and WebKit are patched builds, so browsers.ts drives Debian's.
export default defineConfig({
  testDir: '.',
  outputDir: '../../test-results',
  timeout: 390_000,
  expect: { timeout: 60_000 },
  globalSetup: '../../test/support/template.ts',
  workers: 1,
  forbidOnly: true,
  reporter: [['list'], ['json', { outputFile: '../../.cache/test-report.json' }]],
})
