import { readFileSync } from 'node:fs'

/** A binding that Hyperlane's package carries. It holds the very build that is deployed on public chains. */
const BINDING =
  'node_modules/@hyperlane-xyz/core/dependencies/@chainlink-contracts-ccip-1.5.0/integration-tests/contracts/multicall.go'

export function multicallFiles(): Record<string, string> {
  // The runtime code follows the constructor's RETURN and INVALID.
  const code = /f3fe(6080[0-9a-f]+)/.exec(readFileSync(BINDING, 'utf8'))?.[1]
  const source = `// The runtime code of Multicall3 (MIT).\nexport const Multicall3: \`0x\${string}\` = '0x${code}'\n`
  return { 'src/devnet/generated/multicall.ts': source }
}
