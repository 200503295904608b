import type { Bridging } from './bridge-types.ts'
import type { Context } from './context.ts'

export const bridging = (_: Context): Bridging => ({})
