import { type Address, encodeDeployData, getAddress, getContract, type Hex, type PublicClient } from 'viem'
import { GhostError } from '../protocol/error.ts'
import { receiptOf } from './chain/follow.ts'
import type { Wallet } from './chain/wallet.ts'
import type { Deployment } from './deployment.ts'
import { CommitRevealVault } from './generated/abis.ts'
import * as bytecode from './generated/bytecode.ts'

/** Deploys the protocol in four transactions. The deployer keeps no power over any of it. */
export async function deployContracts(
  client: PublicClient,
  wallet: Wallet,
): Promise<{ contractAddresses: Deployment['contractAddresses']; deployBlock: number }> {
  async function deploy(name: string, data: string) {
    const hash = await wallet.sendTransaction({ data: data as Hex, chain: wallet.chain })
    const { status, contractAddress, blockNumber } = await receiptOf(client, hash)
    if (status !== 'success' || !contractAddress)
      throw new GhostError('TRANSACTION_REVERTED', `Deploying ${name} failed.`)
    return { address: getAddress(contractAddress), block: Number(blockNumber) }
  }
  const link = (code: string, library: string, address: Address) =>
    code.replaceAll(`{${library}}`, address.slice(2).toLowerCase())

  const poseidonT3 = await deploy('PoseidonT3', bytecode.PoseidonT3)
  const poseidonT4 = await deploy('PoseidonT4', bytecode.PoseidonT4)
  const verifier = await deploy('the verifier', bytecode.GhostRedemptionVerifier)
  const linked = link(
    link(bytecode.CommitRevealVault, 'PoseidonT3', poseidonT3.address),
    'PoseidonT4',
    poseidonT4.address,
  )
  const vault = await deploy(
    'the vault',
    encodeDeployData({ abi: CommitRevealVault, bytecode: linked as Hex, args: [verifier.address] }),
  )

  const { read } = getContract({ abi: CommitRevealVault, address: vault.address, client })
  return {
    deployBlock: vault.block,
    contractAddresses: {
      COMMIT_REVEAL_VAULT_ADDRESS: vault.address,
      COMMITMENT_TREE_ADDRESS: await read.commitmentTree(),
      GHOST_REDEMPTION_VERIFIER_ADDRESS: verifier.address,
      NULLIFIER_REGISTRY_ADDRESS: await read.nullifierRegistry(),
      NATIVE_ASSET_HANDLER_ADDRESS: await read.nativeAssetHandler(),
      ASSET_GUARD_ADDRESS: await read.assetGuard(),
      GHOST_ERC20_FACTORY_ADDRESS: await read.factory(),
      POSEIDON_T3_ADDRESS: poseidonT3.address,
    },
  }
}
