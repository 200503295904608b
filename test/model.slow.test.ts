import { expect, test } from 'vitest'
import { OPERATIONS, runModel } from './support/model-run.ts'
import { createModelWorld } from './support/model-world.ts'

const RUNS = Number(process.env.MODEL_RUNS ?? 200)
const AT_A_TIME = 10

const world = await createModelWorld()
const seen = {}

test.each(Array.from({ length: RUNS / AT_A_TIME }, (_, at) => AT_A_TIME * at + 1))(
  `after ${OPERATIONS} operations with each of ten seeds from %i, every payee has the amount or the shortfall is reported`,
  async (first) => {
    for (let seed = first; seed < first + AT_A_TIME; seed++)
      for (const [outcome, count] of Object.entries(await runModel(world, seed)))
        seen[outcome] = (seen[outcome] ?? 0) + count
  },
)

test('the runs reach the hard cases', () => {
  const hard = [
    'exact',
    'short',
    'resumed in part',
    'resumed after a merge',
    'JOURNAL_DAMAGED',
    'STORAGE_FAILED',
    'RELAY_FAILED',
    'INVALID_PARAMS',
  ]
  expect(hard.filter((outcome) => !(seen[outcome] >= RUNS / 10))).toEqual([])
})
