// Debian's servers, on loopback, for one test.
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { writeFileSync } from 'node:fs'
import { connect, createServer } from 'node:net'
import { join } from 'node:path'
import { expect, onTestFinished } from 'vitest'
import { findProgram } from '../../scripts/lib/programs.mjs'

async function freePort() {
  const probe = createServer().listen(0, '127.0.0.1')
  await once(probe, 'listening')
  const { port } = probe.address()
  await once(probe.close(), 'close')
  return port
}

async function isListening(port) {
  const socket = connect(port, '127.0.0.1')
  return once(socket, 'connect')
    .then(
      () => true,
      () => false,
    )
    .finally(() => socket.destroy())
}

/** `prepare` writes the settings for a port, and gives the program's arguments. */
export async function startServer(program, prepare) {
  const port = await freePort()
  const server = spawn(findProgram(program), prepare(port), { stdio: ['ignore', 'ignore', 'pipe'] })
  const exited = once(server, 'close')
  onTestFinished(() => (server.kill() ? exited : undefined))
  let errors = ''
  server.stderr.on('data', (text) => {
    errors += text
  })
  await expect.poll(async () => (await isListening(port)) || errors).toBe(true)
  return port
}

/** PgBouncer in transaction mode, with fewer connections to the server than one relayer opens. Gives its URL. */
export async function startPgBouncer(folder, postgresUrl, waitSeconds = 120) {
  const url = new URL(postgresUrl)
  const [settings, users] = [join(folder, 'pgbouncer.ini'), join(folder, 'users.txt')]
  writeFileSync(users, `"${url.username}" ""\n`)
  url.port = await startServer('pgbouncer', (port) => {
    writeFileSync(
      settings,
      `[databases]
postgres = host=127.0.0.1 port=${url.port}
[pgbouncer]
listen_addr = 127.0.0.1
listen_port = ${port}
unix_socket_dir =
auth_type = trust
auth_file = ${users}
pool_mode = transaction
default_pool_size = 2
server_round_robin = 1
server_login_retry = 0.1
query_wait_timeout = ${waitSeconds}
`,
    )
    // It refuses to run as root.
    return [...(process.getuid() === 0 ? ['--user', 'nobody'] : []), settings]
  })
  return url.href
}
