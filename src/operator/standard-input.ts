// Solidity's standard JSON input, from the sources that the package ships.
import { basename } from 'node:path'
import type { Address } from 'viem'
import { SOURCE_BUNDLE } from '../node/paths.ts'
import { readNamedFile } from '../node/platform.ts'

export interface SourceBundle {
  compilerVersion: string
  settings: { remappings: string[] }
  /** By the name that the compiler knows each by. */
  files: Record<string, { content: string; imports: string[] }>
}

const MAX_BUNDLE_BYTES = 20_000_000

export const readSourceBundle = async (): Promise<SourceBundle> =>
  JSON.parse(
    new TextDecoder().decode(await readNamedFile(SOURCE_BUNDLE, 'package’s Solidity sources', MAX_BUNDLE_BYTES)),
  )

const OUTPUTS = ['abi', 'evm.bytecode', 'evm.deployedBytecode']

/** The input for one contract below `folder`: its file, all that it imports, and those of `libraries` that are among them. */
export function standardInput(
  { settings, files }: SourceBundle,
  folder: string,
  contract: string,
  libraries: Record<string, Address>,
) {
  const fileOf = (name: string, among: Iterable<string>) => [...among].find((path) => basename(path) === `${name}.sol`)
  const main = fileOf(
    contract,
    Object.keys(files).filter((path) => path.startsWith(folder)),
  ) as string
  const paths = new Set([main])
  for (const path of paths) for (const imported of files[path]?.imports ?? []) paths.add(imported)
  const links = Object.entries(libraries).flatMap(([name, address]) => {
    const path = fileOf(name, paths)
    return path ? [{ path, name, address }] : []
  })
  return {
    contractIdentifier: `${main}:${contract}`,
    libraries: Object.fromEntries(links.map(({ path, name, address }) => [`${path}:${name}`, address])),
    input: {
      language: 'Solidity',
      sources: Object.fromEntries([...paths].sort().map((path) => [path, { content: files[path]?.content }])),
      settings: {
        ...settings,
        libraries: Object.fromEntries(links.map(({ path, name, address }) => [path, { [name]: address }])),
        outputSelection: { [main]: { [contract]: OUTPUTS } },
      },
    },
  }
}
