// The files from which Sourcify and Etherscan verify a contract.
import { mkdir, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import type { Address, PublicClient } from 'viem'
import { GhostError } from '../protocol/error.ts'
import { type Deployment, NATIVE } from '../sdk/config/deployment.ts'
import { type DeployedContract, protocolContracts, tokenContracts } from './deployed-contracts.ts'
import { readSourceBundle, standardInput } from './standard-input.ts'

/** The folder in a site. */
export const VERIFICATION = 'verification'

async function contractsToVerify(client: PublicClient, deployment: Deployment, tokens: Address[]) {
  if (tokens.length === 0) {
    const listed = Object.values(deployment.tokenConfigs).flatMap(({ address }) => (address === NATIVE ? [] : address))
    return [...(await protocolContracts(client, deployment)), ...(await tokenContracts(client, deployment, listed))]
  }
  const found = await tokenContracts(client, deployment, tokens)
  for (const one of found)
    if ('noSource' in one && tokens.includes(one.address))
      throw new GhostError('INVALID_INPUT', `There is no source for ${one.address}. ${one.noSource}`)
  return found
}

/**
 * Writes a folder for each of `tokens`, or without any, for each contract and listed token of the deployment. It holds
 * `contract.json`, and `input.json` where there is a source.
 */
export async function writeVerification(
  client: PublicClient,
  deployment: Deployment,
  out: string,
  tokens: Address[] = [],
) {
  const bundle = await readSourceBundle()
  const { POSEIDON_T3_ADDRESS: PoseidonT3, POSEIDON_T4_ADDRESS: PoseidonT4 } = deployment.contractAddresses
  const poseidon = { ...(PoseidonT3 && { PoseidonT3 }), ...(PoseidonT4 && { PoseidonT4 }) }

  function filesOf(contract: DeployedContract) {
    const { name, address } = contract
    const known = { version: 1, chainId: deployment.chainConfig.chainId, name, address }
    if ('noSource' in contract) return { contract: { ...known, noSource: contract.noSource } }
    const { input, ...links } = standardInput(bundle, contract.folder, name, poseidon)
    // Without 0x, as Etherscan takes them.
    const constructorArguments = contract.constructorArguments.slice(2)
    return { contract: { ...known, compilerVersion: bundle.compilerVersion, ...links, constructorArguments }, input }
  }

  const written = []
  for (const contract of await contractsToVerify(client, deployment, tokens)) {
    const [folder, files] = [join(out, `${contract.name}-${contract.address}`), filesOf(contract)]
    try {
      await mkdir(folder, { recursive: true })
      for (const [name, content] of Object.entries(files))
        await writeFile(join(folder, `${name}.json`), `${JSON.stringify(content, null, 2)}\n`)
    } catch (cause) {
      const { code } = cause as NodeJS.ErrnoException
      throw new GhostError('STORAGE_FAILED', `${folder} cannot be written (${code}).`, { cause })
    }
    written.push({ folder, ...files.contract })
  }
  return written
}
