// While a relayer has a spend, the chain is read on a fixed beat that outlasts it. Reads that stopped or changed pace
// when the spend landed would show the RPC node its block.
import { DEVNET_CHAIN_ID } from '../config/deployment.ts'
import { sleepInBackground } from '../core/async.ts'

/** Reading goes on for whole rounds of this many beats, and for at least half a round after the last wait. */
const BEATS_PER_ROUND = 80

/** The chain of each reading that is going on. */
const running = new Map<Promise<void>, number>()

/** Whether this process is still reading to hide a spend. Node does not stay alive for that by itself. */
export const isReadingSteadily = ({ countDevnet }: { countDevnet: boolean }) =>
  [...running.values()].some((chainId) => countDevnet || chainId !== DEVNET_CHAIN_ID)

export function createSteadyReads(chainId: number, read: () => Promise<unknown>) {
  let waiting: (() => void)[] = []
  let beatsLeft = 0

  async function run(milliseconds: number) {
    const start = performance.now()
    while (beatsLeft > 0) {
      const served = waiting
      waiting = []
      await read().catch(() => {})
      for (const resolve of served) resolve()
      // Counted from the start, so that the work of finding one's own notes does not shift the later beats.
      await sleepInBackground(milliseconds - ((performance.now() - start) % milliseconds))
      beatsLeft--
    }
  }

  return {
    get isOn() {
      return beatsLeft > 0
    },
    /** Starts or prolongs the reading, and returns after its next read, whether that succeeds or not. */
    async nextBeat(milliseconds: number) {
      const wasOn = beatsLeft > 0
      if (beatsLeft < BEATS_PER_ROUND / 2) beatsLeft += BEATS_PER_ROUND
      const beat = new Promise<void>((resolve) => waiting.push(resolve))
      if (!wasOn) {
        const reading = run(Math.max(1, milliseconds)).finally(() => running.delete(reading))
        running.set(reading, chainId)
      }
      // Node must stay alive for a caller that waits.
      const holding = setInterval(() => {}, 60_000)
      await beat.finally(() => clearInterval(holding))
    },
  }
}
