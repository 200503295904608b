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

/** Chromium reads only the last `--disable-features`, so ours must repeat Playwright's own. */
const PLAYWRIGHTS_FEATURES = `AvoidUnnecessaryBeforeUnloadCheckSync DestroyProfileOnBrowserClose HttpsUpgrades
  HttpsFirstBalancedModeAutoEnable LensOverlay MediaRouter PaintHolding SuppressFullscreenFromUnfocusedView
  ThirdPartyStoragePartitioning AvoidCorsURLLoaderRestartOnRedirect TcpPortRandomizationWin OptimizationHints
  NetworkTimeServiceQuerying AimEnabled PreconnectToSearch`.split(/\s+/)
// Each new window would load the address bar's pop-ups, which takes almost a second of CPU.
const args = [`--disable-features=${[...PLAYWRIGHTS_FEATURES, 'WebUIOmniboxPopup', 'WebUIOmniboxAimPopup']}`]

export default defineConfig({
  testDir: '.',
  projects: [
    { name: 'main', testIgnore: ['e2e/slow/**', ...SLOW] },
    { name: 'slow', testMatch: SLOW },
  ],
  outputDir: '../test-results',
  timeout: 420_000,
  expect: { timeout: 30_000 },
  globalSetup: '../test/support/template.ts',
  workers: 2,
  fullyParallel: true,
  forbidOnly: true,
  reporter: [['list'], ['json', { outputFile: '../.cache/test-report.json' }]],
  use: {
    actionTimeout: 20_000,
    screenshot: 'only-on-failure',
    launchOptions: { executablePath: findChromium(), args },
  },
})
