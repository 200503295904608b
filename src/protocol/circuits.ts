/** The circuits, by the names of their files. `spend` takes one note, and `spend-many` takes up to four. */
export const CIRCUITS = ['spend', 'spend-many'] as const

export type Circuit = (typeof CIRCUITS)[number]

export const MAX_INPUTS = 4

export const circuitFor = (inputs: number): Circuit => (inputs > 1 ? 'spend-many' : 'spend')
