import { randomUUID } from 'node:crypto'
import { mkdir, readFile, rename, rm, writeFile } from 'node:fs/promises'
import { dirname, join } from 'node:path'
import type { Store } from './store.ts'

/** Readers see the old file or the new one, whenever the writer is killed. */
export async function writeAtomically(path: string, content: Uint8Array | string) {
  await mkdir(dirname(path), { recursive: true, mode: 0o700 })
  const draft = `${path}.${randomUUID()}.tmp`
  try {
    await writeFile(draft, content, { mode: 0o600, flush: true })
    await rename(draft, path)
  } finally {
    await rm(draft, { force: true })
  }
}

export function readIfPresent(path: string): Promise<Buffer | undefined> {
  return readFile(path).catch((error) => (error.code === 'ENOENT' ? undefined : Promise.reject(error)))
}

/** For Node: one file for each key, readable by the user alone. */
export function fileStore(directory: string): Store {
  return {
    get: (key) => readIfPresent(join(directory, key)),
    set: (key, value) => writeAtomically(join(directory, key), value),
    delete: (key) => rm(join(directory, key), { force: true }),
  }
}
