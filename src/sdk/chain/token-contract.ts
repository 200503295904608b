import { type Address, erc20Abi, getContract, type PublicClient } from 'viem'
import { lostThere } from '../config/recipient.ts'
import { causesOf, unlessRefused } from '../core/errors.ts'
import type { ChainLink } from './connection.ts'

/** How nodes say that a contract's code failed without a revert. */
const FAILED_EXECUTION = /invalid (opcode|jump|instruction)|out of gas|stack (under|over)flow|EVM ?error|VM exception/i

/** False if the contract cannot answer. A node that fails must not pass for that, so it throws. */
const answers = (call: Promise<unknown>): Promise<boolean> =>
  call.then(
    () => true,
    (error) => {
      const isCodeAtFault = causesOf(error).some(({ details }) => FAILED_EXECUTION.test(String(details)))
      return isCodeAtFault ? false : unlessRefused(Promise.reject(error)).then(() => false)
    },
  )

/** Whether the contract at `address` answers like an ERC-20. The node sees the address. */
export async function isTokenContract(client: PublicClient, address: Address): Promise<boolean> {
  if (!(await client.getCode({ address }))) return false
  const { read } = getContract({ abi: erc20Abi, address, client })
  return (await Promise.all([answers(read.totalSupply()), answers(read.decimals())])).every(Boolean)
}

/**
 * Refuses a token that no list names. This shows the recipient to the node, so call it only after the user has
 * confirmed a transaction from their own wallet, which publishes the recipient anyway.
 */
export async function checkNotTokenContract({ client, chain }: ChainLink, recipient: Address) {
  if (await isTokenContract(client, recipient)) throw lostThere(`a token’s contract on ${chain.name}`)
}
