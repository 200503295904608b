// Plain JavaScript with no dependencies, because it runs before anything is installed.
import { spawnSync } from 'node:child_process'
import { createHash } from 'node:crypto'
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs'
import { basename, join } from 'node:path'

const SITE_SOURCES = [
  'package-lock.json',
  'index.html',
  'config.ts',
  'vite.config.ts',
  'lingui.config.ts',
  'public',
  'src',
]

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

/** Vite refuses a second build of one project, so two starts at once take turns. */
function inTurn(work) {
  const lock = 'dist/build.pid'
  mkdirSync('dist', { recursive: true })
  for (;;) {
    try {
      writeFileSync(lock, String(process.pid), { flag: 'wx' })
      break
    } catch (error) {
      if (error.code !== 'EEXIST') throw error
    }
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 200)
    if (isAbandoned(lock)) rmSync(lock, { force: true })
  }
  try {
    work()
  } finally {
    rmSync(lock, { force: true })
  }
}

function isAbandoned(lock) {
  try {
    const holder = Number(readFileSync(lock, 'utf8'))
    // In a container, every start has the same process id.
    return holder === 0 || holder === process.pid || !process.kill(holder, 0)
  } catch (error) {
    return error.code === 'ESRCH'
  }
}

/** `build` writes to the folder or file given. It is made aside, so that a running devnet never serves half of it. */
function ensureCurrent(target, sources, what, build) {
  const stampPath = `dist/${basename(target)}.stamp`
  const stamp = fingerprint(sources)
  const isCurrent = () => existsSync(target) && isStamped(stampPath, stamp)
  if (isCurrent()) return
  inTurn(() => {
    if (isCurrent()) return
    console.error(`Building ${what}…`)
    const draft = `dist/${basename(target)}.draft`
    rmSync(draft, { recursive: true, force: true })
    build(draft)
    rmSync(target, { recursive: true, force: true })
    renameSync(draft, target)
    writeFileSync(stampPath, stamp)
  })
}

export function ensureBuilt() {
  ensureCurrent('dist/app', SITE_SOURCES, 'the app', (draft) =>
    run(process.execPath, ['node_modules/vite/bin/vite.js', 'build', '--outDir', draft, '--logLevel', 'error']),
  )
}

/** The site, the compiled circuits that a ceremony starts from, the contracts' sources, and the SDK and CLI as JavaScript with types. */
export function ensurePackaged() {
  ensureBuilt()
  const script =
    (name, ...args) =>
    (draft) =>
      run(process.execPath, ['--import', 'tsx', `scripts/${name}.ts`, draft, ...args])
  for (const name of ['spend', 'spend-many'])
    ensureCurrent(
      `dist/${name}.r1cs`,
      ['package-lock.json', 'circuits'],
      `${name}.circom`,
      script('build-circuit', name),
    )
  const solidity = ['package-lock.json', 'foundry.toml', 'contracts/src', 'scripts/build-sources.ts', 'scripts/lib']
  ensureCurrent('dist/sources.json', solidity, 'the contracts’ sources', script('build-sources'))
  ensureCurrent('lib', ['package-lock.json', 'scripts/build-library.ts', 'src'], 'the library', script('build-library'))
}
