import { type Address, encodeFunctionData, type Hex, isAddressEqual } from 'viem'
import { GhostError } from '../../protocol/error.ts'
import { type TokenDetails, tokenAddress } from '../../protocol/salt.ts'
import type { Connection } from '../chain/connection.ts'
import { type TransactOptions, transact } from '../chain/transact.ts'
import type { Call, Wallet } from '../chain/wallet.ts'
import { type TokenState, tokenState } from '../contracts/tokens.ts'
import { GhostERC20, GhostERC20Factory } from '../generated/abis.ts'
import type { WalletServices } from './wallet-journal.ts'
import { launchKey, planWalletTransfer } from './wallet-plan.ts'

/** A token to be deployed. With the chain, this is all that is needed to go on from any point. */
export interface Launch extends TokenDetails {
  deployer: Address
  salt: Hex
  /** Predicted. */
  address: Address
  supply: bigint
}

export type LaunchStep = 'deploy' | 'enable' | 'mint'

const factoryOf = ({ network }: Connection) => network.deployment.contractAddresses.GHOST_ERC20_FACTORY_ADDRESS

export function tokenCreationCode(connection: Connection): Promise<Hex> {
  return connection.client.readContract({
    abi: GhostERC20Factory,
    address: factoryOf(connection),
    functionName: 'tokenCreationCode',
  })
}

export const predictAddress = (connection: Connection, salt: Hex, initCodeHash: Hex) =>
  tokenAddress(factoryOf(connection), salt, initCodeHash)

function stepsLeft(launch: Launch, state: TokenState | undefined): LaunchStep[] {
  if (state && !isAddressEqual(state.owner, launch.deployer)) {
    throw new GhostError(
      'CONTRACT_REFUSED',
      'A token with another owner is at this address. Start again with another salt.',
    )
  }
  const minted = launch.supply === 0n || (state && state.publicSupply + state.privateSupply > 0n)
  return (['deploy', 'enable', 'mint'] as const).filter(
    (step) => !{ deploy: state, enable: state?.ghostEnabled, mint: minted }[step],
  )
}

/** Read from the chain. "deploy" leaves the list only when the deployer's token stands at the predicted address. */
export const launchStepsLeft = async (connection: Connection, launch: Launch) =>
  stepsLeft(launch, await tokenState(connection, launch.address))

const enableCall = (to: Address) => ({ to, data: encodeFunctionData({ abi: GhostERC20, functionName: 'enableGhost' }) })

export function launchCalls(connection: Connection, launch: Launch): Record<LaunchStep, Call> {
  const { name, symbol, decimals, salt, address, deployer, supply } = launch
  return {
    deploy: {
      to: factoryOf(connection),
      data: encodeFunctionData({
        abi: GhostERC20Factory,
        functionName: 'deployToken',
        args: [name, symbol, decimals, salt],
      }),
    },
    enable: enableCall(address),
    mint: {
      to: address,
      data: encodeFunctionData({ abi: GhostERC20, functionName: 'mint', args: [deployer, supply] }),
    },
  }
}

export function checkDeployer(wallet: Wallet, { deployer }: Launch) {
  if (isAddressEqual(wallet.account.address, deployer)) return
  throw new GhostError('WRONG_WALLET', `This token is being deployed by ${deployer}. Switch your wallet back to it.`, {
    retryable: true,
  })
}

/** The mint is no such step: unlike these two it could happen twice, so it goes through `planLaunchMint`. */
export const runLaunchStep = (
  connection: Connection,
  wallet: Wallet,
  launch: Launch,
  step: Exclude<LaunchStep, 'mint'>,
  options: TransactOptions,
) =>
  transact(
    connection,
    wallet,
    launchCalls(connection, launch)[step],
    async () => !(await launchStepsLeft(connection, launch)).includes(step),
    options,
  )

/** Plans the mint of a launch's supply, for `sendWalletTransfer`. */
export async function planLaunchMint(
  services: WalletServices,
  { address, deployer, supply }: Launch,
  discardDamaged?: boolean,
) {
  const order = { sender: deployer, token: address, to: deployer, amount: supply, discardDamaged }
  return planWalletTransfer(services, { kind: 'mint', ...order, idempotencyKey: launchKey(address, supply) })
}

export function enableGhost(connection: Connection, wallet: Wallet, token: Address, options: TransactOptions = {}) {
  return transact(
    connection,
    wallet,
    enableCall(token),
    async () => !!(await tokenState(connection, token))?.ghostEnabled,
    options,
  )
}
