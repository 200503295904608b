import { proxy } from 'comlink'
import type { Proof } from '../protocol/spend.ts'
import { cancellable } from '../sdk/core/async.ts'
import type { ProverCore } from '../sdk/prover/core.ts'
import { proveOnCores } from '../sdk/prover/parallel.ts'
import type { ProofBackend, ProvingFiles } from '../sdk/prover/prover.ts'
import { CORES, connectWorker } from './connect.ts'
import type { ProverWorker } from './prover.ts'

/** Each worker holds its own copy of the key, and repeats the work before the multi-scalar multiplications. */
const MOST_WORKERS = 4

const startWorker = () =>
  connectWorker<ProverWorker>(new Worker(new URL('./prover.ts', import.meta.url), { type: 'module' }), 'prover')

function startPool(files: ProvingFiles) {
  const first = startWorker()
  const workers = [first, ...Array.from({ length: Math.min(CORES, MOST_WORKERS) - 1 }, startWorker)]
  const opened = Promise.all(
    workers.map(({ remote, guard }) => guard(remote.open(files) as Promise<ProverCore | undefined>)),
  )
  const ended = Promise.race(workers.map(({ guard }) => guard(new Promise<never>(() => {}))))
  ended.catch(() => {})

  const prove: ProofBackend = async (witness, _, onProgress, signal) => {
    const [core, ...others] = await opened
    if (!core) return first.remote.prove(witness, files, proxy(onProgress)) as Promise<Proof>
    return proveOnCores([core, ...(others as ProverCore[])], witness, onProgress, signal)
  }
  return {
    opened,
    prove: ((...request) => Promise.race([prove(...request), ended])) as ProofBackend,
    end() {
      for (const { end } of workers) end()
    },
  }
}

type Pool = ReturnType<typeof startPool>

/** A pool of prover workers for each proving key. They run only while a proof is being made or a screen keeps them warm. */
export function createProverWorkers() {
  const pools = new Map<Uint8Array, Pool>()
  let users = 0

  function end(which?: Pool) {
    for (const [key, pool] of pools) {
      if (which && pool !== which) continue
      pool.end()
      pools.delete(key)
    }
  }

  function poolFor(files: ProvingFiles) {
    const running = pools.get(files.provingKey)
    if (running) return running
    const started = startPool(files)
    started.opened.catch(() => end(started))
    pools.set(files.provingKey, started)
    return started
  }

  function leave() {
    if (--users === 0) end()
  }

  const prove: ProofBackend = async (witness, files, onProgress, signal) => {
    const working = poolFor(files)
    users++
    try {
      return await cancellable(working.prove(witness, files, onProgress, signal), signal)
    } catch (error) {
      // Only ending a worker stops its work.
      end(working)
      throw error
    } finally {
      leave()
    }
  }

  /** Keeps the workers running until the returned function is called. The next proof reports a failure to start. */
  function keepWarm(files: Promise<ProvingFiles>) {
    users++
    files.then((loaded) => users > 0 && poolFor(loaded)).catch(() => {})
    return leave
  }

  return { prove, keepWarm, end: () => end() }
}
