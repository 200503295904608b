import type { Context } from './context.ts'
import type { Wrapping } from './wrap-types.ts'

export const wrapping = (_: Context): Wrapping => ({})
