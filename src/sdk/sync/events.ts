import {
  type Address,
  decodeAbiParameters,
  formatLog,
  type Hex,
  parseEventLogs,
  type RpcLog,
  toEventSelector,
} from 'viem'
import type { PublishedNote } from '../../protocol/memo.ts'
import type { Pair } from '../../protocol/spend.ts'
import { type Deployment, sdkAddress, type Token } from '../deployment.ts'
import { CommitRevealVault, GhostERC20Factory } from '../generated/abis.ts'
import { displayableDetails } from '../tokens/details.ts'

/** Where an event happened. */
export interface Origin {
  block: number
  blockHash: Hex
  transaction: Hex
  /** Unix seconds, where the node gives them with its logs. Asking for a block would show which one we care about. */
  time?: number
}

export interface NoteEvent extends PublishedNote, Origin {
  kind: 'note'
  leafIndex: number
  /** Absent for the output of a spend. */
  commit?: { token: Address; amount: bigint; sender: Address }
  /** A commit's. Snapshots leave it out. */
  commitment?: Hex
}

export interface SpendEvent extends Origin {
  kind: 'spend'
  nullifier: bigint
  outLeaves: Pair<bigint>
  token: Address
  /** All that left the pool, fee included. */
  amount: bigint
  recipient: Address
  relayer: Address
  fee: bigint
}

export interface TokenEvent extends Token, Origin {
  kind: 'token'
  deployer: Address
  /** What its address was made from. The names are bytes, since they need not be valid text. */
  deployedAs?: { name: Hex; symbol: Hex; salt: Hex }
}

export interface PolicyEvent extends Origin {
  kind: 'policy'
  tag: bigint
  token: Address
  policyId: Address
  policyParams: Hex
}

export type LedgerEvent = NoteEvent | SpendEvent | TokenEvent | PolicyEvent

/** What was read contradicts itself or the contracts. */
export class Mismatch extends Error {}

const EVENTS = [...CommitRevealVault, ...GhostERC20Factory].filter((item) => item.type === 'event')
export const EVENT_TOPICS = EVENTS.map((event) => toEventSelector(event))

function orderedLogs(logs: RpcLog[], { contractAddresses }: Deployment) {
  const emitters = [contractAddresses.COMMIT_REVEAL_VAULT_ADDRESS, contractAddresses.GHOST_ERC20_FACTORY_ADDRESS].map(
    (address) => address.toLowerCase(),
  )
  const ours = logs.filter((log) => !log.removed && emitters.includes(log.address.toLowerCase()))
  const unique = new Map(ours.map((log) => [`${log.blockHash} ${log.transactionHash} ${log.logIndex}`, formatLog(log)]))
  return parseEventLogs({ abi: EVENTS, logs: [...unique.values()] }).sort(
    (a, b) =>
      Number(a.blockNumber - b.blockNumber) || a.transactionIndex - b.transactionIndex || a.logIndex - b.logIndex,
  )
}

/** Turns the logs of whole blocks, in any order and with repeats, into events. */
export function parseEvents(rawLogs: RpcLog[], deployment: Deployment): LedgerEvent[] {
  const logs = orderedLogs(rawLogs, deployment)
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

  return logs.flatMap((log): LedgerEvent[] => {
    const time = Number(log.blockTimestamp) || undefined
    const origin = { block: Number(log.blockNumber), blockHash: log.blockHash, transaction: log.transactionHash, time }
    switch (log.eventName) {
      case 'NoteAdded': {
        const { leafIndex, leaf, tag, memo } = log.args
        const [inserted, sender] = [commits.get(leafIndex), senders.get(leafIndex)]
        const commit = inserted && sender && { token: token(inserted.token), amount: inserted.amount, sender }
        return [
          {
            kind: 'note',
            ...origin,
            leafIndex: Number(leafIndex),
            leaf: BigInt(leaf),
            tag: BigInt(tag),
            memo,
            commit,
            commitment: inserted?.commitment,
          },
        ]
      }
      case 'NoteSpent': {
        const {
          nullifier,
          outLeaves: [first, second],
          relayer,
          fee,
        } = log.args
        const revealed = reveals.get(nullifier)
        if (!revealed) throw new Mismatch('A spend came without its reveal')
        const { amount, recipient } = revealed
        const outLeaves = [BigInt(first), BigInt(second)] as const
        return [
          {
            kind: 'spend',
            ...origin,
            nullifier: BigInt(nullifier),
            outLeaves,
            token: token(revealed.token),
            amount,
            recipient,
            relayer,
            fee,
          },
        ]
      }
      case 'PolicyAttached':
        return [{ kind: 'policy', ...origin, ...log.args, tag: BigInt(log.args.tag), token: token(log.args.token) }]
      case 'TokenDeployed': {
        const { tokenAddress: address, decimals, deployer, salt } = log.args
        const [name, symbol] = decodeAbiParameters([{ type: 'bytes' }, { type: 'bytes' }], log.data)
        const deployedAs = { name, symbol, salt }
        return [{ kind: 'token', ...origin, address, ...displayableDetails(log.args), decimals, deployer, deployedAs }]
      }
      default:
        return []
    }
  })
}
