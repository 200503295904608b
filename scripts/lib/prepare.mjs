// Plain JavaScript with no dependencies, because it runs before anything is installed.
import { spawnSync } from 'node:child_process'
import { createHash } from 'node:crypto'
import { existsSync, readdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'

const SITE = 'dist/app'
const SITE_SOURCES = ['package-lock.json', 'index.html', 'config.ts', 'vite.config.ts', 'public', 'src']

function fingerprint(paths) {
  const hash = createHash('sha256')
  const add = (path) => {
    if (statSync(path).isDirectory()) for (const name of readdirSync(path).sort()) add(join(path, name))
    else if (!path.endsWith('.test.ts')) hash.update(path).update(readFileSync(path))
  }
  paths.forEach(add)
  return hash.digest('hex')
}

const isStamped = (path, stamp) => existsSync(path) && readFileSync(path, 'utf8') === stamp

export function run(command, args) {
  const { status } = spawnSync(command, args, {
    // Standard output is left to the job that this prepares for.
    stdio: ['inherit', 2, 'inherit'],
    shell: process.platform === 'win32' && command === 'npm',
  })
  if (status === 0) return
  console.error(`\`${[command, ...args].join(' ')}\` failed.`)
  process.exit(status ?? 1)
}

export function ensureInstalled() {
  const stampPath = 'node_modules/.ghostlight-installed'
  const stamp = fingerprint(['package-lock.json'])
  if (isStamped(stampPath, stamp)) return
  console.error('Installing dependencies…')
  // No dependency needs its install script, and none should run code that it need not.
  run('npm', [
    'install',
    '--no-save',
    '--include=dev',
    '--include=optional',
    '--ignore-scripts',
    '--no-audit',
    '--no-fund',
    '--loglevel=error',
  ])
  writeFileSync(stampPath, stamp)
}

export function ensureBuilt() {
  const stampPath = 'dist/app.stamp'
  const stamp = fingerprint(SITE_SOURCES)
  const isCurrent = () => existsSync(SITE) && isStamped(stampPath, stamp)
  if (isCurrent()) return
  console.error('Building the app…')
  // Built aside, so that two starts at once never serve half a build.
  const draft = `dist/app-${process.pid}`
  run(process.execPath, ['node_modules/vite/bin/vite.js', 'build', '--outDir', draft, '--logLevel', 'error'])
  if (isCurrent()) return rmSync(draft, { recursive: true })
  rmSync(SITE, { recursive: true, force: true })
  renameSync(draft, SITE)
  writeFileSync(stampPath, stamp)
}
