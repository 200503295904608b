import { afterEach, beforeEach, expect, test, vi } from 'vitest'
import { DEVNET_CHAIN_ID } from '../config/deployment.ts'
import { sleep } from '../core/async.ts'
import { createSteadyReads, isReadingSteadily } from './steady-reads.ts'

beforeEach(() => void vi.useFakeTimers())
afterEach(() => void vi.useRealTimers())

/** When the chain is read for a spend that lands at this beat, where that reading takes longer and the next fails. */
async function readsFor(landsAt: number) {
  const [start, times] = [Date.now(), []]
  const reads = createSteadyReads(1, async () => {
    times.push(Date.now() - start)
    await sleep(times.length === landsAt ? 400 : 30)
    if (times.length === landsAt + 1) throw new Error('No answer')
  })
  const waiting = (async () => {
    while (times.length < landsAt) await reads.nextBeat(700)
  })()
  await vi.advanceTimersByTimeAsync(600_000)
  await waiting
  return times
}

test('the reads are the same wherever in a round the spend lands', async () => {
  const beats = (count) => Array.from({ length: count }, (_, at) => 700 * at)
  for (const landsAt of [1, 17, 40]) expect(await readsFor(landsAt)).toEqual(beats(80))
  for (const landsAt of [45, 80, 120]) expect(await readsFor(landsAt)).toEqual(beats(160))
})

test('a process can tell whether it is still reading, with or without the devnet', async () => {
  const isReading = () => [true, false].map((countDevnet) => isReadingSteadily({ countDevnet }))
  await createSteadyReads(DEVNET_CHAIN_ID, async () => {}).nextBeat(700)
  expect(isReading()).toEqual([true, false])
  await createSteadyReads(1, async () => {}).nextBeat(700)
  expect(isReading()).toEqual([true, true])
  await vi.advanceTimersByTimeAsync(80 * 700)
  expect(isReading()).toEqual([false, false])
})
