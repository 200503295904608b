import { readFileSync } from 'node:fs'

const PACKAGE = 'node_modules/@hyperlane-xyz/core'

/** Each contract's folder among the package's compiled artifacts. */
const CONTRACTS = {
  HypERC20: 'token',
  HypERC20Collateral: 'token',
  Mailbox: '',
  MerkleTreeHook: 'hooks',
  ProtocolFee: 'hooks',
  StaticMessageIdMultisigIsmFactory: 'isms/multisig/StaticMultisigIsm.sol',
}

/** Hyperlane's own builds, so that what is deployed is byte for byte what they publish. */
export function hyperlaneFiles(): Record<string, string> {
  const { version, license } = JSON.parse(readFileSync(`${PACKAGE}/package.json`, 'utf8'))
  const lines = Object.entries(CONTRACTS).map(([name, folder]) => {
    const source = readFileSync(`${PACKAGE}/dist/typechain/factories/contracts/${folder}/${name}__factory.js`, 'utf8')
    return `export const ${name}: string = '${/_bytecode = "(0x[0-9a-f]+)"/.exec(source)?.[1]}'\n`
  })
  return { 'src/sdk/generated/hyperlane.ts': `// From @hyperlane-xyz/core ${version} (${license}).\n${lines.join('')}` }
}
