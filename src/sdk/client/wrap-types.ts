export type Wrapping = Record<never, never>
export type AccountWrapping = Record<never, never>
