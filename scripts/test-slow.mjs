// `npm run test:slow`: the main journey in WebKit, in Firefox and as on phones.
import { CHROMIUM, playwrightCheck, prepareTests, runChecks } from './lib/checks.mjs'
import { findFirefox, findMiniBrowser } from './lib/other-browsers.mjs'
import { findProgram } from './lib/programs.mjs'

prepareTests([
  CHROMIUM,
  { find: findFirefox, debianPackage: 'firefox-esr', setting: 'FIREFOX_PATH' },
  {
    find: () => findProgram('WebKitWebDriver') && findMiniBrowser(),
    debianPackage: 'webkit2gtk-driver',
    setting: 'MINIBROWSER_PATH',
  },
  { find: () => findProgram('Xvfb'), debianPackage: 'xvfb' },
])

runChecks([playwrightCheck('e2e/slow')])
