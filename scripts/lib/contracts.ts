import { execFileSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { foundryBinary } from '../../src/devnet/foundry.ts'
import { poseidonLibraries } from './poseidon.ts'

/** Those that a deployment sends itself. The vaults create their own parts. */
const DEPLOYED = [
  'AccessProofVerifier',
  'AccessTickets',
  'CommitRevealVault',
  'DestinationRestriction',
  'DMSRegistry',
  'ForwarderFactory',
  'GhostRedemptionVerifier',
  'GhostVault',
  'HypGhostERC20Synthetic',
  'ItemEscrow',
  'MirrorFactory',
  'PersistentKeyVault',
  'PolicyRegistry',
  'RouteFactory',
  'SpendManyVault',
  'SpendManyVerifier',
  'ThresholdWitness',
  'TimelockExpiry',
  'WrapperFactory',
]
const PUBLISHED = [
  ...DEPLOYED,
  'AssetGuard',
  'CommitmentTree',
  'GhostERC20',
  'GhostERC20Factory',
  'GhostWrapper',
  'IGhostApplication',
  'IRevealPolicy',
  'NativeAssetHandler',
  'NullifierRegistry',
].sort()
const DEVNET_ONLY = ['DemoArt', 'DemoAsset', 'DemoBadges']

interface Artifact {
  abi: unknown[]
  bytecode: { object: string; linkReferences: Record<string, Record<string, { start: number }[]>> }
}

const artifact = (name: string): Artifact =>
  JSON.parse(readFileSync(`.cache/forge/out/${name}.sol/${name}.json`, 'utf8'))

/** Bytecode with `{LibraryName}` wherever that library's address belongs. */
function linkableBytecode(name: string): string {
  const { object, linkReferences } = artifact(name).bytecode
  let code = object
  for (const [library, [first]] of Object.values(linkReferences).flatMap((file) => Object.entries(file))) {
    if (first) code = code.replaceAll(object.slice(2 + first.start * 2).slice(0, 40), `{${library}}`)
  }
  return code
}

/** The generated files that come from the contracts, by path. */
export function contractFiles(): Record<string, string> {
  execFileSync(foundryBinary('forge'), ['build', '--skip', 'test', '--quiet'], { stdio: 'inherit' })
  const abis = PUBLISHED.map((name) => {
    const items = artifact(name).abi.map((item) =>
      JSON.stringify(item, (key, value) => (key === 'internalType' ? undefined : value)),
    )
    return `export const ${name} = [\n  ${items.join(',\n  ')},\n] as const\n`
  })
  const exported = (name: string, code: string) => `export const ${name}: string = '${code}'\n`
  const bytecodeOf = (names: string[]) => names.map((name) => exported(name, linkableBytecode(name))).join('')
  const libraries = Object.entries(poseidonLibraries()).map(([name, code]) => exported(name, code))
  return {
    'src/sdk/generated/abis.ts': abis.join('\n'),
    'src/sdk/generated/bytecode.ts': libraries.join('') + bytecodeOf(DEPLOYED),
    'src/devnet/generated/bytecode.ts': bytecodeOf(DEVNET_ONLY),
  }
}
