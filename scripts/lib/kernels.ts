import { existsSync, readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'
import asc from 'assemblyscript/asc'

const KERNELS = ['bn254', 'keccak', 'salt-search']
const FLAGS = [
  '--outFile',
  'kernel.wasm',
  '-O3',
  '--enable',
  'simd',
  '--runtime',
  'stub',
  '--noAssert',
  '--use',
  'abort=',
]

async function compile(name: string): Promise<string> {
  let module: Uint8Array | undefined
  const { error, stderr } = await asc.main([`src/kernels/assembly/${name}.ts`, ...FLAGS], {
    // The linter cannot parse a decorator on a function, so the sources carry it as a comment.
    readFile: (path) => (existsSync(path) ? readFileSync(path, 'utf8').replaceAll('// @inline', '@inline') : null),
    writeFile(_name, content) {
      if (content instanceof Uint8Array) module = content
    },
  })
  if (error || !module) throw new Error(`The ${name} kernel did not compile.\n${stderr}`)
  return `export const base64: string = '${Buffer.from(module).toString('base64')}'\n`
}

/** poseidon-lite has circomlib's constants, but does not export them. */
function poseidonConstants(): string {
  const require = createRequire(import.meta.url)
  const { C, M } = require(join(dirname(require.resolve('poseidon-lite/poseidon2')), 'constants/2.js')).default
  const list = (values: string[]) =>
    `[${values.map((value) => `0x${Buffer.from(value, 'base64').toString('hex')}n`).join(',')}]`
  return `export const constants: bigint[] = ${list(C)}\nexport const matrix: bigint[] = ${list(M.flat())}\n`
}

/** The generated files that come from the kernels, by path. They hold the module itself, so that nothing is fetched. */
export async function kernelFiles(): Promise<Record<string, string>> {
  const files = { 'src/kernels/generated/poseidon.ts': poseidonConstants() } as Record<string, string>
  for (const name of KERNELS) files[`src/kernels/generated/${name}.ts`] = await compile(name)
  return files
}
