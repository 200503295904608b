import asc from 'assemblyscript/asc'

/** The generated files that come from the kernels, by path. They hold the module itself, so that nothing is fetched. */
export async function kernelFiles(): Promise<Record<string, string>> {
  let module: Uint8Array | undefined
  const flags = [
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
  const { error, stderr } = await asc.main(['src/kernels/assembly/salt-search.ts', ...flags], {
    writeFile(_name, content) {
      if (content instanceof Uint8Array) module = content
    },
  })
  if (error || !module) throw new Error(`The kernel did not compile.\n${stderr}`)
  return {
    'src/kernels/generated/salt-search.ts': `export const base64: string = '${Buffer.from(module).toString('base64')}'\n`,
  }
}
