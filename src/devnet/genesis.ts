import { encodeFunctionData, numberToHex, parseUnits, zeroAddress } from 'viem'
import { deployContracts } from '../operator/deploy-contracts.ts'
import { randomBytes, wordHex } from '../protocol/bytes.ts'
import { deriveKeys, ENTROPY_LENGTH } from '../protocol/keys.ts'
import { createNote } from '../protocol/memo.ts'
import { reservedSalt, type TokenDetails, tokenAddress, tokenInitCodeHash } from '../protocol/salt.ts'
import { DEVNET_CHAIN_ID, type Deployment, NATIVE, type TokenConfig, tokenConfigOf } from '../sdk/config/deployment.ts'
import { CommitRevealVault, GhostERC20, GhostERC20Factory } from '../sdk/generated/abis.ts'
import type { Anvil } from './anvil.ts'
import { deployDemoAsset } from './bridge-genesis.ts'
import { PLAIN_TOKEN } from './faucet.ts'
import { DemoArt, DemoBadges } from './generated/bytecode.ts'
import { createOperator, type Operator } from './operator.ts'

export const COIN = { name: 'Ghost', symbol: 'GHOST', decimals: 18 }
const DEMO_TOKENS: TokenDetails[] = [
  { name: 'Ghost Labs', symbol: 'gLABS', decimals: 18 },
  { name: 'Ghost USD Coin', symbol: 'gUSDC', decimals: 6 },
  { name: 'Ghost Wrapped Ether', symbol: 'gWETH', decimals: 18 },
  { name: 'Ghost Virtual', symbol: 'gVIRTUAL', decimals: 18 },
]
/** The amounts that the operator commits in each token, so that a first reveal has an anonymity set. */
const ANONYMITY_SET = ['10', '100', '1000']

type Contracts = Pick<Deployment, 'contractAddresses'>

async function deployToken(
  { client }: Anvil,
  { wallet, transact }: Operator,
  contracts: Contracts,
  details: TokenDetails,
) {
  const factory = contracts.contractAddresses.GHOST_ERC20_FACTORY_ADDRESS
  const salt = reservedSalt(wallet.account.address, 0n)
  const creationCode = await client.readContract({
    abi: GhostERC20Factory,
    address: factory,
    functionName: 'tokenCreationCode',
  })
  const address = tokenAddress(factory, salt, tokenInitCodeHash(creationCode, details))
  const { name, symbol, decimals } = details
  await transact({
    to: factory,
    data: encodeFunctionData({
      abi: GhostERC20Factory,
      functionName: 'deployToken',
      args: [name, symbol, decimals, salt],
    }),
  })
  await transact({ to: address, data: encodeFunctionData({ abi: GhostERC20, functionName: 'enableGhost' }) })
  return tokenConfigOf(contracts, { ...details, address })
}

async function seedAnonymitySet({ wallet, transact, mint }: Operator, contracts: Contracts, token: TokenConfig) {
  const vault = contracts.contractAddresses.COMMIT_REVEAL_VAULT_ADDRESS
  const stranger = await deriveKeys(randomBytes(ENTROPY_LENGTH))
  const values = ANONYMITY_SET.map((amount) => parseUnits(amount, token.decimals))
  if (!token.isNative) {
    const total = values.reduce((a, b) => a + b)
    await mint(token.address, wallet.account.address, total)
    await transact({
      to: token.address,
      data: encodeFunctionData({ abi: GhostERC20, functionName: 'approve', args: [vault, total] }),
    })
  }
  for (const value of values) {
    const { commitment, memo } = await createNote(stranger, stranger, { value, tag: BigInt(token.tokenIdHash) })
    const args = [wordHex(commitment), token.address, value, zeroAddress, '0x', memo] as const
    await transact({
      to: vault,
      data: encodeFunctionData({ abi: CommitRevealVault, functionName: 'commitNote', args }),
      value: token.isNative ? value : 0n,
    })
  }
}

/** Deploys the contracts and the demo tokens on an empty chain. */
export async function deployDevnet(
  anvil: Anvil,
  operator: Operator,
  openAccount = createOperator,
): Promise<Deployment> {
  // Addresses follow from the operator's nonces, and programs rely on them, so another account deploys what is newer.
  const second = await openAccount(anvil, 'second deployer')
  const { contractAddresses, deployBlock } = await deployContracts(operator.client, (call, step) =>
    (step === 'Deploying SpendManyVerifier' ? second : operator).transact(call),
  )
  const contracts = { contractAddresses }
  const tokens = [tokenConfigOf(contracts, { ...COIN, address: NATIVE })]
  for (const details of DEMO_TOKENS) tokens.push(await deployToken(anvil, operator, contracts, details))
  for (const token of tokens) await seedAnonymitySet(operator, contracts, token)
  return {
    version: 1,
    chainConfig: {
      chainId: DEVNET_CHAIN_ID,
      chainIdHex: numberToHex(DEVNET_CHAIN_ID),
      chainName: 'Ghostlight Devnet',
      nativeCurrency: COIN,
      rpcUrls: [anvil.url],
      blockExplorerUrls: [],
      deployBlock,
    },
    contractAddresses,
    tokenConfigs: Object.fromEntries(tokens.map((token) => [token.symbol, token])),
  }
}

/** Deploys the contracts that a saved devnet lacks, and demo assets for trying the escrow and wrapping. */
export async function completeDevnet(operator: Operator, deployment: Deployment) {
  const { client, transact, deploy } = operator
  const { contractAddresses } = await deployContracts(client, transact, deployment.contractAddresses)
  const demoItems = deployment.devnet?.demoItems ?? { art: await deploy(DemoArt), badges: await deploy(DemoBadges) }
  const { name, symbol, decimals } = PLAIN_TOKEN
  const plainToken = deployment.devnet?.plainToken ?? (await deployDemoAsset(operator, name, symbol, decimals))
  return { contractAddresses, demoItems, plainToken }
}
