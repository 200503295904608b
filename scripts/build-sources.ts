// Writes the Solidity sources and the compiler's settings into the file given, from which the package makes standard
// JSON input. It compiles nothing.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { posix } from 'node:path'
import solc from 'solc'
import type { SourceBundle } from '../src/operator/standard-input.ts'
import { CIRCUITS } from '../src/protocol/circuits.ts'
import { compilerSettings } from './lib/compiler-settings.ts'
import { deployedVerifier } from './lib/deployed-verifier.ts'

const settings = compilerSettings()
const files: SourceBundle['files'] = {}

/** The name that the compiler gives an imported file. The remappings that name their importers come first. */
function resolveImport(importer: string, path: string) {
  if (path.startsWith('.')) return posix.join(posix.dirname(importer), path)
  for (const remapping of settings.remappings) {
    const [, context = '', prefix = '', target] = /^(?:(.*):)?(.*)=(.*)$/.exec(remapping) ?? []
    if (importer.startsWith(context) && path.startsWith(prefix)) return target + path.slice(prefix.length)
  }
  return path
}

function add(path: string, content?: string) {
  if (files[path]) return
  content ??= readFileSync(path, 'utf8')
  const statements = [...content.matchAll(/^import\s[^;]*?["']([^"']+)["'][^;]*;/gm)]
  const imports = statements.map(([, imported]) => resolveImport(path, imported as string))
  files[path] = { content, imports }
  for (const imported of imports) add(imported)
}

for (const folder of readdirSync('contracts/src').sort())
  for (const name of readdirSync(`contracts/src/${folder}`).sort()) add(`contracts/src/${folder}/${name}`)
for (const { path, content } of CIRCUITS.map(deployedVerifier)) add(path, content)

const compilerVersion = `v${solc.version().replace('.Emscripten.clang', '')}`
writeFileSync(process.argv[2] as string, JSON.stringify({ compilerVersion, settings, files } satisfies SourceBundle))
