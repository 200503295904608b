// Some nodes give no times with their logs, and asking for an event's block would show which one we care about.
import { numberToHex, type RpcBlock } from 'viem'
import type { RpcRequest } from '../chain/rpc.ts'
import type { Origin } from '../sync/events.ts'
import type { Ledger } from '../sync/ledger.ts'

/** When an event happened, in Unix seconds. It is an estimate where the event has no time of its own. */
export type TimeOf = (event: Pick<Origin, 'block' | 'time'>) => number

interface Sample {
  block: number
  time: number
}

const SHORTEST_STEP = 256

/** They depend on the head alone, and lie closer together near it, since a chain's rate can change. Newest first. */
function blocksToSample(first: number, head: number): number[] {
  const blocks = []
  for (let step = SHORTEST_STEP; head - (head % step) - step > first; step *= 4)
    blocks.push(head - (head % step) - step)
  return first < head ? [...blocks, first] : []
}

/** `samples` are newest first. A block before the oldest gets the rate of the oldest two. */
function estimate(samples: Sample[], block: number): number {
  const found = samples.findIndex((sample, at) => at > 0 && sample.block <= block)
  const at = found < 0 ? samples.length - 1 : found
  const [later, earlier] = [samples[at - 1], samples[at] as Sample]
  if (!later) return earlier.time
  return earlier.time + ((block - earlier.block) * (later.time - earlier.time)) / (later.block - earlier.block)
}

/** Returns a function that gives the times of a ledger's events. It asks for nothing if all of them have one. */
export function createBlockClock(request: RpcRequest, deployBlock: number) {
  const times = new Map<number, number | undefined>()
  async function sample(block: number): Promise<Sample | []> {
    if (!times.has(block)) {
      // A node that has dropped its old blocks leaves fewer samples.
      const asking = request({ method: 'eth_getBlockByNumber', params: [numberToHex(block), false] })
      const found = (await asking.catch(() => null)) as RpcBlock | null
      times.set(block, found ? Number(found.timestamp) : undefined)
    }
    const time = times.get(block)
    return time === undefined ? [] : { block, time }
  }
  return async (ledger: Ledger, head: Sample): Promise<TimeOf> => {
    const blocks = ledger.notes.some(({ time }) => !time) ? blocksToSample(deployBlock, head.block) : []
    const samples = [head, ...(await Promise.all(blocks.map(sample))).flat()]
    return ({ block, time }) => time ?? estimate(samples, block)
  }
}
