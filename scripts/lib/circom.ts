import { execFileSync } from 'node:child_process'
import { mkdirSync } from 'node:fs'

/** Compiles the spend circuit into `directory`, which must lie below the working directory. */
export function compileCircuit(directory: string) {
  mkdirSync(directory, { recursive: true })
  const flags = ['--O2', '--r1cs', '--wasm', '--sym', '-l', 'node_modules', '-o', directory]
  execFileSync(process.execPath, ['node_modules/circom2/cli.js', 'circuits/spend.circom', ...flags])
  return {
    r1cs: `${directory}/spend.r1cs`,
    symbols: `${directory}/spend.sym`,
    wasm: `${directory}/spend_js/spend.wasm`,
  }
}
