import { expect, test } from 'vitest'
import { DAY } from '../../core/time.ts'
import { blockBefore, inSharedWindow, windowFor } from './messages.ts'
import { groupOf } from './routes.ts'

test('a message is looked for in the shortest window that holds it, of three and the whole chain', async () => {
  const [head, now] = [5_000_000, Date.now() / 1000]
  const timeAt = (block) => now - 12 * (head - block)
  const client = {
    getBlockNumber: async () => BigInt(head),
    getBlock: async ({ blockNumber }) => ({ timestamp: timeAt(Number(blockNumber)) }),
  }
  const side = { client, chain: { id: 1 } }
  const starts = []
  for (const days of [0, 0.9, 2.2, 7, 10, 60, 70, 400]) {
    const block = head - Math.round((days * DAY) / 12)
    const start = await blockBefore(side, timeAt(block))
    expect(start).toBeLessThan(block)
    expect((await inSharedWindow({ side, fromBlock: block })).fromBlock).toBe(start)
    starts.push(start)
  }
  expect(starts.map((start) => starts.indexOf(start))).toEqual([0, 0, 2, 2, 4, 4, 6, 6])
})

test('a window’s start is found on a node without old blocks', async () => {
  const [head, now] = [400_000_000, Date.now() / 1000]
  const timeAt = (block) => now - (head - block) / 4
  const getBlock = async ({ blockNumber }) => {
    const timestamp = timeAt(Number(blockNumber))
    return timestamp < now - 30 * DAY ? Promise.reject(new Error('pruned')) : { timestamp }
  }
  const side = { client: { getBlockNumber: async () => BigInt(head), getBlock }, chain: { id: 1 } }
  for (const time of [now, now - 7 * DAY]) {
    const start = await blockBefore(side, time)
    expect([start, start + 1024].map((block) => timeAt(block) < windowFor(time))).toEqual([true, false])
  }
})

test.each([1, 25, 96, 97, 500])('each of %s routes is in one group, which is never a small one', (count) => {
  const routes = Array.from({ length: count }, (_, router) => ({ domain: 1, router }))
  const groups = routes.map((route) => groupOf([{ domain: 2, router: 0 }, ...routes], route))
  for (const [at, group] of groups.entries()) {
    expect(group).toContain(routes[at])
    expect(groups[group[0].router]).toEqual(group)
    expect(group.length).toBeGreaterThanOrEqual(Math.min(count, 48))
    expect(group.length).toBeLessThanOrEqual(96)
  }
})
