import { nodePlatform } from './node/platform.ts'
import { createGhostlightOn } from './sdk/client/ghostlight.ts'
import type { Ghostlight, GhostlightOptions } from './sdk/client/types.ts'

export * from './sdk/client/shared-exports.ts'

/** Loads a deployment and checks it against its chain. There is nothing to close afterwards. */
export const createGhostlight = (options: GhostlightOptions): Promise<Ghostlight> =>
  createGhostlightOn(nodePlatform, options)
