import { type Address, decodeAbiParameters, getAddress, type RpcLog } from 'viem'
import { wordHex } from '../../protocol/bytes.ts'
import { orderedLogs, topicsOf } from '../chain/logs.ts'
import { type Deployment, sdkAddress } from '../config/deployment.ts'
import { displayableDetails } from '../core/token-details.ts'
import { CommitRevealVault, DMSRegistry, ForwarderFactory, GhostERC20Factory } from '../generated/abis.ts'
import { type LedgerEvent, Mismatch } from './events.ts'
import { JOIN_TOPICS } from './joins.ts'
import { type LogSource, noteOf, originOf, spendOf } from './logs.ts'

// DMSRegistry's ABI also has the events of ThresholdWitness.
const EVENTS = [...CommitRevealVault, ...GhostERC20Factory, ...DMSRegistry, ...ForwarderFactory].filter(
  (item) => item.type === 'event',
)

/** The contracts that record approvals, check-ins and forwardings. Every client reads them, so that reveals nothing. */
export const evidenceKeepers = ({ contractAddresses }: Deployment) =>
  [
    contractAddresses.THRESHOLD_WITNESS_ADDRESS,
    contractAddresses.DMS_REGISTRY_ADDRESS,
    contractAddresses.FORWARDER_FACTORY_ADDRESS,
  ].flatMap((address) => address ?? [])

function parse(rawLogs: RpcLog[], addresses: Address[], deployment: Deployment): LedgerEvent[] {
  const logs = orderedLogs(rawLogs, addresses, EVENTS)
  const commits = new Map(
    logs.flatMap((log) => (log.eventName === 'CommitmentInserted' ? [[log.args.leafIndex, log.args] as const] : [])),
  )
  const senders = new Map(
    logs.flatMap((log) => (log.eventName === 'CommitSender' ? [[log.args.leafIndex, log.args.sender] as const] : [])),
  )
  const reveals = new Map(
    logs.flatMap((log) => (log.eventName === 'Revealed' ? [[log.args.nullifier, log.args] as const] : [])),
  )
  const token = (address: Address) => sdkAddress(deployment, address)

  return logs.flatMap((log): LedgerEvent | [] => {
    const origin = originOf(log)
    switch (log.eventName) {
      case 'NoteAdded': {
        const [inserted, sender] = [commits.get(log.args.leafIndex), senders.get(log.args.leafIndex)]
        const commit = inserted && sender && { token: token(inserted.token), amount: inserted.amount, sender }
        return { ...noteOf(log.args), ...origin, commit, commitment: inserted?.commitment }
      }
      case 'NoteSpent': {
        const revealed = reveals.get(log.args.nullifier)
        if (!revealed) throw new Mismatch('A spend came without its reveal')
        const { amount, recipient } = revealed
        return {
          ...spendOf(log.args),
          ...origin,
          token: token(revealed.token),
          amount,
          recipient,
          gasDrop: log.args.gasDrop,
        }
      }
      case 'PolicyAttached':
        return { kind: 'policy', ...origin, ...log.args, tag: BigInt(log.args.tag), token: token(log.args.token) }
      case 'TokenDeployed': {
        const { tokenAddress: address, decimals, deployer, salt } = log.args
        const [name, symbol] = decodeAbiParameters([{ type: 'bytes' }, { type: 'bytes' }], log.data)
        const deployedAs = { name, symbol, salt }
        return { kind: 'token', ...origin, address, ...displayableDetails(log.args), decimals, deployer, deployedAs }
      }
      case 'Approved':
        return {
          kind: 'evidence',
          ...origin,
          policyId: getAddress(log.address),
          act: 'approval',
          by: log.args.approver,
          value: log.args.digest,
        }
      case 'CheckedIn':
        return {
          kind: 'evidence',
          ...origin,
          policyId: getAddress(log.address),
          act: 'check-in',
          by: log.args.owner,
          value: wordHex(log.args.time),
        }
      case 'Forwarded':
        return { kind: 'forwarding', ...origin, ...log.args, factory: getAddress(log.address) }
      default:
        return []
    }
  })
}

export function tokenLogs(deployment: Deployment): LogSource {
  const { COMMIT_REVEAL_VAULT_ADDRESS: vault, GHOST_ERC20_FACTORY_ADDRESS: factory } = deployment.contractAddresses
  const addresses = [vault, factory, ...evidenceKeepers(deployment)]
  return {
    addresses,
    topics: [...topicsOf(EVENTS), ...JOIN_TOPICS],
    parse: (logs) => parse(logs, addresses, deployment),
  }
}

/** The spends and the tokens alone, without the memos that make up most of the logs. */
export function spendAndTokenLogs(deployment: Deployment): LogSource {
  const events = EVENTS.filter(({ name }) => ['NoteSpent', 'Revealed', 'TokenDeployed'].includes(name))
  return { ...tokenLogs(deployment), topics: topicsOf(events), onlyTopics: true }
}
