import { existsSync, statSync } from 'node:fs'
import { readFile } from 'node:fs/promises'
import { join } from 'node:path'
import { fileURLToPath, pathToFileURL } from 'node:url'
import { GhostError } from '../protocol/error.ts'
import type { Platform } from '../sdk/client/context.ts'
import { download } from '../sdk/fetch.ts'
import { prove } from '../sdk/prover/groth16.ts'
import { fileStore } from '../sdk/storage/files.ts'
import { mineInProcesses } from './miner-team.ts'
import { homeFolder, SHIPPED_KEYS } from './paths.ts'

const UNREADABLE: Record<string, string> = {
  ENOENT: 'does not exist',
  EISDIR: 'is a folder',
  ERR_FS_FILE_TOO_LARGE: 'is larger than 2 GB',
}

/** A file that the user named. */
export const readNamedFile = (path: string, name: string) =>
  readFile(path).catch((cause) => {
    throw new GhostError(
      'CONFIG_INVALID',
      `The ${name} ${path} ${UNREADABLE[cause.code] ?? `cannot be read (${cause.code})`}.`,
      { cause },
    )
  })

export const nodePlatform: Platform = {
  locate(place) {
    const text = String(place)
      .trim()
      .replace(/^(?=(localhost|127\.0\.0\.1):\d)/i, 'http://')
    if (/^(https?|file):\/\//i.test(text) && URL.canParse(text)) return new URL(text)
    return pathToFileURL(existsSync(text) && statSync(text).isDirectory() ? `${text}/` : text)
  },
  load: (url, name, onProgress) =>
    url.protocol === 'file:' ? readNamedFile(fileURLToPath(url), name) : download(url, name, onProgress),
  provingFilesFor(deployment) {
    const beside = deployment && new URL('zk/', deployment)
    return beside && (beside.protocol !== 'file:' || existsSync(beside)) ? beside : pathToFileURL(SHIPPED_KEYS)
  },
  store: (area, folder = homeFolder()) => fileStore(join(folder, area)),
  prove,
  mine: mineInProcesses,
}
