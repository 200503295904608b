import { findProgram } from './programs.mjs'

/** The browser for the journeys: `CHROMIUM_PATH`, or one on the PATH. */
export const findChromium = () =>
  process.env.CHROMIUM_PATH || findProgram('chromium', 'chromium-browser', 'google-chrome')
