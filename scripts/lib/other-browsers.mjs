import { existsSync, readdirSync } from 'node:fs'
import { findProgram } from './programs.mjs'

export const findFirefox = () => process.env.FIREFOX_PATH || findProgram('firefox-esr', 'firefox')

/** WebKitGTK's own browser, which Debian keeps in a folder that is named after the processor. */
export const findMiniBrowser = () =>
  process.env.MINIBROWSER_PATH ||
  readdirSync('/usr/lib')
    .map((folder) => `/usr/lib/${folder}/webkit2gtk-4.1/MiniBrowser`)
    .find(existsSync)
