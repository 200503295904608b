import { type Address, getContract, zeroAddress } from 'viem'
import { wordHex } from '../../protocol/bytes.ts'
import { tokenIdHashOf } from '../../protocol/note.ts'
import { clientOf, failover, httpNode } from '../../sdk/chain/rpc.ts'
import { unlessRefused } from '../../sdk/core/errors.ts'
import { displayableDetails } from '../../sdk/core/token-details.ts'
import { AssetGuard, CommitRevealVault, GhostERC20 } from '../../sdk/generated/abis.ts'
import { invalidParam, ServiceError } from '../http/errors.ts'
import type { RegistrySettings } from './settings.ts'

const RPC_MILLISECONDS = 8000

export const registryClient = ({ rpcUrls }: RegistrySettings) =>
  clientOf(failover(rpcUrls.map((url) => httpNode(url, RPC_MILLISECONDS))))

export type TokenReader = ReturnType<typeof createTokenReader>

/** Returns a function that reads what the chain says about a token. `listed` is one that the registry has already. */
export function createTokenReader(settings: RegistrySettings) {
  const { assetGuard } = settings
  const client = registryClient(settings)

  async function guardOf(address: Address) {
    const vault = await client.readContract({ abi: GhostERC20, address, functionName: 'vault' })
    return client.readContract({ abi: CommitRevealVault, address: vault, functionName: 'assetGuard' })
  }

  return async (address: Address, listed: Address | undefined) => {
    const unknown = () => invalidParam('address', 'that of an ERC-20 that AssetGuard knows')
    if (address === zeroAddress) throw unknown()
    const guard = assetGuard ?? (await unlessRefused(guardOf(listed ?? address)))
    const isRegistered =
      guard &&
      (await unlessRefused(
        client.readContract({ abi: AssetGuard, address: guard, functionName: 'isRegistered', args: [address] }),
      ))
    if (isRegistered === undefined && (assetGuard || listed))
      throw new ServiceError(
        'SERVICE_UNAVAILABLE',
        'There is no AssetGuard on this chain. Check RPC_URL and ASSET_GUARD_ADDRESS.',
      )
    const { read } = getContract({ abi: GhostERC20, address, client })
    // The native coin's handler is registered too, but has no name.
    const details = isRegistered && (await unlessRefused(Promise.all([read.name(), read.symbol(), read.decimals()])))
    if (!details) throw unknown()
    const [name, symbol, decimals] = details
    return { address, ...displayableDetails({ name, symbol }), decimals, tokenId: wordHex(tokenIdHashOf(address)) }
  }
}
