import { proxy, type Remote, wrap } from 'comlink'
import { GhostError } from '../../protocol/error.ts'
import { cancellable, cancelled } from '../../sdk/async.ts'
import type { Network } from '../../sdk/chain/connection.ts'
import { type MiningJob, type MiningProgress, mineSalt, type Searcher } from '../../sdk/miner/mine.ts'
import type { ProofBackend } from '../../sdk/prover/prover.ts'
import type { SyncProgress } from '../../sdk/sync/engine.ts'
import type { Scanner } from '../../sdk/sync/scanner.ts'
import '../../workers/errors.ts'
import type { OpenScanner } from '../../workers/scanner.ts'

/** Comlink waits for ever on a worker that failed to load or was ended; `guard` makes such a call fail. */
function connectWorker<T>(worker: Worker, name: string) {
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
  const guard = <R>(call: Promise<R>) =>
    cancellable(call, ended.signal).catch((error) => Promise.reject(ended.signal.reason ?? error))
  return { remote: wrap<T>(worker), guard, end, ended: ended.signal }
}

/** Each proof has a worker of its own. Ending it ends snarkjs's threads too, and frees their memory and the spend key. */
export const proveInWorker: ProofBackend = async (witness, files, onProgress, signal) => {
  const { remote, guard, end } = connectWorker<ProofBackend>(
    new Worker(new URL('../../workers/prover.ts', import.meta.url), { type: 'module' }),
    'prover',
  )
  let listener: typeof onProgress | undefined = onProgress
  try {
    return (await cancellable(
      guard(
        remote(
          witness,
          files,
          proxy((progress) => listener?.(progress)),
        ),
      ),
      signal,
    )) as Awaited<ReturnType<ProofBackend>>
  } finally {
    listener = undefined
    end()
  }
}

export async function mineInWorkers(
  job: MiningJob,
  signal: AbortSignal,
  onProgress: (progress: MiningProgress) => void,
) {
  const workers = Array.from({ length: navigator.hardwareConcurrency || 2 }, () =>
    connectWorker<Searcher>(
      new Worker(new URL('../../workers/miner.ts', import.meta.url), { type: 'module' }),
      'miner',
    ),
  )
  try {
    const searchers = workers.map(
      ({ remote, guard }): Searcher =>
        (...range) =>
          guard(remote(...range)),
    )
    return await mineSalt(job, { searchers, signal, onProgress })
  } finally {
    for (const { end } of workers) end()
  }
}

/** The scanner, in a worker that starts on first use and again after a failure. `forget` wipes the keys that it holds. */
export function scannerInWorker(
  network: Network,
  onProgress: (progress: SyncProgress) => void,
): Scanner & { forget(): void } {
  function start() {
    const worker = connectWorker<OpenScanner>(
      new Worker(new URL('../../workers/scanner.ts', import.meta.url), { type: 'module' }),
      'balance scanner',
    )
    return { ...worker, scanner: worker.remote(network, proxy(onProgress)) as unknown as Promise<Remote<Scanner>> }
  }
  let current: ReturnType<typeof start> | undefined
  function ask<T>(question: (scanner: Scanner) => Promise<T>, signal?: AbortSignal): Promise<T> {
    if (!current || current.ended.aborted) current = start()
    return cancellable(current.guard(current.scanner.then((scanner) => question(scanner as Scanner))), signal)
  }
  return {
    pool: (options) => ask((scanner) => scanner.pool({ chainOnly: options?.chainOnly }), options?.signal),
    account: (viewer, options) => ask((scanner) => scanner.account(viewer), options?.signal),
    path: (leaf) => ask((scanner) => scanner.path(leaf)),
    privacy: (viewer, question) => ask((scanner) => scanner.privacy(viewer, question)),
    checkDisclosure: (disclosure) => ask((scanner) => scanner.checkDisclosure(disclosure)),
    evidence: (question) => ask((scanner) => scanner.evidence(question)),
    forget: () => current?.end(),
  }
}
