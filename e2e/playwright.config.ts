import { defineConfig } from '@playwright/test'
import { findChromium } from '../scripts/lib/chromium.mjs'

/** `npm run test:slow` runs these in Chromium, and the specs in slow/ in the other browsers. */
const SLOW = [
  'released',
  'wallet-connect',
  'loading',
  'own-site',
  'bridge',
  'rules',
  'applications',
  'merge',
  'privacy',
  'batch',
  'issuer',
  'parts',
  'providers',
].map((name) => `e2e/${name}.spec.ts`)

export default defineConfig({
  testDir: '.',
  projects: [
    { name: 'main', testIgnore: ['e2e/slow/**', ...SLOW] },
    { name: 'slow', testMatch: SLOW },
  ],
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
