import { createTestClient, http, publicActions } from 'viem'

/**
 * A client that controls an Anvil. Mining a thousand blocks can outlast viem's ten seconds on a busy machine, and a
 * retry would mine them again.
 */
export const chainClient = (url, options = {}) =>
  createTestClient({
    mode: 'anvil',
    transport: http(url, { timeout: 120_000, retryCount: 0 }),
    cacheTime: 0,
    ...options,
  })
    .extend(publicActions)
    .extend((client) => ({
      // Anvil shows a receipt before it has finished the block. Mining waits for that, and the revert undoes both.
      async revert(snapshot) {
        await client.mine({ blocks: 1 })
        await client.revert(snapshot)
      },
    }))
