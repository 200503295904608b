// Each rule of .dependency-cruiser.mjs catches what it is meant to, in a made-up source tree.
import { spawnSync } from 'node:child_process'
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join, relative, resolve } from 'node:path'
import { afterAll, expect, test } from 'vitest'

/** A folder, a folder from which it imports a type, and the rule that this breaks. */
const IMPORTS = [
  ['sdk/core', 'sdk/chain', 'layers-point-down'],
  ['protocol', 'kernels', 'layers-point-down'],
  ['sdk/actions', 'workers', 'layers-point-down'],
  ['app/flow', 'app/features/pay', 'app-layers-point-down'],
  ['app/lib', 'app/shared', 'app-layers-point-down'],
  ['app/ui', 'protocol', 'app-and-cli-use-only-the-client'],
  ['cli', 'sdk/account', 'app-and-cli-use-only-the-client'],
  ['cli', 'app/ui', 'app-and-cli-stay-apart'],
  ['sdk/client', 'sdk/new', 'folder-has-a-layer'],
  ['app/ui', 'app/new', 'app-folder-has-a-layer'],
  ['cli', 'sdk/client', undefined],
  ['sdk/operations', 'sdk/config', undefined],
  ['sdk/sync', 'sdk/storage', undefined],
  ['sdk/storage', 'sdk/sync', undefined],
]

const root = mkdtempSync(join(tmpdir(), 'ghostlight-layers-'))
afterAll(() => rmSync(root, { recursive: true }))

function write(path, source) {
  mkdirSync(dirname(join(root, path)), { recursive: true })
  writeFileSync(join(root, path), source)
}

for (const [index, [from, to]] of IMPORTS.entries()) {
  write(`src/${to}/target-${index}.ts`, 'export type Target = string')
  write(`src/${from}/source-${index}.ts`, `import type { Target } from './${relative(from, to)}/target-${index}.ts'`)
}
const flags = ['src', '--config', resolve('.dependency-cruiser.mjs'), '--output-type', 'json']
const { stdout } = spawnSync(resolve('node_modules/.bin/depcruise'), flags, { cwd: root })
const { violations } = JSON.parse(stdout).summary
const brokenBy = (path) => violations.filter(({ from }) => from === path).map(({ rule }) => rule.name)

test.for(IMPORTS.map((row, index) => [...row, index]))('from %s to %s breaks %s', ([from, , rule, index]) =>
  expect(brokenBy(`src/${from}/source-${index}.ts`)).toEqual(rule ? [rule] : []),
)

test('two folders that import each other are a cycle, even when no two files do', () =>
  expect(brokenBy('src/sdk/sync')).toEqual(['no-folder-cycles']))
