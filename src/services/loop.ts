import { sleep } from '../sdk/core/async.ts'
import { describeError, type Log } from './log.ts'

/** Runs `task` repeatedly, never twice at once. A failure is logged unless it repeats the last one. */
export function startLoop(name: string, task: (signal: AbortSignal) => Promise<void>, pause: number, log: Log) {
  const stopping = new AbortController()
  let waking = new AbortController()
  let waiting: (() => void)[] = []
  let failure: string | undefined

  async function loop() {
    while (!stopping.signal.aborted) {
      const served = waiting
      waiting = []
      waking = new AbortController()
      const before = failure
      failure = await task(stopping.signal).then(() => undefined, describeError)
      if (failure !== before && !stopping.signal.aborted)
        log(failure ? `${name} failed` : `${name} recovered`, { error: failure })
      for (const resolve of served) resolve()
      // After a failure, wait out the interval, so that a failing node is not flooded.
      await sleep(pause, failure ? stopping.signal : waking.signal).catch(() => {})
    }
  }
  const running = loop()

  return {
    /** Resolves after a run that began after this call, whatever came of it. */
    runSoon() {
      waking.abort()
      return new Promise<void>((resolve) => void waiting.push(resolve))
    },
    async stop() {
      stopping.abort()
      waking.abort()
      await running
    },
  }
}
