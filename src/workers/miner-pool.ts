import { type MiningJob, type MiningProgress, mineSalt, type Searcher } from '../sdk/miner/mine.ts'
import { CORES, connectWorker } from './connect.ts'

const startMiner = () =>
  connectWorker<Searcher>(new Worker(new URL('./miner.ts', import.meta.url), { type: 'module' }), 'miner')

export async function mineInWorkers(
  job: MiningJob,
  signal: AbortSignal | undefined,
  onProgress: (progress: MiningProgress) => void,
  count = CORES,
) {
  const workers = Array.from({ length: count }, startMiner)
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
