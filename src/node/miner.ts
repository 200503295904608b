import type { Searcher } from '../sdk/miner/mine.ts'
import { searchSalts } from '../sdk/miner/search.ts'

process.on('message', async (range: Parameters<Searcher>) => {
  const nonce = await searchSalts(...range)
  // A parent that is gone needs no answer.
  process.send?.([nonce], () => {})
})
