import { defineConfig } from '@playwright/test'
import { findChromium } from '../scripts/lib/chromium.mjs'

export default defineConfig({
  testDir: '.',
  testIgnore: 'slow/**',
  outputDir: '../test-results',
  timeout: 240_000,
  expect: { timeout: 30_000 },
  globalSetup: '../test/support/template.ts',
  workers: 2,
  fullyParallel: true,
  forbidOnly: true,
  reporter: [['list'], ['json', { outputFile: '../.cache/test-report.json' }]],
  use: { actionTimeout: 20_000, screenshot: 'only-on-failure', launchOptions: { executablePath: findChromium() } },
})
