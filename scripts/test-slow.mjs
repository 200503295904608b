// `npm run test:slow`: every test that `npm test` leaves out. vitest.config.ts and e2e/playwright.config.ts list them.
import { forgeCheck, playwrightCheck, prepareTests, runChecks, vitestCheck } from './lib/checks.mjs'
import { findFirefox, findMiniBrowser } from './lib/other-browsers.mjs'
import { findProgram } from './lib/programs.mjs'

prepareTests([
  { find: findFirefox, debianPackage: 'firefox-esr', setting: 'FIREFOX_PATH' },
  {
    find: () => findProgram('WebKitWebDriver') && findMiniBrowser(),
    debianPackage: 'webkit2gtk-driver',
    setting: 'MINIBROWSER_PATH',
  },
  { find: () => findProgram('Xvfb'), debianPackage: 'xvfb' },
  { find: () => findProgram('systemd-analyze'), debianPackage: 'systemd' },
  { find: () => findProgram('nginx'), debianPackage: 'nginx', unpack: true },
  { find: () => findProgram('promtool'), debianPackage: 'prometheus', unpack: true },
])

await runChecks([
  forgeCheck('slow'),
  vitestCheck('--project=slow'),
  playwrightCheck('-c e2e --project=slow'),
  playwrightCheck('-c e2e/slow'),
])
