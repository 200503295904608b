import { type Address, getContractAddress, type Hex, isAddressEqual, type PublicClient } from 'viem'

/** The data of the transaction that created the vault, if this block holds one. Any full node can answer this. */
export async function vaultCreationCode(client: PublicClient, vault: Address, block: number): Promise<Hex | undefined> {
  const { transactions } = await client.getBlock({ blockNumber: BigInt(block), includeTransactions: true })
  return transactions.find(
    ({ to, from, nonce }) => !to && isAddressEqual(getContractAddress({ from, nonce: BigInt(nonce) }), vault),
  )?.input
}
