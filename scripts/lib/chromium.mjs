import { existsSync } from 'node:fs'
import { delimiter, join } from 'node:path'

/** The browser for the journeys: `CHROMIUM_PATH`, or one on the PATH. */
export function findChromium() {
  const folders = (process.env.PATH ?? '').split(delimiter)
  const candidates = ['chromium', 'chromium-browser', 'google-chrome'].flatMap((name) =>
    folders.map((folder) => join(folder, name)),
  )
  return process.env.CHROMIUM_PATH || candidates.find(existsSync)
}
