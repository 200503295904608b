import type { Address } from 'viem'
import { GhostError } from '../../protocol/error.ts'
import type { Policy } from '../../protocol/tag.ts'
import { chainTime } from '../chain/time.ts'
import { checkNotTokenContract } from '../chain/token-contract.ts'
import { checkPolicy, partiesOf, type Rule, unfitParty } from '../contracts/policies/rules.ts'
import { checkRecipient } from './recipients.ts'
import type { Services } from './session.ts'

/**
 * Refuses a policy that could never release the money, such as one that allows only addresses that a reveal refuses.
 * With `isConfirmed`, the commit is about to publish the addresses, so the node is asked about each of them too.
 */
export async function checkCommitPolicy(
  services: Services,
  policy: Policy,
  token: Address,
  { isConfirmed = false } = {},
): Promise<Rule> {
  const { connection, scanner } = services
  const rule = checkPolicy(connection.network.deployment, policy, token, await chainTime(connection.client))
  const parties = partiesOf(rule)
  if (!parties) return rule
  const view = await scanner.pool()
  for (const address of parties.addresses) {
    try {
      await checkRecipient(services, address, token, view)
      if (isConfirmed) await checkNotTokenContract(connection, address)
    } catch (error) {
      throw error instanceof GhostError && error.code === 'INVALID_ADDRESS'
        ? unfitParty(address, parties, error)
        : error
    }
  }
  return rule
}
