import { existsSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath, pathToFileURL } from 'node:url'
import { GhostError } from '../protocol/error.ts'
import type { Platform } from '../sdk/client/context.ts'
import { download } from '../sdk/core/fetch.ts'
import { readFileUpTo } from '../sdk/core/local-file.ts'
import { MAX_FILE_BYTES, tooLarge } from '../sdk/core/text.ts'
import { prove } from '../sdk/prover/groth16.ts'
import { fileStore } from '../sdk/storage/files.ts'
import { mineInProcesses } from './miner-pool.ts'
import { homeFolder, SHIPPED_KEYS } from './paths.ts'

const UNREADABLE: Record<string, string> = {
  ENOENT: 'does not exist',
  EISDIR: 'is a folder',
}

/** Close to the largest file that Node can read at once. Only a ceremony's files come near it. */
const MAX_BINARY_BYTES = 2_000_000_000

/** A file that the user named. A JSON file is limited to 1 MB unless `maxBytes` says otherwise. */
export async function readNamedFile(
  path: string,
  name: string,
  maxBytes = path.endsWith('.json') ? MAX_FILE_BYTES : MAX_BINARY_BYTES,
) {
  const bytes = await readFileUpTo(path, maxBytes).catch((cause) => {
    throw new GhostError(
      'CONFIG_INVALID',
      `The ${name} ${path} ${UNREADABLE[cause.code] ?? `cannot be read (${cause.code})`}.`,
      { cause },
    )
  })
  if (!bytes) throw tooLarge(`The ${name} ${path}`, maxBytes)
  return bytes
}

/** A text file that the user named, whatever its extension. */
export const readTextFile = (path: string, name: string) => readNamedFile(path, name, MAX_FILE_BYTES)

export const nodePlatform: Platform = {
  locate(place) {
    const text = String(place)
      .trim()
      .replace(/^(?=(localhost|127\.0\.0\.1):\d)/i, 'http://')
    if (/^(https?|file):\/\//i.test(text) && URL.canParse(text)) return new URL(text)
    return pathToFileURL(existsSync(text) && statSync(text).isDirectory() ? `${text}/` : text)
  },
  load: (url, name, options) =>
    url.protocol === 'file:'
      ? readNamedFile(fileURLToPath(url), name, options?.maxBytes ?? MAX_FILE_BYTES)
      : download(url, name, options),
  provingFilesFor(deployment) {
    const beside = deployment && new URL('zk/', deployment)
    return beside && (beside.protocol !== 'file:' || existsSync(beside)) ? beside : pathToFileURL(SHIPPED_KEYS)
  },
  store: (area, folder = homeFolder()) => fileStore(join(folder, area)),
  prove,
  mine: mineInProcesses,
}
