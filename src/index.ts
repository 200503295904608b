import { nodePlatform } from './node/platform.ts'
import { createGhostlightOn } from './sdk/client/ghostlight.ts'
import type { Ghostlight, GhostlightOptions } from './sdk/client/types.ts'

export * from './sdk/client/shared-exports.ts'

/**
 * Loads a deployment, and checks it against its chain. There is nothing to close afterwards.
 * @throws GhostError `LOAD_FAILED`, `CONFIG_INVALID`, or `RPC_UNAVAILABLE` if no node answers.
 * @example
 * const ghostlight = await createGhostlight({ deployment: 'http://127.0.0.1:5446' })
 * const account = await ghostlight.openAccount(words)
 */
export const createGhostlight = (options: GhostlightOptions): Promise<Ghostlight> =>
  createGhostlightOn(nodePlatform, options)
