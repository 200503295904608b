import { type Address, zeroAddress } from 'viem'
import { FORWARD_ACTIONS, type Instruction } from '../../protocol/forwarder.ts'
import type { SpendTerms } from '../../protocol/spend.ts'
import type { Connection } from '../../sdk/chain/connection.ts'
import { NATIVE, sdkAddress } from '../../sdk/config/deployment.ts'

/** What a job carries out: a spend, a forwarder's instruction, or both. */
export interface Calls {
  spend?: SpendTerms
  instruction?: Instruction
}

/**
 * Names the contracts that a job calls and the deployment does not vouch for: a policy, a wrapped token or a recipient.
 * Such code can pass a simulation and then fail when mined. Null if the job calls none.
 */
export async function foreignCodeOf({ client, network: { deployment } }: Connection, { spend, instruction }: Calls) {
  const action = instruction && FORWARD_ACTIONS[instruction.action]
  const sendsCoin = spend && (spend.gasDrop > 0n || sdkAddress(deployment, spend.token) === NATIVE)
  // A bridge's recipient is on another chain. A wrapped token may call its recipient, as ERC-777 does.
  const recipient = instruction ? action !== 'bridge' && instruction.recipient : sendsCoin && spend.recipient
  const contract = recipient && (await client.getCode({ address: recipient })) && recipient
  const wrapper = action === 'unwrap' && instruction?.via
  const policy = spend?.policyId !== zeroAddress && spend?.policyId
  const isForeignPolicy = policy && !Object.values<Address>(deployment.contractAddresses).includes(policy)
  // All in one name, so that a failure under one user's policy does not count against a recipient that others pay too.
  return contract || wrapper || isForeignPolicy ? [policy, wrapper, contract].filter(Boolean).join() : null
}
