import type { Searcher } from '../sdk/miner/mine.ts'
import { searchSalts } from '../sdk/miner/search.ts'

process.on('message', async (range: Parameters<Searcher>) => {
  const nonce = await searchSalts(...range)
  // Sending fails once the parent has exited, which is harmless.
  process.send?.([nonce], () => {})
})
