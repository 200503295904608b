import { readFileSync } from 'node:fs'
import solc from 'solc'

/** A self-contained contract of the Foundry tests, for use on Anvil. */
export function compiled(name) {
  const sources = { main: { content: readFileSync(`contracts/test/support/${name}.sol`, 'utf8') } }
  const settings = { outputSelection: { '*': { '*': ['abi', 'evm.bytecode.object'] } } }
  const { abi, evm } = JSON.parse(solc.compile(JSON.stringify({ language: 'Solidity', sources, settings }))).contracts
    .main[name]
  return { abi, bytecode: `0x${evm.bytecode.object}` }
}
