// What a Safe shows on chain of a transaction that it knows by an off-chain hash.
import { type Address, getContract, parseAbi } from 'viem'
import { unlessRefused } from '../core/errors.ts'
import type { ChainLink } from './connection.ts'
import { contractEvents } from './contract-events.ts'
import type { StoredProposal } from './proposal-record.ts'

const SAFE = parseAbi([
  'function nonce() view returns (uint256)',
  'function getThreshold() view returns (uint256)',
  'function VERSION() view returns (string)',
])
const EXECUTIONS = parseAbi([
  'event ExecutionSuccess(bytes32 indexed txHash, uint256 payment)',
  'event ExecutionFailure(bytes32 indexed txHash, uint256 payment)',
])
const EXECUTIONS_BEFORE_1_4 = parseAbi([
  'event ExecutionSuccess(bytes32 txHash, uint256 payment)',
  'event ExecutionFailure(bytes32 txHash, uint256 payment)',
])

/** The newest blocks are read again, for a short reorg or a node that lags. */
const OVERLAP_BLOCKS = 8

type SafeState = NonNullable<StoredProposal['safe']>

const safeAt = ({ client }: ChainLink, address: Address) => getContract({ abi: SAFE, address, client }).read
const headOf = async ({ client }: ChainLink) => Number(await client.getBlockNumber())

/** Undefined for any other contract. */
export async function readSafe(link: ChainLink, address: Address): Promise<SafeState | undefined> {
  const read = safeAt(link, address)
  const fromBlock = Math.max(0, (await headOf(link)) - OVERLAP_BLOCKS)
  const answers = await unlessRefused(Promise.all([read.nonce(), read.getThreshold(), read.VERSION()]))
  return answers && { nonce: answers[0], threshold: Number(answers[1]), version: answers[2], fromBlock }
}

/** Reads no logs while the Safe executes nothing, and never more than the blocks since the last look. */
export async function findExecution(link: ChainLink, address: Address, safe: SafeState, hash: string) {
  const toBlock = await headOf(link)
  const isIdle = (await safeAt(link, address).nonce()) === safe.nonce
  const events = /^1\.[0-3]\./.test(safe.version) ? EXECUTIONS_BEFORE_1_4 : EXECUTIONS
  const logs = isIdle ? [] : await contractEvents(link, { address, events, fromBlock: safe.fromBlock, toBlock })
  const found = logs.find(({ args }) => args.txHash === hash.toLowerCase())
  const outcome: StoredProposal['outcome'] = found && (found.eventName === 'ExecutionSuccess' ? 'executed' : 'failed')
  return { outcome, fromBlock: Math.max(safe.fromBlock, toBlock - OVERLAP_BLOCKS) }
}
