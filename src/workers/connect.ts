import { wrap } from 'comlink'
import { GhostError } from '../protocol/error.ts'
import { cancellable, cancelled } from '../sdk/core/async.ts'
import { onUnreadable } from './unreadable.ts'
import './errors.ts'

export const CORES = navigator.hardwareConcurrency || 2

/** Comlink waits for ever on a worker that failed to load, lost a message or was ended; `guard` fails such a call. */
export function connectWorker<T>(worker: Worker, name: string) {
  const ended = new AbortController()
  function end(reason = cancelled()) {
    worker.terminate()
    ended.abort(reason)
  }
  worker.addEventListener('error', ({ message }) =>
    end(
      new GhostError('LOAD_FAILED', `The ${name} could not be loaded. Check your connection, then try again.`, {
        retryable: true,
        cause: message,
      }),
    ),
  )
  onUnreadable(worker, () =>
    end(
      new GhostError(
        'UNSUPPORTED',
        `This browser could not pass a message to or from the ${name}. Try again, or use another browser.`,
        { retryable: true },
      ),
    ),
  )
  const guard = <R>(call: Promise<R>) =>
    cancellable(call, ended.signal).catch((error) => Promise.reject(ended.signal.reason ?? error))
  return { remote: wrap<T>(worker), guard, end, ended: ended.signal }
}
