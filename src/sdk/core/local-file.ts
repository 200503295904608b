import { open } from 'node:fs/promises'
import { buffer } from 'node:stream/consumers'
import { MAX_FILE_BYTES, tooLarge } from './text.ts'

/** For Node. Returns a file's bytes, or undefined if it has more than `maxBytes`. Never reads further than that. */
export async function readFileUpTo(path: string, maxBytes: number): Promise<Buffer | undefined> {
  const file = await open(path)
  try {
    const { size } = await file.stat()
    if (size > maxBytes) return undefined
    // Pipes and devices report no size, so their bytes are counted as they come.
    const bytes = await (size > 0
      ? file.readFile()
      : buffer(file.createReadStream({ end: maxBytes, autoClose: false })))
    return bytes.length > maxBytes ? undefined : bytes
  } finally {
    await file.close()
  }
}

/** A settings file's bytes, or undefined if there is no such file. */
export const readSettingsIfPresent = (path: string): Promise<Buffer | undefined> =>
  readFileUpTo(path, MAX_FILE_BYTES).then(
    (bytes) => bytes ?? Promise.reject(tooLarge(path, MAX_FILE_BYTES, 'CONFIG_INVALID')),
    (error) => (error.code === 'ENOENT' ? undefined : Promise.reject(error)),
  )
