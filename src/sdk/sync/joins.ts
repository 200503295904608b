// Which notes were spent together. `history` does not cover that, so joins are read and checked apart from the events.
import { type Address, type Hex, type RpcLog, toFunctionSelector } from 'viem'
import { EMPTY_HISTORY, historyAfterJoin } from '../../protocol/history.ts'
import type { Nullifiers } from '../../protocol/spend-many.ts'
import { type LogFilter, orderedLogs, topicsOf } from '../chain/logs.ts'
import type { ChainReader } from '../chain/rpc.ts'
import { SpendManyVault } from '../generated/abis.ts'

export interface Join {
  block: number
  nullifiers: Nullifiers
}

/** A join, with the vault's `joinHistory` after it. */
export interface JoinEntry extends Join {
  history: Hex
}

const EVENTS = SpendManyVault.filter((item) => item.type === 'event').filter((item) => item.name === 'NotesJoined')

export const JOIN_TOPICS = topicsOf(EVENTS)

/** Every join of the vault and nothing else, so the request is the same for all accounts. */
export const joinLogs = (vault: Address): LogFilter => ({ addresses: [vault], topics: JOIN_TOPICS, onlyTopics: true })

/** Takes the logs of whole blocks, in any order and with repeats. */
export function joinsIn(logs: RpcLog[], vault: Address): Join[] {
  const joined = logs.filter(({ topics: [topic] }) => topic && JOIN_TOPICS.includes(topic))
  return orderedLogs(joined, [vault], EVENTS).map(({ blockNumber, args }) => ({
    block: Number(blockNumber),
    nullifiers: args.nullifiers.map(BigInt) as unknown as Nullifiers,
  }))
}

export const joinHistoryOf = (joins: Join[]) =>
  joins.reduce((history, { nullifiers }) => historyAfterJoin(history, nullifiers), EMPTY_HISTORY)

/** How a contract's dispatcher names `joinHistory()`: PUSH4 and the selector. */
const JOIN_HISTORY_IN_CODE = `63${toFunctionSelector('joinHistory()').slice(2)}`

/**
 * The result of a call that only a vault with `spendMany` answers, or undefined for an older vault. Nodes word a bare
 * revert in many ways, and some word their own failures like one, so only the vault's code counts as a no.
 */
export async function unlessOlderVault<T>(client: Pick<ChainReader, 'request'>, vault: Address, call: Promise<T>) {
  try {
    return await call
  } catch (error) {
    const code = await client.request({ method: 'eth_getCode', params: [vault, 'latest'] })
    if (/^0x[0-9a-f]+$/i.test(code) && !code.toLowerCase().includes(JOIN_HISTORY_IN_CODE)) return undefined
    throw error
  }
}
