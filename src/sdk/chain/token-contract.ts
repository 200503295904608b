import { type Address, erc20Abi, getContract, type PublicClient } from 'viem'
import { lostThere } from '../config/recipient.ts'
import type { ChainLink } from './connection.ts'

/** Whether the contract at `address` answers like an ERC-20. The node sees the address. */
export async function isTokenContract(client: PublicClient, address: Address): Promise<boolean> {
  const { read } = getContract({ abi: erc20Abi, address, client })
  // Other contracts fail these calls in many ways, so every failure counts as "no".
  const answers = await Promise.allSettled([read.totalSupply(), read.decimals()])
  return answers.every(({ status }) => status === 'fulfilled')
}

/**
 * Refuses a token that no list names. This shows the recipient to the node, so call it only after the user has
 * confirmed a transaction from their own wallet, which publishes the recipient anyway.
 */
export async function checkNotTokenContract({ client, chain }: ChainLink, recipient: Address) {
  if (await isTokenContract(client, recipient)) throw lostThere(`a token’s contract on ${chain.name}`)
}
