export type Bridging = Record<never, never>
export type AccountBridging = Record<never, never>
