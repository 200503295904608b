// Builds the SDK and the CLI into the folder given. The SDK is laid out as in src/, and the CLI lies flat in cli/.
import { cpSync } from 'node:fs'
import { basename, isAbsolute, join } from 'node:path'
import { build, type Plugin } from 'rolldown'
import ts from 'typescript'

const out = process.argv[2] as string

const TYPED = ['index', 'react', 'sdk/generated/abis'].map((name) => `src/${name}.ts`)
const ENTRIES = [...TYPED, 'src/browser.ts', 'src/node/miner.ts']
const WORKERS = ['miner', 'prover', 'trial-decrypt']
/** What the CLI's modules look for beside themselves. */
const COPIED = ['devnet/anvil-guard.mjs', 'services/relayer/create-database.mjs', 'services/relayer/migrations']

/** The bundler's own helpers look like a package, and are none that users have. */
const isPackage = (id: string) => !/^(\.|\0|@oxc-project\/runtime)/.test(id) && !isAbsolute(id)

const builtNeighbours: Plugin = {
  name: 'built-neighbours',
  transform: (code) => code.replace(/\.ts', import\.meta\.url/g, ".js', import.meta.url"),
}

await build({
  input: ENTRIES,
  platform: 'neutral',
  external: isPackage,
  plugins: [builtNeighbours],
  output: { dir: out, preserveModules: true, preserveModulesRoot: 'src' },
})

// With viem inside: loading its thousand files would be most of a short command's time.
await build({
  input: ['src/cli/main.ts', 'src/node/miner.ts'],
  platform: 'node',
  external: (id, importer) => isPackage(id) && !/^viem(\/|$)/.test(id) && !importer?.includes('node_modules'),
  plugins: [builtNeighbours],
  output: { dir: join(out, 'cli') },
})

// Each in one file, because a development server prepares a page's dependencies and not a worker's.
for (const name of WORKERS) {
  const output = { file: join(out, `workers/${name}.js`), codeSplitting: false, minify: true }
  await build({ input: `src/workers/${name}.ts`, platform: 'browser', output })
}

for (const path of COPIED) cpSync(join('src', path), join(out, 'cli', basename(path)), { recursive: true })

const { config } = ts.readConfigFile('tsconfig.json', ts.sys.readFile)
const { options } = ts.parseJsonConfigFileContent(config, ts.sys, '.')
// `npm test` checks the types, so this only writes them.
const declaring = {
  ...options,
  noEmit: false,
  noCheck: true,
  declaration: true,
  emitDeclarationOnly: true,
  rootDir: 'src',
  outDir: out,
}
const { diagnostics } = ts.createProgram(TYPED, declaring).emit()
if (diagnostics.length > 0) throw new Error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost(declaring)))
