// Gets the programs that the tests need from Debian, and leaves no service running.
import { existsSync, mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { run } from './prepare.mjs'
import { UNPACKED } from './programs.mjs'

/** Debian's packages ask this script whether to start their services, and 101 says no. */
const START_POLICY = '/usr/sbin/policy-rc.d'

function install(packages) {
  const hasOwnPolicy = existsSync(START_POLICY)
  const restore = () => hasOwnPolicy || rmSync(START_POLICY, { force: true })
  // `run` exits on a failure. With a listener, Ctrl-C ends apt-get first, which is such a failure.
  process.once('exit', restore).once('SIGINT', restore)
  if (!hasOwnPolicy) writeFileSync(START_POLICY, '#!/bin/sh\nexit 101\n', { mode: 0o755 })
  run('env', ['DEBIAN_FRONTEND=noninteractive', 'apt-get', 'install', '-y', '-qq', ...packages])
  restore()
  process.off('exit', restore).off('SIGINT', restore)
}

/** For a server that would listen on every address after the next boot, and whose program needs no other package. */
function unpack(packages) {
  mkdirSync(UNPACKED, { recursive: true })
  run('env', ['-C', UNPACKED, 'apt-get', 'download', '-qq', ...packages])
  for (const name of readdirSync(UNPACKED).filter((file) => file.endsWith('.deb'))) {
    run('dpkg-deb', ['--extract', join(UNPACKED, name), UNPACKED])
    rmSync(join(UNPACKED, name))
  }
}

/** As root, gets those that are missing. Otherwise it names them and exits. */
export function providePrograms(programs) {
  const missing = programs.filter(({ find }) => !find())
  if (missing.length === 0) return
  if (process.getuid?.() !== 0) {
    for (const { debianPackage, setting } of missing)
      console.error(`The tests need ${debianPackage}. Install it${setting ? `, or set ${setting}` : ''}.`)
    process.exit(1)
  }
  run('apt-get', ['update', '-qq'])
  for (const get of [install, unpack]) {
    const packages = missing.filter((one) => (one.unpack ? unpack : install) === get).map((one) => one.debianPackage)
    if (packages.length > 0) get(packages)
  }
}
