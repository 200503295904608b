import { sleep } from '../sdk/core/async.ts'
import { describeError, type Log } from './log.ts'

/** What a task returns when it had nothing to do. */
export const IDLE = Symbol('idle')

/** In milliseconds. After each run that had nothing to do, the pause doubles from `shortest` up to `longest`. */
export interface Pauses {
  shortest: number
  longest: number
}

/** Runs `task` repeatedly, never twice at once. A failure is logged unless it repeats the last one. */
export function startLoop(
  name: string,
  task: (signal: AbortSignal) => Promise<unknown>,
  pauses: number | Pauses,
  log: Log,
) {
  const { shortest, longest } = typeof pauses === 'number' ? { shortest: pauses, longest: pauses } : pauses
  const stopping = new AbortController()
  let waking = new AbortController()
  let waiting: (() => void)[] = []
  let failure: string | undefined

  async function loop() {
    for (let pause = shortest; !stopping.signal.aborted; ) {
      const served = waiting
      waiting = []
      waking = new AbortController()
      const before = failure
      const run = task(stopping.signal)
      failure = await run.then(() => undefined, describeError)
      pause = !failure && (await run) === IDLE ? Math.min(2 * pause, longest) : shortest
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
