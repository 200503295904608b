import { readFileSync } from 'node:fs'
import { link, mkdir, rm, writeFile } from 'node:fs/promises'
import { dirname } from 'node:path'
import { GhostError } from '../protocol/error.ts'
import { readIfPresent } from '../sdk/storage/files.ts'

const heldHere = new Set<string>()

/** A killed process keeps its id until its parent collects it. */
function isZombie(pid: number): boolean {
  try {
    return /\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'))
  } catch {
    return false
  }
}

function isRunning(pid: number): boolean {
  try {
    return pid > 0 && process.kill(pid, 0) && !isZombie(pid)
  } catch {
    return false
  }
}

/** Holds the file at `path` for this process, taking it over from a dead one. Returns a function that lets go. */
export async function lockFolder(path: string, busyMessage: (holder: number) => string) {
  await mkdir(dirname(path), { recursive: true })
  // Linked into place, so that the file never exists without its content and only one of two racers makes it.
  const draft = `${path}.${process.pid}`
  await writeFile(draft, String(process.pid))
  try {
    while (await link(draft, path).catch((error) => error.code === 'EEXIST' || Promise.reject(error))) {
      const holder = Number(String(await readIfPresent(path)))
      // In a container, every start has the same process id.
      if (holder === process.pid ? heldHere.has(path) : isRunning(holder))
        throw new GhostError('BUSY', busyMessage(holder))
      await rm(path, { force: true })
    }
  } finally {
    await rm(draft, { force: true })
  }
  heldHere.add(path)
  return async () => {
    heldHere.delete(path)
    await rm(path, { force: true })
  }
}
