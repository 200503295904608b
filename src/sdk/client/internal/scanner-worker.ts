import { proxy, type Remote } from 'comlink'
import { connectWorker } from '../../../workers/connect.ts'
import type { OpenScanner } from '../../../workers/scanner.ts'
import type { Scanner } from '../../account/scanner.ts'
import type { Network } from '../../chain/connection.ts'
import { cancellable } from '../../core/async.ts'
import type { SyncOptions, SyncProgress } from '../../sync/engine.ts'

/** A signal and a callback cannot be sent to a worker. */
const sendable = ({ signal, onProgress, ...options }: SyncOptions = {}) => options

/** The scanner, in a worker that starts on first use and again after a failure. `forget` wipes the keys that it holds. */
export function scannerInWorker(
  network: Network,
  onProgress: (progress: SyncProgress) => void,
): Scanner & { forget(): void } {
  function start() {
    const worker = connectWorker<OpenScanner>(
      new Worker(new URL('../../../workers/scanner.ts', import.meta.url), { type: 'module' }),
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
    pool: (options) => ask((scanner) => scanner.pool(sendable(options)), options?.signal),
    confirmedPool: (options) => ask((scanner) => scanner.confirmedPool(sendable(options)), options?.signal),
    poolStats: (token, options) => ask((scanner) => scanner.poolStats(token, sendable(options)), options?.signal),
    account: (viewer, options) => ask((scanner) => scanner.account(viewer, sendable(options)), options?.signal),
    paths: (leaves) => ask((scanner) => scanner.paths(leaves)),
    hasLeaf: (leaf) => ask((scanner) => scanner.hasLeaf(leaf)),
    privacy: (viewer, question) => ask((scanner) => scanner.privacy(viewer, question)),
    checkDisclosure: (disclosure, options) =>
      ask((scanner) => scanner.checkDisclosure(disclosure, sendable(options)), options?.signal),
    evidence: (question) => ask((scanner) => scanner.evidence(question)),
    setPaused: (isPaused) => void current?.scanner.then((scanner) => scanner.setPaused(isPaused)).catch(() => {}),
    forget: () => current?.end(),
  }
}
