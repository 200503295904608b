// The layers of src/. An import, even of a type, may only point down its list.

/** From top to bottom. Folders on one line may import each other, as long as they form no cycle. */
const LAYERS = [
  ['app', 'cli'],
  ['devnet', 'operator', 'services'],
  ['sdk/client', 'node', 'workers'],
  ['sdk/actions'],
  ['sdk/operations'],
  ['sdk/account'],
  ['sdk/contracts'],
  ['sdk/sync', 'sdk/prover', 'sdk/service', 'sdk/chain', 'sdk/storage', 'sdk/miner'],
  ['sdk/config'],
  ['sdk/core'],
  ['sdk/generated', 'kernels'],
  ['protocol'],
]
const APP_LAYERS = [['app/features'], ['app/flow'], ['app/shared'], ['app/ui', 'app/lib']]

const inside = (folders) => `^src/(${folders.join('|')})/`
const forbid = (name, from, to) => ({ name, severity: 'error', from, to })

const downwardOnly = (name, layers) =>
  layers
    .slice(1)
    .map((layer, index) => forbid(name, { path: inside(layer) }, { path: inside(layers.slice(0, index + 1).flat()) }))

export default {
  forbidden: [
    ...downwardOnly('layers-point-down', LAYERS),
    ...downwardOnly('app-layers-point-down', APP_LAYERS),
    forbid(
      'app-and-cli-use-only-the-client',
      { path: inside(['app', 'cli']) },
      { path: inside(['sdk', 'protocol']), pathNot: inside(['sdk/client']) },
    ),
    forbid(
      'app-and-cli-stay-apart',
      { path: inside(['app', 'cli']) },
      { path: inside(['app', 'cli']), pathNot: '^src/$1/' },
    ),
    // Without these two, a new folder would escape the rules above.
    forbid('folder-has-a-layer', {}, { path: '^src/[^/]+/', pathNot: inside(LAYERS.flat()) }),
    forbid(
      'app-folder-has-a-layer',
      {},
      { path: '^src/app/[^/]+/', pathNot: inside([...APP_LAYERS.flat(), 'app/styles', 'app/locales']) },
    ),
    forbid('import-resolves', {}, { couldNotResolve: true, path: '^[.]' }),
    { ...forbid('no-folder-cycles', { path: '^src/' }, { circular: true }), scope: 'folder' },
  ],
  options: {
    tsPreCompilationDeps: true,
    exclude: ['[.]test[.]tsx?$', '^src/kernels/assembly/', 'node_modules'],
  },
}
