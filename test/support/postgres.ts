import { execFileSync, spawn } from 'node:child_process'
import { once } from 'node:events'
import { chownSync } from 'node:fs'
import { createServer } from 'node:net'
import { join } from 'node:path'
import { onTestFinished } from 'vitest'
import { findPostgres } from '../../scripts/lib/postgres.mjs'

const NOBODY = 65534

/** A real PostgreSQL server in `folder`, on loopback, for one test. */
export async function startPostgres(folder) {
  const program = (name) => join(findPostgres(), name)
  // It refuses to run as root.
  const user = process.getuid() === 0 ? { uid: NOBODY, gid: NOBODY } : {}
  if (user.uid) chownSync(folder, NOBODY, NOBODY)
  const options = { ...user, cwd: folder }
  execFileSync(program('initdb'), ['-D', 'data', '-U', 'test', '-A', 'trust', '--no-sync', '--no-locale'], options)
  const probe = createServer().listen(0, '127.0.0.1')
  await once(probe, 'listening')
  const { port } = probe.address()
  await once(probe.close(), 'close')

  let stop = async () => {}
  async function start() {
    const server = spawn(program('postgres'), ['-D', 'data', '-h', '127.0.0.1', '-p', port, '-k', folder], options)
    const exited = once(server, 'close')
    stop = () => {
      server.kill('SIGINT')
      return exited
    }
    await new Promise((resolve, reject) => {
      server.stderr.on('data', (text) => String(text).includes('ready to accept') && resolve())
      exited.then(() => reject(new Error('PostgreSQL did not start.')))
    })
  }
  await start()
  onTestFinished(() => stop())
  return { url: `postgres://test@127.0.0.1:${port}/postgres`, start, stop: () => stop() }
}
