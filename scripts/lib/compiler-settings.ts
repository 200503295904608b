import { readFileSync } from 'node:fs'

/** foundry.toml's settings as the compiler takes them. They are read without forge, which an install need not run. */
export function compilerSettings() {
  const toml = readFileSync('foundry.toml', 'utf8')
  function setting(name: string) {
    const value = new RegExp(`^${name} = (.+)$`, 'm').exec(toml)?.[1]
    if (!value) throw new Error(`foundry.toml does not set ${name}.`)
    return JSON.parse(value)
  }
  return {
    evmVersion: setting('evm_version') as string,
    optimizer: { enabled: setting('optimizer') as boolean, runs: setting('optimizer_runs') as number },
    metadata: { bytecodeHash: setting('bytecode_hash') as string },
    remappings: [...toml.matchAll(/^ {2}"(\S+\/=\S+)",$/gm)].map(([, remapping]) => remapping as string),
  }
}
