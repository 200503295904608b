import { fork } from 'node:child_process'
import { once } from 'node:events'
import { createRequire } from 'node:module'
import { availableParallelism } from 'node:os'
import { pathToFileURL } from 'node:url'
import { GhostError } from '../protocol/error.ts'
import { type Miner, mineSalt, type Searcher } from '../sdk/miner/mine.ts'

const MINER = new URL('./miner.ts', import.meta.url)

function startMiner() {
  const loader = MINER.pathname.endsWith('.js')
    ? []
    : ['--import', pathToFileURL(createRequire(import.meta.url).resolve('tsx')).href]
  const child = fork(MINER, {
    execArgv: loader,
    serialization: 'advanced',
    stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
  })
  const ended = once(child, 'exit').then(() =>
    Promise.reject(new GhostError('UNKNOWN', 'A miner stopped unexpectedly.', { retryable: true })),
  )
  ended.catch(() => {})
  const search: Searcher = async (...range) => {
    child.send(range)
    const [[nonce]] = await Promise.race([once(child, 'message'), ended])
    return nonce
  }
  return { child, search }
}

/** Mines in one process for each core. Each exits when the search ends, or when this process is killed. */
export const mineInProcesses: Miner = async (job, signal, onProgress) => {
  const miners = Array.from({ length: availableParallelism() }, startMiner)
  try {
    return await mineSalt(job, { searchers: miners.map(({ search }) => search), signal, onProgress })
  } finally {
    for (const { child } of miners) child.kill()
  }
}
