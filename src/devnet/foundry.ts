import { createRequire } from 'node:module'

/** The native binary. Foundry's npm launcher is not used because it drops the exit code. */
export function foundryBinary(tool: 'anvil' | 'cast' | 'forge'): string {
  const arch = process.arch === 'x64' ? 'amd64' : process.arch
  const file = process.platform === 'win32' ? `${tool}.exe` : tool
  return createRequire(import.meta.url).resolve(`@foundry-rs/${tool}-${process.platform}-${arch}/bin/${file}`)
}
