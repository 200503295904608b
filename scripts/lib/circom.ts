import { execFileSync } from 'node:child_process'
import { mkdirSync } from 'node:fs'
import type { Circuit } from '../../src/protocol/circuits.ts'

/** Compiles a circuit into `directory`, which must lie below the working directory. */
export function compileCircuit(directory: string, name: Circuit = 'spend') {
  mkdirSync(directory, { recursive: true })
  const flags = ['--O2', '--r1cs', '--wasm', '--sym', '-l', 'node_modules', '-o', directory]
  execFileSync(process.execPath, ['node_modules/circom2/cli.js', `circuits/${name}.circom`, ...flags])
  return {
    r1cs: `${directory}/${name}.r1cs`,
    symbols: `${directory}/${name}.sym`,
    wasm: `${directory}/${name}_js/${name}.wasm`,
  }
}
