import { randomUUID } from 'node:crypto'
import { linkSync, readFileSync, rmSync, statSync } from 'node:fs'
import { mkdir, rm, utimes, writeFile } from 'node:fs/promises'
import { hostname } from 'node:os'
import { dirname } from 'node:path'
import { GhostError } from '../protocol/error.ts'
import { readIfPresent } from '../sdk/storage/files.ts'

/** A process on another host or in another container cannot be seen, so it counts as dead only after this. */
const SILENCE_MILLISECONDS = 60_000

const heldHere = new Set<string>()

/** A killed process keeps its id, as a zombie, until its parent reaps it. */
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

function tryLink(draft: string, path: string): boolean {
  try {
    linkSync(draft, path)
    return true
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error
    return false
  }
}

/** The holder's process id, `dead`, or undefined if nobody holds it. */
async function holderOf(path: string): Promise<number | 'dead' | undefined> {
  const [content, facts] = [await readIfPresent(path), statSync(path, { throwIfNoEntry: false })]
  if (!content || !facts) return undefined
  const [id, host = hostname()] = String(content).split(' ')
  const pid = Number(id)
  if (host !== hostname()) return Date.now() - facts.mtimeMs < SILENCE_MILLISECONDS ? pid : 'dead'
  // In a container, every start has the same process id.
  return (pid === process.pid ? heldHere.has(path) : isRunning(pid)) ? pid : 'dead'
}

/** Holds the file at `path` for this process, taking it over from a dead one. Returns a function that lets go. */
export async function lockFolder(path: string, busyMessage: (holder: number) => string): Promise<() => Promise<void>> {
  await mkdir(dirname(path), { recursive: true })
  // Linked into place, so that the file never exists without its content and only one of two racers makes it.
  const draft = `${path}.${randomUUID()}`
  await writeFile(draft, `${process.pid} ${hostname()}`)
  try {
    while (!tryLink(draft, path)) {
      const holder = await holderOf(path)
      if (typeof holder === 'number') throw new GhostError('BUSY', busyMessage(holder))
      // The takeover has its own lock. Otherwise one of two contenders could remove the lock that the other just took.
      const release = await lockFolder(`${path}.takeover`, busyMessage)
      await holderOf(path)
        .then((now) => (now === 'dead' ? rm(path, { force: true }) : undefined))
        .finally(release)
    }
    heldHere.add(path)
  } finally {
    await rm(draft, { force: true })
  }
  const heartbeat = setInterval(
    () => utimes(path, new Date(), new Date()).catch(() => {}),
    SILENCE_MILLISECONDS / 12,
  ).unref()
  return async () => {
    clearInterval(heartbeat)
    rmSync(path, { force: true })
    heldHere.delete(path)
  }
}
