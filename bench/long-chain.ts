// Shows a devnet as a chain with millions of empty blocks, by renumbering its own. Mining them would take days.
import { type Hex, keccak256, numberToHex } from 'viem'

interface Call {
  method: string
  params?: unknown[]
}
type Reply = { result?: unknown; error?: unknown }
type Numbered = { number: Hex; blockNumber: Hex; fromBlock: Hex; toBlock: Hex }

const isNumber = (value: unknown) => typeof value === 'string' && /^0x[0-9a-f]{1,12}$/.test(value)

/** `gap` empty blocks follow each of the devnet's blocks that is added to `gapsAfter`. */
export function longChain(gap: number) {
  const gapsAfter: number[] = []
  const shown = (real: number) => real + gap * gapsAfter.filter((block) => block < real).length
  /** The last real block up to this number. */
  const realUpTo = (number: number) =>
    gapsAfter.reduce((rest, block) => (rest > block ? Math.max(block, rest - gap) : rest), number)
  const show = (real: unknown) => numberToHex(shown(Number(real)))
  const real = (number: unknown) => (isNumber(number) ? numberToHex(realUpTo(Number(number))) : number)

  /** Answers a call through `forward`, with logs for at most `limit` blocks at a time. */
  const fault =
    (limit = Infinity) =>
    async (call: Call, forward: (call: Call) => Promise<Reply>): Promise<Reply> => {
      const { method, params = [] } = call
      const ask = async (...changed: unknown[]) => forward({ ...call, params: changed })
      if (method === 'eth_blockNumber') return { result: show((await forward(call)).result) }
      if (method === 'eth_getBlockByNumber') {
        const block = (await ask(real(params[0]), params[1])).result as Numbered | null
        const number = isNumber(params[0]) ? (params[0] as Hex) : block && show(block.number)
        const isEmpty = block && number !== show(block.number)
        return { result: block && { ...block, number, ...(isEmpty && { hash: keccak256(number as Hex) }) } }
      }
      if (method !== 'eth_getLogs') return ask(...params.map((param, at) => (at === 1 ? real(param) : param)))
      const filter = params[0] as Numbered
      if (Number(filter.toBlock) - Number(filter.fromBlock) >= limit)
        return { error: { code: -32614, message: `eth_getLogs is limited to a ${limit} range` } }
      const [first, last] = [realUpTo(Number(filter.fromBlock) - 1) + 1, realUpTo(Number(filter.toBlock))]
      if (first > last) return { result: [] }
      const logs = (await ask({ ...filter, fromBlock: numberToHex(first), toBlock: numberToHex(last) })).result
      return { result: (logs as Numbered[]).map((log) => ({ ...log, blockNumber: show(log.blockNumber) })) }
    }
  return { gapsAfter, fault }
}
